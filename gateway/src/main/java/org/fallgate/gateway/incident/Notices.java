package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.AlertTypes;
import org.jspecify.annotations.Nullable;

/**
 * Sends what is no call for help: health alerts, near-falls and the alerts of site rules. A
 * flapping sensor or a runaway rule must not bury people in messages, so these are limited. But a
 * state that was held back is told after all if it lasts, and so is one that outlasts a pause.
 * Owned by the incident thread.
 */
final class Notices {
  private static final String STATE = "notices";
  private static final long HOUR_MS = 3_600_000;
  private static final int MOST_IN_AN_HOUR = 5;

  /** So many losses of signal in an hour are flapping. */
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
  record Held(ObjectNode alert, Set<String> channels, long sinceMs) {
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
  private final Map<List<String>, Deque<Long>> recent = new HashMap<>();
  private final Map<String, Owed> owed = new HashMap<>();
  private final Map<String, Long> flappingToldMs = new HashMap<>();

  /** The residents whose last message of a lost signal was the one about flapping. */
  private final Set<String> flapping = new HashSet<>();

  Notices(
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
    
  }

  void recover() {
    
    store
        .states(STATE, Owed.class)
        .forEach(
            (resident, saved) -> owed.putIfAbsent(resident, saved.onClock(clocks::steadyMsAt)));
  }

  void notice(ObjectNode alert, @Nullable Incident nearFall) {
    String type = typeOf(alert);
    if (STATES.contains(type) && paused(residentOf(alert))) {
      if (type.equals(AlertTypes.SIGNAL_LOST)) {
        owedFor(residentOf(alert)).held.remove(AlertTypes.SIGNAL_RESTORED);
      }
      hold(alert, Set.of());
    } else if (type.equals(AlertTypes.SIGNAL_LOST)) {
      signalLost(alert);
    } else if (type.equals(AlertTypes.SIGNAL_RESTORED)) {
      signalRestored(alert);
    } else {
      List<Config.Channel> audience = notifier.audience(type, residentOf(alert));
      boolean aboutHub = residentOf(alert).isEmpty();
      Set<String> told = withinLimit(alert) ? send(audience, alert, nearFall, aboutHub) : Set.of();
      if (STATES.contains(type)) {
        hold(alert, without(audience, told));
      }
    }
  }

  private boolean paused(String resident) {
    return pauses.of(resident).isPresent();
  }

  /** Tells what is wrong with the sensor now, whether it began during the pause or before. */
  void pauseEnded(String resident) {
    for (String type : STATES) {
      if (wearers.stillSo(resident, type)) {
        String detail = "The pause has ended, and this is still so.";
        ObjectNode alert = AlertJson.of(AlertJson.hubAlert(type, resident, clocks.now(), detail));
        List<Config.Channel> audience = notifier.audience(type, resident);
        Set<String> told = send(audience, alert, null, true);
        if (type.equals(AlertTypes.SIGNAL_LOST)) {
          flapping.remove(resident);
          owedFor(resident).heardOfLoss.addAll(told);
        }
        hold(alert, without(audience, told));
      }
    }
  }

  void channelFails(String failing, ObjectNode alert) {
    if (withinLimit(alert)) {
      send(notifier.audienceWithout(failing), alert, null, true);
    }
  }

  private void signalLost(ObjectNode alert) {
    String resident = residentOf(alert);
    List<Config.Channel> audience = notifier.audience(AlertTypes.SIGNAL_LOST, resident);
    Deque<Long> times = lastHour(alert);
    times.add(clocks.steadyMs());
    Set<String> toldOfThis = Set.of();
    if (times.size() < FLAPPING) {
      flapping.remove(resident);
      toldOfThis = send(audience, alert, null, false);
    } else {
      // Only the newest few are needed to tell whether the next loss is flapping too.
      times.remove();
      tellOfFlapping(alert, audience);
    }
    owedFor(resident).heardOfLoss.addAll(toldOfThis);
    owedFor(resident).held.remove(AlertTypes.SIGNAL_RESTORED);
    hold(alert, without(audience, toldOfThis));
  }

  private void tellOfFlapping(ObjectNode alert, List<Config.Channel> audience) {
    String resident = residentOf(alert);
    Long toldMs = flappingToldMs.get(resident);
    if (toldMs == null || clocks.steadyMs() - toldMs >= HOUR_MS) {
      flappingToldMs.put(resident, clocks.steadyMs());
      flapping.add(resident);
      String detail =
          "It keeps dropping out; check its range and battery. For the next hour you will hear"
              + " only of a loss that lasts five minutes.";
      owedFor(resident)
          .heardOfLoss
          .addAll(send(audience, alert.deepCopy().put("detail", detail), null, false));
    }
  }

