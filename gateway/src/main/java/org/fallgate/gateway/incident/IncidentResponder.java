package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.sensor.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Turns alerts and answers into events for their incidents, and has people told. Incident thread.
 */
final class IncidentResponder {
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

  IncidentResponder(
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
    Alert warning = warnings.remove(alert.resident());
    Escalation escalation = Escalation.startingAt(clocks.steadyMs());
    Incident incident =
        Incident.openedBy(
            alert, warning != null && belongs(warning, alert) ? warning : null, escalation);
    // Before its messages, which wait for the commit that holds all changes up to them.
    save(incident);
    switch (alert.type()) {
      case AlertTypes.NEAR_FALL -> notices.notice(AlertJson.of(alert), incident);
      case AlertTypes.LONG_LIE -> notifier.callEveryone(incident, AlertJson.of(alert));
      default -> notifier.escalate(incident);
    }
    clips.start(alert, motion);
    if (incident.is(IncidentState.OPEN)) {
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
    apply(fall, new IncidentEvent.Raised(alert));
    ObjectNode json = AlertJson.of(alert);
    if (fall.is(IncidentState.OPEN)) {
      notifier.callEveryone(fall, json);
    } else if (fall.escalation().told().isEmpty()) {
      // It was closed before the first step, yet they are still on the floor.
      notifier.callFirstStep(fall, json);
    } else {
      notifier.followUp(fall, json);
    }
  }

  private void upAgain(Incident fall, Alert alert) {
    apply(fall, new IncidentEvent.Raised(alert));
    if (!fall.is(IncidentState.RESOLVED)) {
      notifier.followUp(fall, AlertJson.of(alert));
    }
  }

  /** "I'm coming". Answering twice changes nothing. */
  void acknowledge(Incident fall, String by) {
    answer(fall, IncidentState.ACKNOWLEDGED, by);
  }

  /** "I'm OK". */
  void resolve(Incident fall, String by) {
    answer(fall, IncidentState.RESOLVED, by);
  }

  private void answer(Incident fall, IncidentState state, String by) {
    if (apply(fall, new IncidentEvent.Answered(state, clocks.now(), by))) {
      notifier.stopReminding(fall);
      Alert told = AlertJson.hubAlert(state.word(), fall.resident(), clocks.now(), "");
      notifier.followUp(fall, AlertJson.of(told).put("by", by));
    }
  }

  /** A fall marked false needs nobody, so it is resolved too. */
  void judge(Incident incident, IncidentEvent.Judgement judgement, String by) {
    apply(incident, new IncidentEvent.Judged(judgement, clocks.now(), by));
    if (incident.markedFalse()) {
      resolve(incident, by);
    }
  }

  private void closeQuietly(Incident fall) {
    apply(fall, new IncidentEvent.Answered(IncidentState.RESOLVED, clocks.now(), BY_HUB));
    notifier.stopReminding(fall);
  }

  /** Runs the timers. */
  void tick() {
    for (Incident fall : store.unresolved()) {
      if (fall.is(IncidentState.OPEN)) {
        if (notifier.escalate(fall)) {
          store.put(fall);
        }
      } else if (fall.escalation().elapsedMs(clocks.steadyMs()) > ACKNOWLEDGED_CLOSES_MS) {
        closeQuietly(fall);
      }
    }
  }

  /** Puts what happened to a message on its incident's timeline. */
  void record(IncidentEvent.Result result, Message message, @Nullable String reason) {
    IncidentEvent event = IncidentEvent.Delivery.of(result, clocks.now(), message, reason);
    if (message.incident() != null) {
      store.find(message.incident()).thenAccept(found -> found.ifPresent(it -> apply(it, event)));
    }
  }

  void forget(String resident) {
    warnings.remove(resident);
    notices.forget(resident);
    clips.forget(resident);
  }

  private boolean apply(Incident incident, IncidentEvent event) {
    boolean accepted = incident.apply(event);
    if (accepted) {
      save(incident);
    }
    return accepted;
  }

  private void save(Incident incident) {
    store.put(incident);
    changed.accept(incident);
  }
}
