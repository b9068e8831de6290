package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Falls counted over trials with a {@link Dropout}, where a {@code fall} anywhere counts.
 *
 * @param falselyRaised among the trials without a fall, near-falls among them
 */
public record GapScore(Share raised, Share falselyRaised) {
  public static GapScore of(List<TrialResult> results) {
    return new GapScore(raising(results, true), raising(results, false));
  }

  /** A score for each set among the results. */
  public static Map<String, GapScore> bySet(List<TrialResult> results) {
    return Scorecard.grouped(results, TrialResult::set, GapScore::of);
  }

  public Table table() {
    List<List<String>> rows = new ArrayList<>();
    Scorecard.row(rows, "Falls raised", raised, "");
    Scorecard.row(rows, "Falsely raised", falselyRaised, "");
    return new Table("In all", List.of("Recordings", "Result"), rows);
  }

  public List<String> lines() {
    return Scorecard.headlines(table().rows());
  }

  /** What went wrong, in words; empty if nothing did. */
  public static List<String> errors(TrialResult result) {
    boolean raised = result.count(AlertTypes.FALL) > 0;
    if (raised == (result.kind() == Kind.FALL)) {
      return List.of();
    }
    return List.of(raised ? "false fall" : "not raised");
  }

  private static Share raising(List<TrialResult> results, boolean falls) {
    return Share.among(
        results.stream().filter(it -> (it.kind() == Kind.FALL) == falls).toList(),
        it -> it.count(AlertTypes.FALL) > 0);
  }
}
