package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fallgate.gateway.Json;
import org.jspecify.annotations.Nullable;

/** One set's scores: in all and by group, with each trial that went wrong. */
public record Scorecard(
    Score all,
    Map<String, Score> byAgeGroup,
    Map<String, Score> byActivityGroup,
    Map<String, Score> byActivity,
    Map<String, List<String>> errors) {

  /** A scorecard for each set among the results. */
  public static Map<String, Scorecard> bySet(List<TrialResult> results) {
    return grouped(results, TrialResult::set, Scorecard::of);
  }

  private static Scorecard of(List<TrialResult> results) {
    Map<String, List<String>> errors = new TreeMap<>();
    results.forEach(result -> errors.put(result.file(), result.errors()));
    errors.values().removeIf(List::isEmpty);
    return new Scorecard(
        Score.of(results),
        grouped(results, TrialResult::ageGroup, Score::of),
        grouped(results, it -> Json.word(it.group()), Score::of),
        grouped(results, TrialResult::activity, Score::of),
        errors);
  }

  /** The headline figures, then the breakdowns. */
  public List<Table> tables() {
    List<List<String>> rows = new ArrayList<>();
    row(rows, "Warned", all.warned(), "");
    row(rows, "  by 130 ms or more", all.warnedInTime(), "; mean lead " + ms(all.meanLeadMs()));
    row(rows, "Falsely warned", all.falselyWarned(), hourly(all.falseWarningsPerHour()));
    row(rows, "Confirmed", all.confirmed(), "; at most after " + ms(all.longestConfirmationMs()));
    row(rows, "Falsely confirmed", all.falselyConfirmed(), hourly(all.falseFallsPerHour()));
    row(rows, "Near-falls found", all.nearFallsFound(), "");
    row(
        rows,
        "False near-falls",
        all.falseNearFalls(),
        String.format(Locale.ROOT, "; %.2f an hour", all.falseNearFallsPerHour()));
    return List.of(
        new Table("In all", List.of("Recordings", "Result"), rows),
        table("Age group", byAgeGroup),
        table("Kind of activity", byActivityGroup),
        table("Activity", byActivity));
  }

  public List<String> lines() {
    List<Table> tables = tables();
    List<String> lines = new ArrayList<>(headlines(tables.get(0).rows()));
    for (Table table : tables.subList(1, tables.size())) {
      lines.add("");
      lines.addAll(table.lines());
    }
    return lines;
  }

  static List<String> headlines(List<List<String>> rows) {
    return rows.stream().map(row -> "  %-20s %s".formatted(row.toArray())).toList();
  }

  static void row(List<List<String>> rows, String name, Share share, String more) {
    if (share.of() > 0) {
      rows.add(List.of(name, share.text() + more));
    }
  }

  private String hourly(@Nullable Double rate) {
    return rate == null
        ? ""
        : String.format(Locale.ROOT, "; %.2f an hour over %.1f h", rate, all.hoursWithoutFalls());
  }

  private static Table table(String heading, Map<String, Score> scores) {
    List<List<String>> rows = new ArrayList<>();
    scores.forEach(
        (name, score) ->
            rows.add(
                List.of(
                    name,
                    score.warned().brief(),
                    ms(score.meanLeadMs()),
                    score.falselyWarned().brief(),
                    score.confirmed().brief(),
                    score.falselyConfirmed().brief(),
                    score.nearFallsFound().of() > 0
                        ? score.nearFallsFound().brief()
                        : score.falseNearFalls().count() + " false")));
    return new Table(
        heading,
        List.of(heading, "Warned", "Lead", "False warning", "Confirmed", "False fall", "Near-fall"),
        rows);
  }

  public static String ms(@Nullable Double value) {
    return value == null ? "-" : Math.round(value) + " ms";
  }

  static <T> Map<String, T> grouped(
      List<TrialResult> results,
      Function<TrialResult, String> key,
      Function<List<TrialResult>, T> summary) {
    return results.stream()
        .collect(
            Collectors.groupingBy(
                key, TreeMap::new, Collectors.collectingAndThen(Collectors.toList(), summary)));
  }
}
