package org.fallgate.gateway.watch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Floor;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/**
 * Lets a sensor's health alert through only when it is about the resident: not while another sensor
 * watches, not from a spare, and not in their off hours.
 */
public final class HealthFilter {
  private static final String STATE = "signal_losses";

  /** A sensor that has just been set down still seems to watch, for less than this. */
  private static final long SEEMS_WORN_MS = Duration.ofMinutes(5).toMillis();

  /**
   * @param told for each sensor whose signal is lost, whether people were told of that
   */
  record Losses(Map<String, Boolean> told) {
    Losses {
      told = new TreeMap<>(told);
    }
  }

  private record Excused(Alert alert, long untilMs) {}

  private final Supplier<Config> config;
  private final IncidentStore store;
  private final Wearers wearers;
  private final Clocks clocks;
  private final Consumer<Alert> raise;
  private final Map<String, Losses> losses = new HashMap<>();
  private final List<Excused> excused = new ArrayList<>();

  /** {@code raise} is given the alerts that become news later. */
  public HealthFilter(
      Supplier<Config> config,
      IncidentStore store,
      Wearers wearers,
      Clocks clocks,
      Consumer<Alert> raise) {
    this.config = config;
    this.store = store;
    this.wearers = wearers;
    this.clocks = clocks;
    this.raise = raise;
  }

  public void recover() {
    store.states(STATE, Losses.class).forEach(losses::putIfAbsent);
  }

  public boolean admit(Alert alert) {
    excused.removeIf(
        it -> it.alert.sensorId().equals(alert.sensorId()) && it.alert.type().equals(alert.type()));
    if (alert.type().equals(AlertTypes.SIGNAL_RESTORED)) {
      return admitReturn(alert);
    }
    boolean news = isNews(alert);
    if (alert.type().equals(AlertTypes.SIGNAL_LOST)) {
      note(alert.sensorId(), news);
    }
    if (!news && alert.type().equals(AlertTypes.SENSOR_FAULT)) {
      excused.add(new Excused(alert, Long.MAX_VALUE));
    } else if (!news && alert.type().equals(AlertTypes.SIGNAL_LOST) && !resting(alert.resident())) {
      excused.add(new Excused(alert, clocks.steadyMs() + SEEMS_WORN_MS));
    }
    return news;
  }

  private boolean isNews(Alert alert) {
    String name = alert.sensorId().name();
    ResidentSensors all = wearers.sensors(alert.resident());
    boolean faultWhileWorn =
        alert.type().equals(AlertTypes.SENSOR_FAULT)
            && all.named(name).filter(WearerStatus::watching).isPresent();
    return !all.without(name).watched()
        && all.leadName().orElse(name).equals(name)
        && (faultWhileWorn || !resting(alert.resident()))
        && !(alert.type().equals(AlertTypes.SIGNAL_LOST) && toldOfAnother(alert.sensorId()));
  }

  /** Nobody rests on the floor. */
  private boolean resting(String resident) {
    return config.get().inOffHours(resident, clocks.now())
        && store.floor(resident) != Floor.UNREACHED;
  }

  /** The rules add a detail when the wearer went down unseen. */
  private boolean admitReturn(Alert alert) {
    SensorId sensor = alert.sensorId();
    Boolean told = toldOf(sensor.resident()).get(sensor.name());
    note(sensor, null);
    return told == null
        ? isNews(alert)
        : told || (toldOfAnother(sensor) && !alert.detail().isEmpty());
  }

  private boolean toldOfAnother(SensorId sensor) {
    return toldOf(sensor.resident()).entrySet().stream()
        .anyMatch(it -> it.getValue() && !it.getKey().equals(sensor.name()));
  }

  private Map<String, Boolean> toldOf(String resident) {
    return losses.computeIfAbsent(resident, absent -> new Losses(Map.of())).told;
  }

  /** {@code told} is null once the signal is back. */
  private void note(SensorId sensor, @Nullable Boolean told) {
    Map<String, Boolean> all = toldOf(sensor.resident());
    all.compute(sensor.name(), (name, old) -> told);
    store.putState(sensor.resident(), STATE, new Losses(all));
  }

  /** Call it each second. */
  public void tick() {
    excused.removeIf(it -> clocks.steadyMs() > it.untilMs || !stillSo(it.alert));
    for (Excused it : List.copyOf(excused)) {
      if (isNews(it.alert) && admit(it.alert)) {
        raise.accept(it.alert);
      }
    }
    List.copyOf(losses.keySet()).forEach(this::endLossIfReplaced);
  }

  private boolean stillSo(Alert alert) {
    // A status is a moment older than the alert.
    return Duration.between(alert.time(), clocks.now()).abs().toSeconds() < 1
        || wearers
            .sensors(alert.resident())
            .named(alert.sensorId().name())
            .filter(it -> it.shows(alert.type()))
            .isPresent();
  }

  private void endLossIfReplaced(String resident) {
    for (Map.Entry<String, Boolean> loss : Map.copyOf(toldOf(resident)).entrySet()) {
      ResidentSensors others = wearers.sensors(resident).without(loss.getKey());
      if (loss.getValue() && others.watched()) {
        note(new SensorId(resident, loss.getKey()), false);
        SensorId back = new SensorId(resident, others.leadName().orElseThrow());
        raise.accept(Alert.fromHub(AlertTypes.SIGNAL_RESTORED, back, clocks.now(), ""));
      }
    }
  }

  public void forget(String resident) {
    losses.remove(resident);
    excused.removeIf(it -> it.alert.resident().equals(resident));
  }
}
