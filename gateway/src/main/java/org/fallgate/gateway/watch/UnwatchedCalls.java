package org.fallgate.gateway.watch;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Roster;
import org.fallgate.gateway.notification.Pauses;
import org.fallgate.gateway.notification.UnwatchedMessages;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/**
 * Asks a resident whom no sensor watches to put one on, and then tells each step in turn, until
 * someone answers or a sensor is back.
 */
public final class UnwatchedCalls {
  private static final String STATE = "unwatched";
  private static final Duration CHECK_HOLDS = Duration.ofMinutes(30);
  private static final Duration OUT_FOR = Duration.ofHours(4);

  /** Time enough for a link to come back, after a drop or a start of the hub. */
  private static final Duration RECONNECTS = Duration.ofSeconds(30);

  /** What it works with. {@code announce} shows and stores an alert, and sends it to nobody. */
  public record Parts(
      IncidentStore store,
      Wearers wearers,
      Pauses pauses,
      UnwatchedMessages messages,
      Consumer<Alert> announce) {}

  private final Supplier<Config> config;
  private final Parts parts;
  private final Clocks clocks;
  private final long startedMs;
  private final Map<String, UnwatchedSpell> spells = new HashMap<>();

  /** Those whose spell is on the disk. A short drop of the signal is not worth a write. */
  private final Set<String> saved = new HashSet<>();

  public UnwatchedCalls(Supplier<Config> config, Parts parts, Clocks clocks) {
    this.config = config;
    this.parts = parts;
    this.clocks = clocks;
    startedMs = clocks.steadyMs();
  }

  public void recover() {
    parts
        .store
        .states(STATE, UnwatchedSpell.Stored.class)
        .forEach(
            (resident, spell) -> {
              if (!spell.equals(UnwatchedSpell.Stored.NONE) && saved.add(resident)) {
                spells.put(resident, UnwatchedSpell.resume(spell, clocks));
              }
            });
  }

  /** Call it each second. */
  public void tick() {
    Config now = config.get();
    for (String id : List.copyOf(spells.keySet())) {
      if (now.resident(id).isEmpty()) {
        end(id);
      }
    }
    for (Config.Resident resident : now.residents()) {
      String id = resident.id();
      ResidentSensors sensors = parts.wearers.sensors(id);
      if (sensors.watched()) {
        watchedAgain(new SensorId(id, sensors.leadName().orElseThrow()));
      } else if (parts.pauses.of(id).isPresent() || now.inOffHours(id, clocks.now())) {
        excuse(id);
      } else {
        waitOn(id, spells.computeIfAbsent(id, absent -> new UnwatchedSpell()), sensors);
      }
    }
  }

  private void watchedAgain(SensorId sensor) {
    UnwatchedSpell spell = spells.get(sensor.resident());
    if (spell != null) {
      end(sensor.resident());
      if (spell.out
          && parts
              .pauses
              .of(sensor.resident())
              .filter(it -> it.reason().equals("out"))
              .isPresent()) {
        parts.pauses.end(sensor.resident());
      }
      if (spell.alert != null || !spell.told.isEmpty()) {
        Alert back = Alert.fromHub(AlertTypes.WATCHED_AGAIN, sensor, clocks.now(), "");
        parts.announce.accept(back);
        parts.messages.end(spell.told, back);
      }
    }
  }

  private void end(String resident) {
    spells.remove(resident);
    parts.messages.withdraw(resident);
    if (saved.remove(resident)) {
      parts.store.putState(resident, STATE, UnwatchedSpell.Stored.NONE);
    }
  }

  private void excuse(String resident) {
    UnwatchedSpell spell = spells.get(resident);
    if (spell != null && spell.sinceMs != null) {
      spell.excuse();
      parts.messages.withdraw(resident);
      save(resident, spell);
    }
  }

  private void waitOn(String resident, UnwatchedSpell spell, ResidentSensors sensors) {
    long now = clocks.steadyMs();
    long sinceMs = Objects.requireNonNullElse(spell.sinceMs, now);
    boolean begins = spell.sinceMs == null;
    spell.sinceMs = sinceMs;
    if (saved.contains(resident) ? begins : now - sinceMs >= graceMs()) {
      save(resident, spell);
    }
    Duration after = config.get().unwatchedAfter();
    if (after == null
        || now - sinceMs < after.toMillis()
        || now - startedMs < graceMs()
        || (spell.heldUntilMs != null && now < spell.heldUntilMs)) {
      return;
    }
    if (spell.escalation == null) {
      raise(resident, spell, sinceMs, sensors);
    }
    escalate(resident, spell, after);
  }

