package org.fallgate.gateway.detection.live;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** Answers the incidents' questions from live detection. A resident who has left is not covered. */
public record LiveWearers(Detection detection) implements Wearers {
  private static final Duration USUAL_LONG_LIE = Duration.ofMinutes(1);

  @Override
  public List<Sample> motion(String resident, double fromT, double toT) {
    return detection.clip(resident, fromT, toT);
  }

  @Override
  public boolean covered(String resident) {
    return detection.watches(resident);
  }

  /** A site's rules may have no such parameter. */
  @Override
  public Duration longLie(String resident) {
    return detection
        .parameter(resident, "long_lie_s")
        .map(seconds -> Duration.ofMillis(Math.round(seconds * 1000)))
        .orElse(USUAL_LONG_LIE);
  }

  @Override
  public double seconds(String resident) {
    return detection.seconds(resident);
  }

  @Override
  public boolean stillSo(String resident, String alertType) {
    return detection.statusIfAny(resident).filter(it -> shows(resident, it, alertType)).isPresent();
  }

  private boolean lowOnCharge(String resident, @Nullable Integer percent) {
    return percent != null
        && detection
            .parameter(resident, "battery_low_percent")
            .map(low -> percent <= low)
            .orElse(false);
  }

  private boolean shows(String resident, WearerStatus status, String alertType) {
    return switch (alertType) {
      case AlertTypes.BATTERY_LOW -> lowOnCharge(resident, status.batteryPercent());
      case AlertTypes.SIGNAL_LOST -> "lost".equals(status.states().get("signal"));
      case AlertTypes.NOT_WORN -> "no".equals(status.states().get("worn"));
      case AlertTypes.SENSOR_FAULT -> !status.faults().isEmpty();
      default -> true;
    };
  }
}
