package org.fallgate.gateway.care;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.watch.HealthFilter;

/**
 * Each sensor has rules of its own, but people are told about a resident. This decides which of the
 * sensors' alerts are news. Owned by the incident thread.
 */
final class SensorAlerts {
  /** Within this time, alerts of one type from two sensors are about the same thing. */
  private static final long SAME_EVENT_MS = 20_000;

  private record Passed(SensorId sensor, String type, long ms) {}

  private final FallWitnesses witnesses;
  private final HealthFilter health;
  private final Wearers wearers;
  private final Clocks clocks;
  private final List<Passed> passed = new ArrayList<>();

  SensorAlerts(FallWitnesses witnesses, HealthFilter health, Wearers wearers, Clocks clocks) {
    this.witnesses = witnesses;
    this.health = health;
    this.wearers = wearers;
    this.clocks = clocks;
  }

  /** A fall that is no news has been added to its incident. */
  boolean admit(Alert alert) {
    if (alert.origin().sensor() == null) {
      return true;
    }
    return switch (alert.type()) {
      case AlertTypes.PRE_IMPACT, AlertTypes.HELP, AlertTypes.BATTERY_LOW -> true;
      case AlertTypes.FALL -> admitFall(alert);
      case AlertTypes.LONG_LIE -> isFirst(alert);
      case AlertTypes.RECOVERED -> admitRecovery(alert);
      case AlertTypes.SIGNAL_LOST,
          AlertTypes.SIGNAL_RESTORED,
          AlertTypes.NOT_WORN,
          AlertTypes.SENSOR_FAULT ->
          health.admit(alert);
      default -> !fromIdleSpare(alert) && isFirst(alert);
    };
  }

  /** What follows a fall is never a repeat of what followed the one before. */
  private boolean admitFall(Alert fall) {
    passed.removeIf(
        it ->
            it.sensor.resident().equals(fall.resident())
                && List.of(AlertTypes.LONG_LIE, AlertTypes.RECOVERED).contains(it.type));
    return !witnesses.join(fall);
  }

  private boolean admitRecovery(Alert recovery) {
    boolean news = witnesses.believes(recovery) && isFirst(recovery);
    if (news) {
      wearers.gotUp(recovery.resident());
    }
    return news;
  }

  /** A site's rule about movement would always fire for a sensor on its charger. */
  private boolean fromIdleSpare(Alert alert) {
    ResidentSensors all = wearers.sensors(alert.resident());
    String name = alert.sensorId().name();
    return all.without(name).watched() && all.named(name).filter(WearerStatus::watching).isEmpty();
  }

  private boolean isFirst(Alert alert) {
    long now = clocks.steadyMs();
    SensorId sensor = alert.sensorId();
    passed.removeIf(
        it ->
            now - it.ms > SAME_EVENT_MS
                || (it.sensor.equals(sensor) && it.type.equals(alert.type())));
    return passed.stream()
            .noneMatch(
                it -> it.sensor.resident().equals(alert.resident()) && it.type.equals(alert.type()))
        && passed.add(new Passed(sensor, alert.type(), now));
  }
}
