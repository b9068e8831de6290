package org.fallgate.gateway.notification;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/**
 * Sends what is no call for help: health alerts, near-falls and the alerts of site rules. A
 * flapping sensor or a runaway rule must not bury people in messages, so each type has an hourly
 * limit. But a state that was held back is told after all if it lasts, and so is one that outlasts
 * a pause. Owned by the incident thread.
 */
public final class Notices {
  private static final String STATE = "notices";

  /** So many losses of signal in an hour are flapping, which uses up the hour's limit. */
  private static final int FLAPPING = 3;

  /** A lost signal is already half a minute old, by default, when it is raised. */
  private static final long LASTING_MS = 270_000;

  private static final List<String> STATES =
      List.of(
          AlertTypes.SIGNAL_LOST,
          AlertTypes.NOT_WORN,
          AlertTypes.BATTERY_LOW,
          AlertTypes.SENSOR_FAULT);

  /** An alert that these channels are to hear if what it says is still so in five minutes. */
  record Held(Alert alert, Set<String> channels, long sinceMs) {
    Held {
      Objects.requireNonNull(alert);
      channels = Set.copyOf(channels);
    }
  }

  /**
   * What one resident's channels are still owed.
   *
   * @param held by alert type
   * @param heardOfLoss the channels whose last word of the signal was that it is lost
   */
  record Owed(Map<String, Held> held, Set<String> heardOfLoss) {
    Owed {
      held = new HashMap<>(held);
      heardOfLoss = new TreeSet<>(heardOfLoss);
    }

    Owed onClock(LongUnaryOperator convert) {
      Owed copy = new Owed(held, heardOfLoss);
      copy.held.replaceAll(
          (type, it) -> new Held(it.alert, it.channels, convert.applyAsLong(it.sinceMs)));
      return copy;
    }
  }

  private final Supplier<Config> config;
  private final Notifier notifier;
  private final IncidentStore store;
  private final Wearers wearers;
  private final Pauses pauses;
  private final Clocks clocks;
  private final HourlyLimit limit;
  private final Map<String, Owed> owed = new HashMap<>();

  public Notices(
      Supplier<Config> config,
      Notifier notifier,
      IncidentStore store,
      Wearers wearers,
      Pauses pauses,
      Clocks clocks) {
    this.config = config;
    this.notifier = notifier;
    this.store = store;
    this.wearers = wearers;
    this.pauses = pauses;
    this.clocks = clocks;
    limit = new HourlyLimit(clocks);
  }

  public void recover() {
    store
        .states(STATE, Owed.class)
        .forEach(
            (resident, saved) -> owed.putIfAbsent(resident, saved.onClock(clocks::steadyMsAt)));
  }

  public void notice(Alert alert, @Nullable Incident nearFall) {
    String resident = alert.resident();
    if (alert.type().equals(AlertTypes.SIGNAL_RESTORED)) {
      signalRestored(alert);
    } else if (alert.type().equals(AlertTypes.SIGNAL_LOST)) {
      signalLost(alert);
    } else if (STATES.contains(alert.type())) {
      Set<String> audience = audienceUnlessPaused(alert.type(), resident);
      hold(
          alert,
          !paused(resident) && limit.take(alert) ? send(audience, alert, null, false) : audience);
    } else if (limit.take(alert)) {
      send(notifier.audience(alert.type(), resident), alert, nearFall, resident.isEmpty());
    }
  }

  private boolean paused(String resident) {
    return pauses.of(resident).isPresent();
  }

  private Set<String> audienceUnlessPaused(String type, String resident) {
    return paused(resident) ? Set.of() : notifier.audience(type, resident);
  }

  /** Tells what is wrong with the sensor now, whether it began during the pause or before. */
  public void pauseEnded(String resident) {
    for (String type : STATES) {
      if (stillSo(resident, type)) {
        SensorId sensor =
            new SensorId(resident, wearers.sensors(resident).showing(type).orElse(SensorId.MAIN));
        Alert alert =
            Alert.fromHub(type, sensor, clocks.now(), "The pause has ended, and this is still so.");
        hold(alert, send(notifier.audience(type, resident), alert, null, true));
      }
    }
  }

  public void channelFails(String failing, Alert alert) {
    if (limit.take(alert)) {
      send(notifier.audienceWithout(failing), alert, null, true);
    }
  }

