package org.fallgate.gateway.watch;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.Countdown;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.notification.Pauses;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/** Tells of a spare sensor that has not worked for a day, before it is needed. */
final class SpareWatch {
  private static final String STATE = "missing_sensors";
  private static final long DAY_MS = Duration.ofDays(1).toMillis();

  /** By sensor. One that has been told of has no {@code due}. */
  record Saved(Map<String, Missing> sensors) {
    Saved {
      sensors = Map.copyOf(sensors);
    }
  }

  record Missing(@Nullable Countdown due) {}

  private final Supplier<Config> config;
  private final IncidentStore store;
  private final Wearers wearers;
  private final Pauses pauses;
  private final Clocks clocks;
  private final Consumer<Alert> raise;

  /** On the steady clock; never, once it has been told. */
  private final Map<SensorId, Long> dueMs = new HashMap<>();

  SpareWatch(
      Supplier<Config> config,
      IncidentStore store,
      Wearers wearers,
      Pauses pauses,
      Clocks clocks,
      Consumer<Alert> raise) {
    this.config = config;
    this.store = store;
    this.wearers = wearers;
    this.pauses = pauses;
    this.clocks = clocks;
    this.raise = raise;
  }

  void recover() {
    store
        .states(STATE, Saved.class)
        .forEach(
            (resident, saved) ->
                saved.sensors.forEach(
                    (name, it) ->
                        dueMs.put(
                            new SensorId(resident, name),
                            it.due == null ? Long.MAX_VALUE : it.due.steadyMs(clocks))));
  }

  /** Call it each minute. */
  void tick() {
    for (Config.Resident resident : config.get().residents()) {
      if (resident.sensors().size() > 1) {
        ResidentSensors all = wearers.sensors(resident.id());
        Map<SensorId, Long> before = Map.copyOf(dueMs);
        all.byName()
            .forEach((name, status) -> look(new SensorId(resident.id(), name), status, all));
        if (!dueMs.equals(before)) {
          save(resident);
        }
      }
    }
  }

  /** With no sensor watching, people hear of that instead. */
  private void look(SensorId sensor, WearerStatus status, ResidentSensors all) {
    String resident = sensor.resident();
    if (status.sending() && status.usable()) {
      dueMs.remove(sensor);
    } else if (clocks.steadyMs()
            >= dueMs.computeIfAbsent(sensor, absent -> clocks.steadyMs() + DAY_MS)
        && all.watched()
        && pauses.of(resident).isEmpty()
        && !config.get().inOffHours(resident, clocks.now())) {
      dueMs.put(sensor, Long.MAX_VALUE);
      raise.accept(
          Alert.fromHub(
              AlertTypes.SPARE_MISSING, sensor, clocks.now(), String.join(" ", status.faults())));
    }
  }

  private void save(Config.Resident resident) {
    Map<String, Missing> missing = new HashMap<>();
    for (Config.Sensor sensor : resident.sensors()) {
      Long due = dueMs.get(sensor.id());
      if (due != null) {
        missing.put(
            sensor.id().name(),
            new Missing(due == Long.MAX_VALUE ? null : Countdown.until(due, clocks)));
      }
    }
    store.putState(resident.id(), STATE, new Saved(missing));
  }

  void forget(String resident) {
    dueMs.keySet().removeIf(it -> it.resident().equals(resident));
  }
}
