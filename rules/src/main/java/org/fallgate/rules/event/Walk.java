package org.fallgate.rules.event;

import java.util.Map;

/**
 * One bout of walking, told when it has ended.
 *
 * @param t when its last step was, in seconds from the first sample
 * @param cadenceSpm steps a minute, as the mean over its strides
 * @param regularity 1 less the spread of its strides' times as a share of their mean; 0 at least
 */
public record Walk(double t, double durationS, int steps, double cadenceSpm, double regularity) {
  /** The same walk on another sensor's clock. */
  public Walk at(double otherT) {
    return new Walk(otherT, durationS, steps, cadenceSpm, regularity);
  }

  public Map<String, Object> fields() {
    return Map.of(
        "t",
        t,
        "durationS",
        durationS,
        "steps",
        steps,
        "cadenceSpm",
        cadenceSpm,
        "regularity",
        regularity);
  }
}
