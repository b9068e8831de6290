package org.fallgate.gateway.incident;

import java.util.List;
import org.apiguardian.api.API;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.detection.WearerStatus;
import org.fallgate.gateway.sensor.Sample;

/** Answers the incidents' questions from live detection. A resident who has left is not covered. */
@API(status = API.Status.INTERNAL)
public record LiveWearers(Detection detection) implements Wearers {
  @Override
  public List<Sample> motion(String resident, double fromT, double toT) {
    return detection.clipIfAny(resident, fromT, toT);
  }

  @Override
  public boolean covered(String resident) {
    return detection.watches(resident);
  }

  @Override
  public boolean stillSo(String resident, String alertType) {
    return detection.statusIfAny(resident).filter(status -> shows(status, alertType)).isPresent();
  }

  private static boolean shows(WearerStatus status, String alertType) {
    return switch (alertType) {
      case AlertTypes.SIGNAL_LOST -> "lost".equals(status.states().get("signal"));
      case AlertTypes.NOT_WORN -> "no".equals(status.states().get("worn"));
      case AlertTypes.SENSOR_FAULT -> !status.faults().isEmpty();
      default -> true;
    };
  }
}
