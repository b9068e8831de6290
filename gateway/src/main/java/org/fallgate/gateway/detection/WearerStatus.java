package org.fallgate.gateway.detection;

import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One wearer at one moment.
 *
 * @param states what the rules report with {@code State} events; the shipped rules give {@code
 *     activity} (still, moving, walking, lying), {@code fall} (none, down), {@code worn} (yes, no)
 *     and {@code signal} (ok, lost)
 * @param link what the transport last said of itself
 * @param secondsSinceData null until the first sample
 * @param cannotWarn why no warning can come before an impact; null when it can
 * @param faults what is wrong with the sensor or a model now
 * @param droppedSamples samples refused as not finite, out of order or beyond the queue
 * @param lossShare the share of about the last ten seconds' samples that never arrived, from 0 to
 *     1; a time when the sensor was off is not counted
 */
public record WearerStatus(
    Map<String, String> states,
    String link,
    @Nullable Double secondsSinceData,
    @Nullable Integer batteryPercent,
    @Nullable String cannotWarn,
    List<String> faults,
    long samples,
    long droppedSamples,
    long badFrames,
    double sampleRateHz,
    double packetRateHz,
    double lossShare,
    String rulesVersion) {

  /** Whether samples have come, and the rules do not call the signal lost. */
  @API(status = API.Status.INTERNAL)
  public boolean sending() {
    return secondsSinceData != null && !"lost".equals(states.get("signal"));
  }
}
