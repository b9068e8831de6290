package org.fallgate.gateway.care;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.Countdown;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/**
 * Times how long a resident stays down after a close or a cancel. The time is the rules' {@code
 * long_lie_s}. It runs on the steady clock, so that it needs no samples, and also on the wearer's,
 * so that an upload decides as a live run would. Owned by the incident thread.
 */
final class FloorWatch {
  private static final String STATE = "floor_watch";
  private static final long WAITS_FOR_RETURN_MS = Duration.ofDays(1).toMillis();

  /** {@code due} is null once the watch has ended. */
  record Saved(@Nullable Countdown due) {}

  /** {@code dueT} is on that sensor's clock, which does not survive a restart. */
  private record Timer(long dueMs, SensorId sensor, double dueT) {}

  private final IncidentStore store;
  private final Wearers wearers;
  private final Clocks clocks;
  private final Map<String, Timer> timers = new HashMap<>();

  FloorWatch(IncidentStore store, Wearers wearers, Clocks clocks) {
    this.store = store;
    this.wearers = wearers;
    this.clocks = clocks;
  }

  void recover() {
    store
        .states(STATE, Saved.class)
        .forEach(
            (resident, saved) -> {
              if (saved.due != null) {
                timers.putIfAbsent(
                    resident,
                    new Timer(saved.due.steadyMs(clocks), fallenSensor(resident), Double.NaN));
              }
            });
  }

  void startAfresh(String resident) {
    long lengthMs = wearers.longLie(resident).toMillis();
    SensorId sensor = fallenSensor(resident);
    double dueT = wearers.seconds(sensor) + lengthMs / 1000.0;
    timers.put(resident, new Timer(clocks.steadyMs() + lengthMs, sensor, dueT));
    save(resident);
  }

  private SensorId fallenSensor(String resident) {
    return Incident.newest(store.downAfter(resident), fall -> true)
        .map(fall -> fall.alert().sensorId())
        .orElse(new SensorId(resident, SensorId.MAIN));
  }

  void stop(String resident) {
    if (timers.remove(resident) != null) {
      store.putState(resident, STATE, new Saved(null));
    }
  }

  boolean running(String resident) {
    return timers.containsKey(resident);
  }

  /**
   * The residents whose time has run out. Their watches end. No sensor speaks for someone who is
   * out of the config, so theirs waits a day for them to return.
   */
  List<String> expire(Predicate<String> inConfig) {
    List<String> due = new ArrayList<>();
    Map.copyOf(timers)
        .forEach(
            (resident, timer) -> {
              long overdueMs = clocks.steadyMs() - timer.dueMs;
              if (inConfig.test(resident)
                  && (overdueMs >= 0 || wearers.seconds(timer.sensor) >= timer.dueT)) {
                due.add(resident);
                stop(resident);
              } else if (overdueMs >= WAITS_FOR_RETURN_MS) {
                stop(resident);
              }
            });
    return due;
  }

  void saveTimers() {
    timers.keySet().forEach(this::save);
  }

  private void save(String resident) {
    long dueMs = Objects.requireNonNull(timers.get(resident)).dueMs;
    store.putState(resident, STATE, new Saved(Countdown.until(dueMs, clocks)));
  }
}