  private long graceMs() {
    Duration after = config.get().unwatchedAfter();
    return Math.min(RECONNECTS.toMillis(), after == null ? Long.MAX_VALUE : after.toMillis() / 2);
  }

  private void raise(String resident, UnwatchedSpell spell, long sinceMs, ResidentSensors sensors) {
    String why =
        sensors
            .lead()
            .filter(WearerStatus::reporting)
            .map(it -> it.usable() ? "is not being worn" : "does not work")
            .orElse("is silent");
    String detail =
        "It began at %s, and the sensor %s.%s"
            .formatted(
                config.get().hub().when(Instant.ofEpochMilli(clocks.epochMsAt(sinceMs))),
                why,
                spell.heldUntilMs == null ? "" : " Someone said that they would check.");
    Alert alert = Alert.fromHub(AlertTypes.UNWATCHED, resident, clocks.now(), detail);
    spell.alert = alert;
    spell.escalation = Escalation.startingAt(clocks.steadyMs());
    spell.heldUntilMs = null;
    spell.carer = null;
    parts.announce.accept(alert);
    Set<String> others = parts.messages.outsideSteps(alert);
    spell.told.addAll(others);
    save(resident, spell);
    parts.messages.ask(others, List.of(), alert, spell.escalation);
  }

  private void escalate(String resident, UnwatchedSpell spell, Duration after) {
    Alert alert = Objects.requireNonNull(spell.alert);
    Escalation escalation = Objects.requireNonNull(spell.escalation);
    Config.Escalation steps = Roster.of(config.get(), resident, clocks.now()).plan();
    Duration repeatEvery = Collections.max(List.of(steps.repeatEvery(), after));
    Config.Escalation plan =
        new Config.Escalation(steps.steps(), repeatEvery, steps.essentialSteps());
    List<String> toldBefore = escalation.told();
    Set<String> due = escalation.due(plan, clocks.steadyMs(), false);
    if (!due.isEmpty()) {
      spell.told.addAll(due);
      save(resident, spell);
      parts.messages.ask(due, toldBefore, alert, escalation);
    }
  }

  /** Says that a channel has taken a message, so that the next step keeps its time. */
  public void delivered(Message message) {
    UnwatchedSpell spell = spells.get(message.resident());
    if (spell != null && spell.escalation != null && message.type().equals(AlertTypes.UNWATCHED)) {
      spell.escalation.reached(message.channel());
      save(message.resident(), spell);
    }
  }

  /** "I'll check". It does nothing unless people are being told. */
  public void check(String resident, Actor actor) {
    UnwatchedSpell spell = spells.get(resident);
    if (spell != null && spell.escalation != null) {
      spell.escalation = null;
      spell.heldUntilMs = clocks.steadyMs() + CHECK_HOLDS.toMillis();
      spell.carer = actor.carer();
      parts.messages.withdraw(resident);
      save(resident, spell);
    }
  }

  /** "They are out". */
  private void out(String resident, Actor actor) {
    UnwatchedSpell spell = spells.get(resident);
    if (spell != null && spell.alert != null) {
      parts.pauses.start(resident, "out", OUT_FOR, actor);
      spell.out = true;
      excuse(resident);
    }
  }

  /** A button's answer, whose signature has been checked. That of an earlier alert does nothing. */
  public void answer(String alertId, boolean out, Actor actor) {
    Map.copyOf(spells)
        .forEach(
            (resident, spell) -> {
              if (spell.alert != null && spell.alert.id().equals(alertId)) {
                if (out) {
                  out(resident, actor);
                } else {
                  check(resident, actor);
                }
              }
            });
  }

  /** Null until the resident should be asked to put a sensor on. */
  public CareState.@Nullable Unwatched of(String resident) {
    UnwatchedSpell spell = spells.get(resident);
    if (spell == null || spell.sinceMs == null || clocks.steadyMs() - spell.sinceMs < graceMs()) {
      return null;
    }
    return new CareState.Unwatched(
        Instant.ofEpochMilli(clocks.epochMsAt(spell.sinceMs)),
        spell.alert == null ? null : spell.alert.id(),
        spell.escalation != null,
        spell.heldUntilMs == null
            ? null
            : Instant.ofEpochMilli(clocks.epochMsAt(spell.heldUntilMs)),
        spell.carer);
  }

  /** Keeps a hub that restarts with its clock set back from losing the time that it has waited. */
  public void saveTimers() {
    spells.forEach(
        (resident, spell) -> {
          if (spell.sinceMs != null) {
            save(resident, spell);
          }
        });
  }

  private void save(String resident, UnwatchedSpell spell) {
    saved.add(resident);
    parts.store.putState(resident, STATE, spell.save(clocks));
  }

  public void forget(String resident) {
    spells.remove(resident);
    saved.remove(resident);
  }
}
