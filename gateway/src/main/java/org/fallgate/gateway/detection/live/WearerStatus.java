package org.fallgate.gateway.detection.live;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.alert.AlertTypes;
import org.jspecify.annotations.Nullable;

/**
 * One sensor at one moment.
 *
 * @param states what the rules report with {@code State} events; the shipped rules give {@code
 *     activity} (still, moving, walking, lying), {@code fall} (none, down), {@code worn} (yes, no)
 *     and {@code signal} (ok, lost)
 * @param link what the transport last said of itself
 * @param secondsSinceData null until the first sample
 * @param batteryLow the charge is at or below the rules' limit
 * @param cannotWarn why no warning can come before an impact; null when it can
 * @param faults what is wrong with the sensor or a model now
 * @param usable none of these keeps a fall from being seen
 * @param droppedSamples samples refused as not finite, out of order or beyond the queue
 * @param lossShare the share of about the last ten seconds' samples that never arrived, from 0 to
 *     1; a time when the sensor was off is not counted
 * @param heardBy the relay that brought its newest samples, if a relay did
 * @param lastWatched higher for a sensor that has watched more recently; 0 for one that has not
 */
public record WearerStatus(
    Map<String, String> states,
    String link,
    @Nullable Double secondsSinceData,
    @Nullable Integer batteryPercent,
    boolean batteryLow,
    @Nullable String cannotWarn,
    List<String> faults,
    boolean usable,
    long samples,
    long droppedSamples,
    long badFrames,
    double sampleRateHz,
    double packetRateHz,
    double lossShare,
    String rulesVersion,
    @Nullable String heardBy,
    @JsonIgnore long lastWatched) {

  /** The rules wait longer before they call anyone; a screen only has to stop reassuring. */
  private static final double QUIET_SECONDS = 5;

  private static final double LONGEST_QUIET_SECONDS = 30;

  /** With a fifth of the samples gone, so may be the few that hold an impact. */
  public static final double POOR_LOSS_SHARE = 0.2;

  /** Whether the rules call the signal lost. */
  public boolean lost() {
    return "lost".equals(states.get("signal"));
  }

  /** Whether samples have come, and the rules do not call the signal lost. */
  public boolean sending() {
    return secondsSinceData != null && !lost();
  }

  /** Whether the sensor's last word is recent enough to describe the present. */
  public boolean reporting() {
    double twoPackets = packetRateHz > 0 ? 2 / packetRateHz : 0;
    return secondsSinceData != null
        && !lost()
        && secondsSinceData < Math.max(QUIET_SECONDS, Math.min(LONGEST_QUIET_SECONDS, twoPackets));
  }

  public boolean poorSignal() {
    return lossShare >= POOR_LOSS_SHARE;
  }

  /** Null while the sensor does not say. */
  public @Nullable Boolean worn() {
    String word = sending() ? states.get("worn") : null;
    return word == null ? null : word.equals("yes");
  }

  /** Whether it would see a fall now. */
  public boolean watching() {
    return reporting() && usable && !Boolean.FALSE.equals(worn());
  }

  /** Whether it has seen a fall, and no recovery. */
  public boolean down() {
    return "down".equals(states.get("fall"));
  }

  /** Whether the state that a health alert of this type told of has not ended. */
  public boolean shows(String alertType) {
    return switch (alertType) {
      case AlertTypes.BATTERY_LOW -> batteryLow;
      case AlertTypes.SIGNAL_LOST -> lost();
      case AlertTypes.NOT_WORN -> "no".equals(states.get("worn"));
      case AlertTypes.SENSOR_FAULT -> !faults.isEmpty();
      default -> true;
    };
  }
}
