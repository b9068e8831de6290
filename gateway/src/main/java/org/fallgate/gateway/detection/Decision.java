package org.fallgate.gateway.detection;

import org.jspecify.annotations.Nullable;

/**
 * What a rule decided, the same live and in a replay. Times are on the wearer's clock: seconds from
 * the first sample.
 *
 * @param t the newest input sample that the decision used
 * @param rule the name of the EPL statement
 * @param model the model that was asked, if any
 * @param modelVersion the start of that model's SHA-256
 * @param impactT when the impact was measured, on a fall or near-fall
 * @param warningT when this fall was warned of, if it was
 * @param unconfirmed the sensor went silent before the fall could be confirmed
 * @param degraded the model failed, so thresholds alone decided
 * @param detail a sentence for people, such as the cause of a sensor fault
 */
public record Decision(
    String type,
    double t,
    String rule,
    String rulesVersion,
    @Nullable String model,
    @Nullable String modelVersion,
    @Nullable Double confidence,
    @Nullable Double impactT,
    @Nullable Double warningT,
    boolean unconfirmed,
    boolean degraded,
    @Nullable String detail) {

  /** A decision that needed no model and carries no measurement. */
  public static Decision plain(
      String type, double t, String rule, String rulesVersion, @Nullable String detail) {
    return new Decision(
        type, t, rule, rulesVersion, null, null, null, null, null, false, false, detail);
  }
}