  /** A signal whose return is still held back has not stopped flapping. */
  private void signalLost(Alert alert) {
    String resident = alert.resident();
    boolean unsettled = owedFor(resident).held.remove(AlertTypes.SIGNAL_RESTORED) != null;
    Set<String> untold = audienceUnlessPaused(alert.type(), resident);
    if (!paused(resident) && limit.take(alert)) {
      if (unsettled || limit.taken(resident, alert.type()) >= FLAPPING) {
        limit.useUp(alert);
        String detail =
            "It keeps dropping out; check its range and battery. For the next hour you will hear"
                + " only of a loss that lasts five minutes.";
        send(untold, alert.withDetail(detail), null, false);
      } else {
        untold = send(untold, alert, null, false);
      }
    }
    hold(alert, untold);
  }

  private void signalRestored(Alert alert) {
    String resident = alert.resident();
    Owed state = owedFor(resident);
    boolean flapping =
        state.held.remove(AlertTypes.SIGNAL_LOST) != null
            && limit.usedUp(resident, AlertTypes.SIGNAL_LOST);
    Set<String> audience = new TreeSet<>(state.heardOfLoss);
    Set<String> ofLosses = audienceUnlessPaused(AlertTypes.SIGNAL_LOST, resident);
    if (!audience.isEmpty() || (!paused(resident) && limit.take(alert))) {
      Set<String> listening = notifier.audience(alert.type(), resident);
      config.get().channels().stream()
          .filter(it -> listening.contains(it.id()) && asksOnlyForTheRestoring(it))
          .forEach(it -> audience.add(it.id()));
    }
    // The rules add a detail when the wearer went down unseen, which must not wait.
    boolean wentDown = !alert.detail().isEmpty() && !paused(resident);
    if (wentDown) {
      audience.addAll(ofLosses);
    }
    hold(alert, wentDown || !flapping ? send(audience, alert, null, true) : audience);
  }

  private static boolean asksOnlyForTheRestoring(Config.Channel channel) {
    Set<String> types = Objects.requireNonNullElse(channel.alerts(), Set.of());
    return types.contains(AlertTypes.SIGNAL_RESTORED) && !types.contains(AlertTypes.SIGNAL_LOST);
  }

  /** Tells the states that have lasted. Call it each second. */
  public void tick() {
    List<Held> ripe =
        owed.values().stream()
            .flatMap(state -> state.held.values().stream())
            .filter(it -> clocks.steadyMs() - it.sinceMs >= LASTING_MS && lasts(it.alert))
            .sorted(Comparator.comparingLong(Held::sinceMs))
            .toList();
    for (Held held : ripe) {
      String detail = (held.alert.detail() + " This has lasted five minutes.").strip();
      Set<String> untold = send(held.channels, held.alert.withDetail(detail), null, true);
      if (!untold.equals(held.channels)) {
        hold(new Held(held.alert, untold, held.sinceMs));
      }
    }
  }

  private boolean lasts(Alert alert) {
    String resident = alert.resident();
    return config.get().resident(resident).isPresent()
        && !paused(resident)
        && (alert.type().equals(AlertTypes.SIGNAL_RESTORED) || stillSo(resident, alert.type()));
  }

  /** A battery must be charged whether or not the sensor is worn. */
  private boolean stillSo(String resident, String type) {
    return wearers.sensors(resident).showing(type).isPresent()
        && (type.equals(AlertTypes.BATTERY_LOW)
            || !config.get().inOffHours(resident, clocks.now()));
  }

  public void forget(String resident) {
    owed.remove(resident);
  }

  /** Returns the channels whose service had no room for it. */
  private Set<String> send(
      Set<String> audience, Alert alert, @Nullable Incident nearFall, boolean important) {
    Set<String> untold = new TreeSet<>();
    for (Config.Channel channel : config.get().channels()) {
      if (!audience.contains(channel.id())) {
        continue;
      }
      if (!notifier.notice(channel, alert, nearFall, important)) {
        untold.add(channel.id());
      } else if (alert.type().equals(AlertTypes.SIGNAL_LOST)) {
        owedFor(alert.resident()).heardOfLoss.add(channel.id());
      } else if (alert.type().equals(AlertTypes.SIGNAL_RESTORED)) {
        owedFor(alert.resident()).heardOfLoss.remove(channel.id());
      }
    }
    return untold;
  }

  private void hold(Alert alert, Set<String> channels) {
    hold(new Held(alert, channels, clocks.steadyMs()));
  }

  /** Takes the place of what was held of its type; with no channels, nothing is held. */
  private void hold(Held held) {
    Owed state = owedFor(held.alert.resident());
    state.held.compute(held.alert.type(), (type, old) -> held.channels.isEmpty() ? null : held);
    store.putState(held.alert.resident(), STATE, state.onClock(clocks::epochMsAt));
  }

  private Owed owedFor(String resident) {
    return owed.computeIfAbsent(resident, key -> new Owed(Map.of(), Set.of()));
  }
}
