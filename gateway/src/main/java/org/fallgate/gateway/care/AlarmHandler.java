package org.fallgate.gateway.care;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentEvent;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.IncidentStatus;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.fallgate.gateway.incident.ReopenCause;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.incident.Subject;
import org.fallgate.gateway.notification.Notices;
import org.fallgate.gateway.notification.Notifier;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/**
 * All that opens an incident or has people called: alerts, calls for help and timers. {@link
 * AnswerHandler} holds what people say in return. Incident thread.
 */
final class AlarmHandler {
  /** Bounds memory and reminders when nobody ever answers. */
  private static final int MAX_UNRESOLVED_PER_RESIDENT = 50;

  private static final long ACKNOWLEDGED_CLOSES_MS = Duration.ofDays(1).toMillis();

  /** A warning older than this, on the wearer's clock, was about something else. */
  private static final double WARNING_BELONGS_SECONDS = 10;

  /** A button that keeps sending must not keep the disk writing. */
  private static final Duration SAME_PRESS = Duration.ofSeconds(10);

  private final Supplier<Config> config;
  private final IncidentUpdater updater;
  private final IncidentStore store;
  private final Clocks clocks;
  private final Notifier notifier;
  private final Notices notices;
  private final ClipRecorder clips;
  private final FloorWatch watch;
  private final Wearers wearers;
  private final Map<SensorId, Alert> warnings = new HashMap<>();

  AlarmHandler(
      IncidentUpdater updater,
      Notifier notifier,
      Notices notices,
      ClipRecorder clips,
      FloorWatch watch,
      Wearers wearers) {
    this.wearers = wearers;
    config = updater.config();
    this.updater = updater;
    store = updater.store();
    clocks = updater.clocks();
    this.notifier = notifier;
    this.notices = notices;
    this.clips = clips;
    this.watch = watch;
  }

  void alert(Alert alert, List<Sample> motion) {
    switch (alert.type()) {
      case AlertTypes.PRE_IMPACT -> warnings.put(alert.sensorId(), alert);
      case AlertTypes.FALL, AlertTypes.NEAR_FALL -> open(alert, motion);
      case AlertTypes.LONG_LIE -> longLie(alert, motion);
      case AlertTypes.RECOVERED -> recovered(alert);
      case AlertTypes.HELP -> help(alert, Actor.unnamed("rule"), () -> {});
      case AlertTypes.SIGNAL_LOST, AlertTypes.SIGNAL_RESTORED -> signal(alert);
      default -> notices.notice(alert, null);
    }
  }

  /** The time with no signal is not known to be time on the floor. */
  private void signal(Alert alert) {
    store.downAfter(alert.resident()).stream()
        .filter(fall -> !fall.is(IncidentState.RESOLVED))
        .forEach(fall -> updater.apply(fall, new IncidentEvent.Raised(alert)));
    notices.notice(alert, null);
  }

  private void open(Alert alert, List<Sample> motion) {
    if (store.inMemory(alert.id()).isPresent()) {
      return;
    }
    Alert warning = warnings.remove(alert.sensorId());
    Escalation escalation = Escalation.startingAt(clocks.steadyMs());
    Incident incident =
        Incident.openedBy(
            alert,
            warning != null && belongs(warning, alert) ? warning : null,
            Subject.of(config.get(), alert.resident()),
            escalation);
    if (alert.type().equals(AlertTypes.FALL)) {
      escalation.askFirst(cancelWindow(alert.resident()));
      store.unresolved(alert.resident()).stream()
          .filter(earlier -> !earlier.awaitsSomeone())
          .forEach(visited -> updater.apply(visited, new IncidentEvent.Raised(alert)));
    }
    updater.add(incident);
    switch (alert.type()) {
      case AlertTypes.NEAR_FALL -> notices.notice(alert, incident);
      case AlertTypes.LONG_LIE -> notifier.callEveryone(incident, News.of(alert));
      default -> notifier.escalate(incident);
    }
    clips.start(alert, motion);
    if (incident.is(IncidentState.OPEN)) {
      store.wentDown(incident);
    }
    List<Incident> unresolved = store.unresolved(alert.resident());
    if (unresolved.size() > MAX_UNRESOLVED_PER_RESIDENT) {
      closeQuietly(unresolved.get(0));
    }
  }

  private static boolean belongs(Alert warning, Alert outcome) {
    return outcome.decision().warningT() != null
        || Math.abs(outcome.decision().t() - warning.decision().t()) < WARNING_BELONGS_SECONDS;
  }