  private void signalRestored(ObjectNode alert) {
    String resident = residentOf(alert);
    Owed state = owedFor(resident);
    state.held.remove(AlertTypes.SIGNAL_LOST);
    Set<String> audience = new TreeSet<>(state.heardOfLoss);
    if (!audience.isEmpty() || (!paused(resident) && withinLimit(alert))) {
      notifier.audience(AlertTypes.SIGNAL_RESTORED, resident).stream()
          .filter(Notices::asksOnlyForTheRestoring)
          .forEach(it -> audience.add(it.id()));
    }
    if (!flapping.contains(resident)) {
      Set<String> told = send(channels(audience), alert, null, true);
      state.heardOfLoss.removeAll(told);
      audience.removeAll(told);
    }
    hold(alert, audience);
  }

  private static boolean asksOnlyForTheRestoring(Config.Channel channel) {
    Set<String> types = Objects.requireNonNullElse(channel.alerts(), Set.of());
    return types.contains(AlertTypes.SIGNAL_RESTORED) && !types.contains(AlertTypes.SIGNAL_LOST);
  }

  /** Tells the states that have lasted. Call it each second. */
  void tick() {
    long now = clocks.steadyMs();
    List<Held> ripe =
        owed.values().stream()
            .flatMap(state -> state.held.values().stream())
            .filter(it -> now - it.sinceMs >= LASTING_MS)
            .sorted(Comparator.comparingLong(Held::sinceMs))
            .toList();
    for (Held held : ripe) {
      if (lasts(held.alert)) {
        tellLasting(held);
      }
    }
  }

  private boolean lasts(ObjectNode alert) {
    String resident = residentOf(alert);
    return config.get().resident(resident).isPresent()
        && !paused(resident)
        && (typeOf(alert).equals(AlertTypes.SIGNAL_RESTORED)
            || wearers.stillSo(resident, typeOf(alert)));
  }

  private void tellLasting(Held held) {
    String resident = residentOf(held.alert);
    String type = typeOf(held.alert);
    String detail =
        (held.alert.path("detail").asText("") + " This has lasted five minutes.").strip();
    List<Config.Channel> audience = channels(held.channels);
    Set<String> told = send(audience, held.alert.deepCopy().put("detail", detail), null, true);
    if (told.isEmpty() && !audience.isEmpty()) {
      return;
    }
    if (type.equals(AlertTypes.SIGNAL_LOST)) {
      flapping.remove(resident);
      owedFor(resident).heardOfLoss.addAll(told);
    } else if (type.equals(AlertTypes.SIGNAL_RESTORED)) {
      owedFor(resident).heardOfLoss.removeAll(told);
    }
    hold(new Held(held.alert, without(audience, told), held.sinceMs));
  }

  void forget(String resident) {
    owed.remove(resident);
  }

  /** Returns the channels whose budget allowed it. */
  private Set<String> send(
      List<Config.Channel> audience,
      ObjectNode alert,
      @Nullable Incident nearFall,
      boolean important) {
    Set<String> told = new TreeSet<>();
    for (Config.Channel channel : audience) {
      if (notifier.notice(channel, alert, nearFall, important)) {
        told.add(channel.id());
      }
    }
    return told;
  }

  private void hold(ObjectNode alert, Set<String> channels) {
    hold(new Held(alert, channels, clocks.steadyMs()));
  }

  /** Takes the place of what was held of its type; with no channels, nothing is held. */
  private void hold(Held held) {
    String resident = residentOf(held.alert);
    Owed state = owedFor(resident);
    state.held.compute(typeOf(held.alert), (type, old) -> held.channels.isEmpty() ? null : held);
    store.putState(resident, STATE, state.onClock(clocks::epochMsAt));
  }

  private boolean withinLimit(ObjectNode alert) {
    Deque<Long> times = lastHour(alert);
    return times.size() < MOST_IN_AN_HOUR && times.add(clocks.steadyMs());
  }

  /** When alerts of this type and resident were counted, oldest first. */
  private Deque<Long> lastHour(ObjectNode alert) {
    long now = clocks.steadyMs();
    recent.values().forEach(times -> times.removeIf(time -> now - time > HOUR_MS));
    recent.values().removeIf(Deque::isEmpty);
    return recent.computeIfAbsent(
        List.of(residentOf(alert), typeOf(alert)), key -> new ArrayDeque<>());
  }

  private Owed owedFor(String resident) {
    return owed.computeIfAbsent(resident, key -> new Owed(Map.of(), Set.of()));
  }

  private List<Config.Channel> channels(Set<String> ids) {
    return config.get().channels().stream().filter(channel -> ids.contains(channel.id())).toList();
  }

  private static Set<String> without(List<Config.Channel> audience, Set<String> told) {
    return audience.stream()
        .map(Config.Channel::id)
        .filter(id -> !told.contains(id))
        .collect(Collectors.toSet());
  }

  private static String typeOf(ObjectNode alert) {
    return alert.path("type").asText();
  }

  private static String residentOf(ObjectNode alert) {
    return alert.path("resident").asText(AlertJson.NO_RESIDENT);
  }
}
