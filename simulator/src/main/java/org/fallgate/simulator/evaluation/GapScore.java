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

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    Scorecard.line(lines, "Falls raised", raised, "");
    Scorecard.line(lines, "Falsely raised", falselyRaised, "");
    return lines;
  }

  private static Share raising(List<TrialResult> results, boolean falls) {
    return Share.among(
        results.stream().filter(it -> (it.kind() == Kind.FALL) == falls).toList(),
        it -> it.count(AlertTypes.FALL) > 0);
  }
}