  /** Someone who has called for help is not asked whether they are all right. */
  private Duration cancelWindow(String resident) {
    boolean called =
        store.unresolved(resident).stream()
            .anyMatch(it -> it.status().has(Milestone.HELP) && it.unattended());
    return config
        .get()
        .resident(resident)
        .filter(it -> !called)
        .map(Config.Resident::cancelWindow)
        .orElse(Duration.ZERO);
  }

  /** Oldest first. Data from before the hub kept who is down has only unresolved falls to go by. */
  private List<Incident> fallsStillDownFrom(String resident) {
    List<Incident> down = store.downAfter(resident);
    return down.isEmpty()
        ? Incident.newest(store.unresolved(resident), Incident::isFall).stream().toList()
        : down;
  }

  private void longLie(Alert alert, List<Sample> motion) {
    String resident = alert.resident();
    List<Incident> falls = fallsStillDownFrom(resident);
    if (falls.isEmpty()) {
      open(alert, motion);
    } else if (falls.stream().anyMatch(Incident::awaitsSomeone)) {
      Incident fall = Incident.newest(falls, Incident::awaitsSomeone).orElseThrow();
      updater.apply(fall, new IncidentEvent.Raised(alert));
      if (!fall.is(IncidentState.OPEN)) {
        notifier.followUpOrCall(fall, News.of(alert));
      } else if (!fall.escalation().asking()) {
        notifier.callEveryone(fall, News.of(alert));
      }
    } else if (!watch.running(resident)) {
      // With a watch running, the time counts from the close and not from the fall.
      Incident.newest(falls, Incident::unattended).ifPresent(fall -> stayedDown(fall, alert));
    }
  }

  private void stayedDown(Incident fall, Alert alert) {
    updater.reopen(fall, ReopenCause.LONG_LIE);
    updater.apply(fall, new IncidentEvent.Raised(alert));
    notifier.callEveryone(fall, News.of(alert));
  }

  private void recovered(Alert alert) {
    List<Incident> falls = fallsStillDownFrom(alert.resident());
    falls.forEach(fall -> updater.apply(fall, new IncidentEvent.Raised(alert)));
    if (falls.isEmpty()) {
      notices.notice(alert, null);
    }
    Incident.newest(falls, fall -> !fall.is(IncidentState.RESOLVED) && !fall.escalation().asking())
        .ifPresent(fall -> notifier.followUp(fall, News.of(alert)));
    store.gotUp(alert.resident());
    watch.stop(alert.resident());
  }

  /** The resident calls for help. Returns the incident that the call opened or joined. */
  Incident help(String resident, Actor actor) {
    String relay =
        wearers
            .sensors(resident)
            .lead()
            .filter(WearerStatus::watching)
            .map(WearerStatus::heardBy)
            .orElse(null);
    Alert alert = updater.alert(AlertTypes.HELP, resident, "").heardBy(relay);
    return help(alert, actor, () -> updater.announced().accept(alert));
  }

  private Incident help(Alert alert, Actor actor, Runnable announce) {
    List<Incident> unresolved = store.unresolved(alert.resident());
    Subject caller = Subject.of(config.get(), alert.resident());
    List<Incident> own =
        unresolved.stream().filter(it -> it.subject().name().equals(caller.name())).toList();
    Incident joined =
        Incident.newest(own, it -> it.is(IncidentState.OPEN))
            .or(() -> Incident.newest(own, it -> true))
            .orElse(null);
    IncidentEvent.Called call = new IncidentEvent.Called(alert, actor);
    if (joined != null && joined.is(IncidentState.OPEN) && stillCalling(joined)) {
      pressedAgain(joined, call, announce);
      return joined;
    }
    Incident incident =
        joined == null
            ? Incident.openedBy(call, caller, Escalation.startingAt(clocks.steadyMs()))
            : joined;
    incident.escalation().pressed(clocks.steadyMs());
    if (joined == null) {
      updater.add(incident);
    } else {
      updater.reopen(incident, ReopenCause.HELP);
      updater.apply(incident, call);
    }
    unresolved.stream().filter(it -> it.escalation().asking()).forEach(this::stopAsking);
    announce.run();
    notifier.callForHelp(incident, actor.says(alert));
    return incident;
  }

