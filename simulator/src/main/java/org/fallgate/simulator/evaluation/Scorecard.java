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
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    line(lines, "Warned", all.warned(), "");
    line(lines, "  by 130 ms or more", all.warnedInTime(), "; mean lead " + ms(all.meanLeadMs()));
    line(lines, "Falsely warned", all.falselyWarned(), hourly(all.falseWarningsPerHour()));
    line(lines, "Confirmed", all.confirmed(), "; at most after " + ms(all.longestConfirmationMs()));
    line(lines, "Falsely confirmed", all.falselyConfirmed(), hourly(all.falseFallsPerHour()));
    line(lines, "Near-falls found", all.nearFallsFound(), "");
    String nearFallRate = String.format(Locale.ROOT, "; %.2f an hour", all.falseNearFallsPerHour());
    line(lines, "False near-falls", all.falseNearFalls(), nearFallRate);
    table(lines, "Age group", byAgeGroup);
    table(lines, "Kind of activity", byActivityGroup);
    table(lines, "Activity", byActivity);
    return lines;
  }

  static void line(List<String> lines, String name, Share share, String more) {
    if (share.of() > 0) {
      lines.add("  %-20s %s%s".formatted(name, share.text(), more));
    }
  }

  private String hourly(double rate) {
    return String.format(Locale.ROOT, "; %.2f an hour over %.1f h", rate, all.hoursWithoutFalls());
  }

  private static void table(List<String> lines, String heading, Map<String, Score> scores) {
    String row = "  %-22s %9s %8s %14s %10s %11s %11s";
    lines.add("");
    lines.add(
        row.formatted(
            heading, "Warned", "Lead", "False warning", "Confirmed", "False fall", "Near-fall"));
    scores.forEach(
        (name, score) ->
            lines.add(
                row.formatted(
                    name,
                    score.warned().brief(),
                    ms(score.meanLeadMs()),
                    score.falselyWarned().brief(),
                    score.confirmed().brief(),
                    score.falselyConfirmed().brief(),
                    score.nearFallsFound().of() > 0
                        ? score.nearFallsFound().brief()
                        : score.falseNearFalls().count() + " false")));
  }

  private static String ms(@Nullable Double value) {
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
