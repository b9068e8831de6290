package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.simulator.dataset.Kind;

/**
 * Falls counted over trials with a {@link Dropout}, where a {@code fall} anywhere counts.
 *
 * @param falselyRaised among the trials without a fall, near-falls among them
 */
public record GapScore(Share raised, Share falselyRaised) {
  public static GapScore of(List<Outcome> outcomes) {
    return new GapScore(raising(outcomes, true), raising(outcomes, false));
  }

  /** A score for each set among the outcomes. */
  public static Map<String, GapScore> bySet(List<Outcome> outcomes) {
    return Report.grouped(outcomes, Outcome::set, GapScore::of);
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    Report.line(lines, "Falls raised", raised, "");
    Report.line(lines, "Falsely raised", falselyRaised, "");
    return lines;
  }

  private static Share raising(List<Outcome> outcomes, boolean falls) {
    return Share.among(
        outcomes.stream().filter(it -> (it.kind() == Kind.FALL) == falls).toList(),
        it -> it.count(AlertTypes.FALL) > 0);
  }
}
