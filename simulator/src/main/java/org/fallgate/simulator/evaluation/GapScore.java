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
  public static GapScore of(List<TrialResult> outcomes) {
    return new GapScore(raising(outcomes, true), raising(outcomes, false));
  }

  /** A score for each set among the outcomes. */
  public static Map<String, GapScore> bySet(List<TrialResult> outcomes) {
    return Scorecard.grouped(outcomes, TrialResult::set, GapScore::of);
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    Scorecard.line(lines, "Falls raised", raised, "");
    Scorecard.line(lines, "Falsely raised", falselyRaised, "");
    return lines;
  }

  private static Share raising(List<TrialResult> outcomes, boolean falls) {
    return Share.among(
        outcomes.stream().filter(it -> (it.kind() == Kind.FALL) == falls).toList(),
        it -> it.count(AlertTypes.FALL) > 0);
  }
}