  private void pressedAgain(Incident incident, IncidentEvent.Called call, Runnable announce) {
    Instant last = incident.status().stamp(Milestone.HELP).orElseThrow().time();
    if (incident.escalation().takesNewPress(clocks.steadyMs())) {
      incident.escalation().pressed(clocks.steadyMs());
      updater.apply(incident, call);
      announce.run();
      notifier.callEveryoneAgain(incident, call.actor().says(call.alert()));
    } else if (Duration.between(last, call.time()).abs().compareTo(SAME_PRESS) >= 0) {
      updater.apply(incident, call);
    }
  }

  /** Whether the last word from the resident was a call for help. */
  private static boolean stillCalling(Incident incident) {
    return incident.status().has(Milestone.HELP) && !incident.status().has(Milestone.CANCELLED);
  }

  private void stopAsking(Incident fall) {
    fall.escalation().stopAsking(clocks.steadyMs());
    updater.save(fall);
    notifier.escalate(fall);
    if (fall.urgency() == Urgency.CRITICAL) {
      Alert stillDown = updater.alert(AlertTypes.LONG_LIE, fall.resident(), "");
      notifier.callEveryone(fall, News.of(stillDown));
    }
  }

  /** Runs the timers. */
  void tick() {
    store.unresolved().forEach(this::tick);
    watch
        .expire(resident -> config.get().resident(resident).isPresent())
        .forEach(this::stillDownAfterClose);
  }

  private void tick(Incident incident) {
    long now = clocks.steadyMs();
    Escalation escalation = incident.escalation();
    Duration promised = incident.awaitsSomeone() ? config.get().arriveWithin() : null;
    if (escalation.asking()) {
      if (escalation.askedLongEnough(now)) {
        stopAsking(incident);
      }
    } else if (incident.is(IncidentState.OPEN)) {
      if (notifier.escalate(incident)) {
        store.put(incident);
      }
    } else if (promised != null) {
      if (escalation.sinceAnswerMs(now) >= promised.toMillis()) {
        nobodyArrived(incident);
      }
    } else if (escalation.roundMs(now) > ACKNOWLEDGED_CLOSES_MS) {
      closeQuietly(incident);
    }
  }

  private void nobodyArrived(Incident incident) {
    String who =
        incident
            .status()
            .stamp(Milestone.ACKNOWLEDGED)
            .map(IncidentStatus.Stamp::carer)
            .orElse("Someone");
    String detail = who + " said that they were coming.";
    Alert alert = updater.alert(AlertTypes.NOT_ARRIVED, incident.resident(), detail);
    updater.reopen(incident, ReopenCause.NOT_ARRIVED);
    updater.announced().accept(alert);
    notifier.callNextStep(incident, News.of(alert));
  }

  /** One fall is enough to have people called. */
  private void stillDownAfterClose(String resident) {
    List<Incident> falls = store.downAfter(resident).stream().filter(Incident::unattended).toList();
    if (falls.stream().anyMatch(fall -> fall.is(IncidentState.OPEN))) {
      return;
    }
    Incident.newest(falls, fall -> fall.is(IncidentState.RESOLVED))
        .ifPresent(
            fall -> {
              String detail =
                  fall.status().has(Milestone.CANCELLED)
                      ? "They said that they were all right, but have not got up."
                      : "The fall was closed, but nobody has said that they are there.";
              Alert alert = updater.alert(AlertTypes.LONG_LIE, resident, detail);
              stayedDown(fall, alert);
              updater.announced().accept(alert);
            });
  }

  private void closeQuietly(Incident incident) {
    updater.apply(
        incident,
        new IncidentEvent.Answered(
            IncidentState.RESOLVED, clocks.now(), Actor.HUB, Resolution.NONE));
    notifier.stopReminding(incident);
  }

  /** Puts what happened to a message on its incident's timeline. */
  void record(IncidentEvent.Result result, Message message, @Nullable String reason) {
    IncidentEvent event =
        new IncidentEvent.Delivery(
            result,
            clocks.now(),
            message.channel(),
            message.type(),
            message.id(),
            message.reminder(),
            reason);
    if (message.incident() != null) {
      store
          .find(message.incident())
          .thenAccept(found -> found.ifPresent(it -> updater.apply(it, event)));
    }
  }

  void forget(String resident) {
    warnings.keySet().removeIf(sensor -> sensor.resident().equals(resident));
    notices.forget(resident);
    clips.forget(resident);
    watch.stop(resident);
  }
}
