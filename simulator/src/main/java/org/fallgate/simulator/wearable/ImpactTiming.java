package org.fallgate.simulator.wearable;

import java.util.List;
import java.util.Locale;
import org.fallgate.gateway.alert.AlertTypes;
import org.jspecify.annotations.Nullable;

/**
 * What the client saw of one impact whose true time is known. Both figures are what they would be
 * at real speed: motion time between the deciding sample and the impact, plus the measured latency.
 *
 * @param trueLeadMs from the first warning's arrival to the impact; negative if it came after, and
 *     null if there was none
 * @param confirmedAfterMs from the impact to the confirmation's arrival; null if there was none
 */
public record ImpactTiming(
    String resident,
    boolean synthetic,
    double impactT,
    @Nullable Double trueLeadMs,
    @Nullable Double confirmedAfterMs) {

  // Evaluation's windows, except that a late warning shows as a negative lead, not as none.
  private static final double WARNING_BEFORE_S = 1.5;
  private static final double CONFIRMATION_BEFORE_S = 1;
  private static final double LATEST_AFTER_S = 5;

  static ImpactTiming of(Wearable wearable, double impactT, List<Sighting> sightings) {
    List<Sighting> own =
        sightings.stream().filter(seen -> seen.resident().equals(wearable.resident())).toList();
    Double warned = arrivalMs(own, AlertTypes.PRE_IMPACT, impactT, WARNING_BEFORE_S);
    return new ImpactTiming(
        wearable.resident(),
        wearable.synthetic(),
        impactT,
        warned == null ? null : -warned,
        arrivalMs(own, AlertTypes.FALL, impactT, CONFIRMATION_BEFORE_S));
  }

  /** One line for a person. */
  public String text() {
    return String.format(
        Locale.ROOT,
        "%s: %s impact at %.2f s; %s; %s",
        resident,
        synthetic ? "synthetic" : "recorded",
        impactT,
        trueLeadMs == null ? "no warning" : "true lead " + Math.round(trueLeadMs) + " ms",
        confirmedAfterMs == null
            ? "not confirmed"
            : "confirmed " + Math.round(confirmedAfterMs) + " ms after");
  }

  private static @Nullable Double arrivalMs(
      List<Sighting> sightings, String type, double impactT, double beforeS) {
    return sightings.stream()
        .filter(
            s ->
                s.type().equals(type)
                    && s.t() >= impactT - beforeS
                    && s.t() <= impactT + LATEST_AFTER_S)
        .findFirst()
        .map(s -> Math.round(((s.t() - impactT) * 1000 + s.endToEndMs()) * 10) / 10.0)
        .orElse(null);
  }
}
