package org.fallgate.simulator.tuning;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fallgate.rules.Threshold;
import org.fallgate.simulator.evaluation.Score;
import org.fallgate.simulator.evaluation.Scorecard;
import org.fallgate.simulator.evaluation.Table;
import org.fallgate.simulator.evaluation.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * How one combination of values scores. Counts are of recordings, over all sets together.
 *
 * @param value that of the first parameter
 * @param current these are the values in force
 * @param sets each set's score, as {@code evaluate} gives it under {@code all}
 */
public record SweepPoint(
    @Nullable Double value,
    Map<String, Double> values,
    String label,
    boolean current,
    int falls,
    int missedFalls,
    int others,
    int falseFalls,
    int falseWarnings,
    int falseNearFalls,
    int nearFalls,
    int missedNearFalls,
    @Nullable Double meanLeadMs,
    Map<String, Score> sets) {

  public static SweepPoint of(
      Map<String, Double> values, boolean current, List<TrialResult> results) {
    Score all = Score.of(results);
    Map<String, Score> sets = new TreeMap<>();
    Scorecard.bySet(results).forEach((set, card) -> sets.put(set, card.all()));
    return new SweepPoint(
        values.values().stream().findFirst().orElse(null),
        values,
        values.values().stream().map(Threshold::plain).collect(Collectors.joining(", ")),
        current,
        all.confirmed().of(),
        all.confirmed().of() - all.confirmed().count(),
        all.falselyConfirmed().of(),
        all.falselyConfirmed().count(),
        all.falselyWarned().count(),
        all.falseNearFalls().count(),
        all.nearFallsFound().of(),
        all.nearFallsFound().of() - all.nearFallsFound().count(),
        all.meanLeadMs(),
        sets);
  }

  public static Table table(Collection<String> parameters, List<SweepPoint> points) {
    String names = String.join(", ", parameters);
    return new Table(
        names,
        List.of(
            names,
            "Missed falls",
            "False falls",
            "False warnings",
            "False near-falls",
            "Mean lead"),
        points.stream().map(SweepPoint::row).toList());
  }

  private List<String> row() {
    return List.of(
        label + (current ? " (today)" : ""),
        missedFalls + " of " + falls,
        falseFalls + " of " + others,
        falseWarnings + " of " + others,
        String.valueOf(falseNearFalls),
        Scorecard.ms(meanLeadMs));
  }
}
