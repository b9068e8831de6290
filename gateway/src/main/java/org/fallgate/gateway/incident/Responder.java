package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.delivery.Urgency;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.sensor.Sample;

/** The life of an incident: what each alert and each answer does to it. Incident thread. */
final class Responder {
  static final String DELIVERED = "delivered";
  private static final String BY_HUB = "hub";

  /** Bounds memory and reminders when nobody ever answers. */
  private static final int MAX_UNRESOLVED_PER_RESIDENT = 50;

  private static final long ACKNOWLEDGED_CLOSES_MS = Duration.ofDays(1).toMillis();

  /** A warning older than this, on the wearer's clock, was about something else. */
  private static final double WARNING_BELONGS_SECONDS = 10;

  private final IncidentStore store;
  private final Notifier notifier;
  private final Notices notices;
  private final ClipRecorder clips;
  private final Clocks clocks;
  private final Consumer<Incident> changed;
  private final Map<String, Alert> warnings = new HashMap<>();

  Responder(
      IncidentStore store,
      Notifier notifier,
      Notices notices,
      ClipRecorder clips,
      Clocks clocks,
      Consumer<Incident> changed) {
    this.store = store;
    this.notifier = notifier;
    this.notices = notices;
    this.clips = clips;
    this.clocks = clocks;
    this.changed = changed;
  }

  void alert(Alert alert, List<Sample> motion) {
    switch (alert.type()) {
      case AlertTypes.PRE_IMPACT -> warnings.put(alert.resident(), alert);
      case AlertTypes.FALL, AlertTypes.NEAR_FALL -> open(alert, motion);
      case AlertTypes.LONG_LIE ->
          lastFall(alert.resident())
              .ifPresentOrElse(fall -> stillDown(fall, alert), () -> open(alert, motion));
      case AlertTypes.RECOVERED -> {
        lastFall(alert.resident())
            .ifPresentOrElse(
                fall -> upAgain(fall, alert), () -> notices.notice(AlertJson.of(alert), null));
        store.downAfter(alert.resident(), null);
      }
      default -> notices.notice(AlertJson.of(alert), null);
    }
  }

  private void open(Alert alert, List<Sample> motion) {
    if (store.inMemory(alert.id()).isPresent()) {
      return;
    }
    Incident incident = Incident.of(AlertJson.of(alert), Escalation.startingAt(clocks.steadyMs()));
    Alert warning = warnings.remove(alert.resident());
    if (warning != null && belongs(warning, alert)) {
      incident.note(AlertJson.of(warning));
    }
    incident.note(incident.alert());
    // Before its messages, which wait for the commit that holds all changes up to them.
    save(incident);
    if (alert.type().equals(AlertTypes.NEAR_FALL)) {
      notices.notice(incident.alert(), incident);
    } else if (alert.type().equals(AlertTypes.LONG_LIE)) {
      incident.urgency(Urgency.CRITICAL);
      notifier.callEveryone(incident, incident.alert());
    } else {
      notifier.escalate(incident);
    }
    clips.start(alert, motion);
    if (incident.is(Incident.OPEN)) {
      store.downAfter(alert.resident(), incident);
    }
    List<Incident> unresolved = unresolved(alert.resident());
    if (unresolved.size() > MAX_UNRESOLVED_PER_RESIDENT) {
      closeQuietly(unresolved.get(0));
    }
  }

  private static boolean belongs(Alert warning, Alert outcome) {
    return outcome.decision().warningT() != null
        || Math.abs(outcome.decision().t() - warning.decision().t()) < WARNING_BELONGS_SECONDS;
  }

  private Optional<Incident> lastFall(String resident) {
    return store
        .downAfter(resident)
        .or(() -> unresolved(resident).stream().reduce((older, newer) -> newer));
  }

  List<Incident> unresolved(String resident) {
    return store.unresolved().stream().filter(fall -> fall.resident().equals(resident)).toList();
  }

  private void stillDown(Incident fall, Alert alert) {
    ObjectNode json = AlertJson.of(alert);
    fall.note(json);
    fall.urgency(Urgency.CRITICAL);
    if (fall.is(Incident.OPEN)) {
      notifier.callEveryone(fall, json);
    } else if (fall.escalation().told().isEmpty()) {
      // "I'm OK" came before the first step, yet they are still on the floor.
      notifier.callFirstStep(fall, json);
    } else {
      notifier.followUp(fall, json);
    }
    save(fall);
  }

  private void upAgain(Incident fall, Alert alert) {
    ObjectNode json = AlertJson.of(alert);
    fall.note(json);
    fall.urgency(Urgency.NORMAL);
    if (!fall.is(Incident.RESOLVED)) {
      notifier.followUp(fall, json);
    }
    save(fall);
  }

  /** "I'm coming". Answering twice changes nothing. */
  void acknowledge(Incident fall, String by) {
    if (fall.is(Incident.OPEN)) {
      answer(fall, Incident.ACKNOWLEDGED, MessageTypes.ACKNOWLEDGED, by);
    }
  }

  /** "I'm OK". */
  void resolve(Incident fall, String by) {
    if (!fall.is(Incident.RESOLVED)) {
      answer(fall, Incident.RESOLVED, MessageTypes.RESOLVED, by);
    }
  }

  private void answer(Incident fall, String state, String type, String by) {
    fall.enter(state, clocks.now(), by);
    notifier.stopReminding(fall);
    ObjectNode alert = AlertJson.of(AlertJson.hubAlert(type, fall.resident(), clocks.now(), ""));
    notifier.followUp(fall, alert.put("by", by));
    save(fall);
  }

  /** A fall marked false needs nobody, so it is resolved too. */
  void judge(Incident incident, String verdict, String by) {
    incident.judge(verdict, clocks.now(), by);
    if (incident.markedFalse()) {
      resolve(incident, by);
    }
    save(incident);
  }

  private void closeQuietly(Incident fall) {
    fall.enter(Incident.RESOLVED, clocks.now(), BY_HUB);
    notifier.stopReminding(fall);
    save(fall);
  }

  /** Runs the timers. */
  void tick() {
    for (Incident fall : store.unresolved()) {
      if (fall.is(Incident.OPEN)) {
        if (notifier.escalate(fall)) {
          store.put(fall);
        }
      } else if (fall.escalation().elapsedMs(clocks.steadyMs()) > ACKNOWLEDGED_CLOSES_MS) {
        closeQuietly(fall);
      }
    }
  }

  /** Puts what happened to a message on its incident's timeline. */
  void record(String event, Message message, String reason) {
    String id = message.incident();
    Instant time = clocks.now();
    if (id != null) {
      store
          .find(id)
          .thenAccept(found -> found.ifPresent(it -> record(it, event, time, message, reason)));
    }
  }

  private void record(
      Incident incident, String event, Instant time, Message message, String reason) {
    ObjectNode entry = incident.note(event, time);
    entry.put("channel", message.channel()).put("type", message.type());
    entry.put("message_id", message.id()).put("reminder", message.reminder());
    if (!reason.isEmpty()) {
      entry.put("reason", reason);
    }
    if (event.equals(DELIVERED)) {
      incident.escalation().reached(message.channel());
    }
    save(incident);
  }

  void forget(String resident) {
    warnings.remove(resident);
    notices.forget(resident);
    clips.forget(resident);
  }

  private void save(Incident incident) {
    store.put(incident);
    changed.accept(incident);
  }
}
