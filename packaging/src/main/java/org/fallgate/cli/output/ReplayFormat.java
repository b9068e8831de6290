package org.fallgate.cli.output;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.trace.Trace;
import org.fallgate.rules.Explanations;
import org.fallgate.simulator.replay.DayTotals;
import org.fallgate.simulator.replay.Replay;

/** What {@code replay} says of one recording, for people or for programs. */
public record ReplayFormat(String name, Replay replay, boolean json) {
  /** In a longer recording, the time of day says more than the seconds. */
  private static final double LONG_S = 600;

  private static final DateTimeFormatter DATED = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss");
  private static final DateTimeFormatter UNDATED = DateTimeFormatter.ofPattern("HH:mm:ss");

  public String outline() {
    Pipeline pipeline = replay.pipeline();
    String cannotWarn = pipeline.cannotWarn();
    return String.format(Locale.ROOT, "%.1f s, %d samples", pipeline.seconds(), pipeline.samples())
        + (isLong() ? ", from " + clock(0) : "")
        + (replay.alerts().isEmpty() ? ", no alerts" : "")
        + (cannotWarn == null ? "" : " (no warnings: " + cannotWarn + ")");
  }

  private boolean isLong() {
    return replay.start() != null && replay.pipeline().seconds() > LONG_S;
  }

  private LocalDateTime timeAt(double t) {
    return Objects.requireNonNull(replay.start()).plus(Math.round(t * 1000), ChronoUnit.MILLIS);
  }

  private String clock(double t) {
    return (replay.dated() ? DATED : UNDATED).format(timeAt(t));
  }

  public List<String> alerts(String outline) {
    List<String> lines = new ArrayList<>(json ? List.of() : List.of(name + ": " + outline));
    for (Decision it : replay.alerts().stream().map(Trace.Raised::decision).toList()) {
      String time =
          replay.dated() ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(timeAt(it.t())) : null;
      lines.add(
          json
              ? DecisionFormat.json(name, it, time)
              : (isLong() ? "  " + clock(it.t()) + " " : "") + DecisionFormat.text(it));
    }
    return lines;
  }

  /** What must be known to trust the alerts. */
  public List<String> notes() {
    Pipeline pipeline = replay.pipeline();
    List<String> notes = new ArrayList<>();
    if (pipeline.droppedSamples() > 0) {
      notes.add(
          "%s: dropped %d samples that were not finite or out of order"
              .formatted(name, pipeline.droppedSamples()));
    }
    pipeline.ruleProblems().forEach(problem -> notes.add(problem + " (in " + name + ")"));
    replay.cuts().forEach(cut -> notes.add(name + ": " + cut));
    return notes;
  }

  public List<String> explanation(double t, double withinS) {
    Explanations rules = replay.pipeline().explanations();
    ExplanationFormat format =
        new ExplanationFormat(
            name,
            replay.alerts().stream()
                .filter(it -> Math.abs(it.decision().t() - t) <= withinS)
                .map(ExplanationFormat.Why::of)
                .toList(),
            replay.fellNear(t, withinS) ? null : rules.stopOf(AlertTypes.FALL).orElse(null),
            rules.stages().stream()
                .filter(
                    it -> Double.isInfinite(withinS) || !it.misses().isEmpty() || it.matches() > 0)
                .toList());
    return json ? List.of(JsonLines.line(format)) : format.text();
  }

  record Summary(String recording, String type, @JsonUnwrapped DayTotals.Totals totals) {}

  public List<String> days() {
    return replay.days().stream()
        .map(it -> json ? JsonLines.line(new Summary(name, "summary", it)) : line(it))
        .toList();
  }

  private static String line(DayTotals.Totals day) {
    String alerts =
        day.alerts().entrySet().stream()
            .map(it -> it.getValue() + " " + it.getKey())
            .collect(Collectors.joining(", "));
    return String.format(
        Locale.ROOT,
        "  %s: %.2f h, %.2f watched; %s; lying %d min; %s",
        Objects.requireNonNullElse(day.date(), "Day " + day.day()),
        day.hours(),
        day.hoursWatched(),
        walking(day.mobility()),
        Math.round(day.mobility().lyingS() / 60.0),
        alerts.isEmpty() ? "no alerts" : alerts);
  }

  private static String walking(Mobility.Shown it) {
    return it.cadenceSpm() == null
        ? "no walking"
        : String.format(
            Locale.ROOT,
            "%d steps in %.0f s, %.0f a minute, longest walk %.0f s",
            it.steps(),
            it.walkingS(),
            it.cadenceSpm(),
            it.longestWalkS());
  }

  public Picture picture(List<String> notes) {
    return new Picture(
        name,
        notes,
        isLong() ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(timeAt(0)) : null,
        replay.dated(),
        replay.trace());
  }
}
