package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.ReopenCause;

/**
 * What carers and residents say about an incident, and who hears of it. Saying a thing twice
 * changes nothing. Incident thread.
 */
final class Answers {
  private final Transitions transitions;
  private final IncidentStore store;
  private final Clocks clocks;
  private final Notifier notifier;
  private final FloorWatch watch;

  Answers(Transitions transitions, Notifier notifier, FloorWatch watch) {
    this.transitions = transitions;
    store = transitions.store();
    clocks = transitions.clocks();
    this.notifier = notifier;
    this.watch = watch;
  }

  /** "I'm coming". */
  void acknowledge(Incident incident, Actor actor) {
    boolean first = incident.is(IncidentState.OPEN);
    if (answer(incident, IncidentState.ACKNOWLEDGED, actor, Report.NONE)) {
      if (first) {
        incident.escalation().answered(clocks.steadyMs());
      }
      String detail =
          actor.carer() == null ? "Help is on its way." : actor.carer() + " is on the way.";
      announce(MessageTypes.ACKNOWLEDGED, incident, detail);
    }
  }

  /** A carer's "Close". A blank note field takes away nothing that an earlier close has left. */
  void close(Incident incident, Actor actor, Closing closing) {
    boolean closed = incident.is(IncidentState.RESOLVED);
    if (closed) {
      closing.refuseIfStale(incident, actor, transitions.config().get());
    }
    resolve(incident, actor, closed ? closing.report() : Report.NONE.amendedBy(closing.report()));
    if (closing.falseAlarm() && !incident.markedFalse()) {
      judge(incident, IncidentEvent.Judgement.FALSE, actor);
    }
  }

  /** Closes it. An incident that is closed already takes only the report. */
  void resolve(Incident incident, Actor actor, Report report) {
    if (!answer(incident, IncidentState.RESOLVED, actor, report)) {
      transitions.apply(incident, new IncidentEvent.Noted(report, clocks.now(), actor));
    } else if (isDown(incident.resident())) {
      watch.startAfresh(incident.resident());
    }
  }

  private boolean answer(Incident incident, IncidentState state, Actor actor, Report report) {
    boolean accepted =
        transitions.apply(incident, new IncidentEvent.Answered(state, clocks.now(), actor, report));
    if (accepted) {
      stopCalling(incident, report.write(news(state.word(), incident, actor)));
    }
    return accepted;
  }

  /**
   * A fall that nobody was called for, since the resident was still being asked, ends in silence.
   */
  private void stopCalling(Incident incident, ObjectNode news) {
    notifier.stopReminding(incident);
    if (incident.escalation().asking()) {
      incident.escalation().stopAsking(clocks.steadyMs());
    } else {
      notifier.followUp(incident, news);
    }
  }

  /**
   * "I'm here". It counts for all that the resident is waiting on, unless the incident is long
   * over: an old notification's button says nothing about today's fall.
   */
  void arrived(Incident incident, Actor actor) {
    List<Incident> current = current(incident.resident());
    if (!incident.status().has(IncidentStatus.Milestone.ARRIVED)) {
      arrive(current.contains(incident) ? current : List.of(incident), actor);
    }
  }

  void arrived(String resident, Actor actor) {
    arrive(current(resident), actor);
  }

  private List<Incident> current(String resident) {
    return Stream.concat(store.unresolved(resident).stream(), store.downAfter(resident).stream())
        .distinct()
        .toList();
  }

  private void arrive(List<Incident> incidents, Actor actor) {
    IncidentEvent arrival = new IncidentEvent.Arrived(clocks.now(), actor);
    List<Incident> reached =
        incidents.stream().filter(incident -> transitions.apply(incident, arrival)).toList();
    Incident.newest(reached, incident -> !incident.is(IncidentState.RESOLVED))
        .ifPresent(incident -> announce(MessageTypes.ARRIVED, incident, ""));
    for (Incident incident : reached) {
      if (!incident.is(IncidentState.RESOLVED)) {
        stopCalling(incident, news(MessageTypes.ARRIVED, incident, actor));
      }
      endWatchIfSafe(incident.resident());
    }
  }

  /**
   * The resident's "I'm OK". It closes a fall within its cancel window, and after that only what
   * the resident is not down from, since someone who is hurt or confused may say so too.
   */
  void cancel(String resident, Actor actor) {
    boolean down = isDown(resident);
    for (Incident incident :
        store.unresolved(resident).stream().filter(Incident::awaitsSomeone).toList()) {
      boolean asking = incident.escalation().asking();
      if (transitions.apply(incident, new IncidentEvent.Cancelled(clocks.now(), actor))) {
        announce(MessageTypes.CANCELLED, incident, "");
        if (!asking) {
          ObjectNode news = news(MessageTypes.CANCELLED, incident, actor);
          notifier.followUp(
              incident,
              down ? news.put("down", true).put("detail", "They have not got up.") : news);
        }
      }
      if (asking || !down) {
        resolve(incident, actor, Report.NONE);
      }
    }
  }

  /** What is marked false needs nobody, so it is resolved too. A test changes no call. */
  void judge(Incident incident, IncidentEvent.Judgement judgement, Actor actor) {
    boolean wasFalse = incident.markedFalse();
    transitions.apply(incident, new IncidentEvent.Judged(judgement, clocks.now(), actor));
    if (incident.markedFalse()) {
      resolve(incident, actor, Report.NONE);
      endWatchIfSafe(incident.resident());
    } else if (wasFalse
        && incident.unattended()
        && store.downAfter(incident.resident()).contains(incident)) {
      transitions.reopen(incident, ReopenCause.VERDICT);
      notifier.callAgain(incident);
    }
  }

  /**
   * "I'm coming" or "I'm here" to all that the incident's resident is waiting on.
   *
   * @param seen the carer was shown how the resident is now. If not, an incident that is over
   *     answers no other: an old notification's button says nothing about today's fall.
   */
  void answerAll(Incident incident, boolean here, boolean seen, Actor actor) {
    if (here && seen) {
      arrived(incident.resident(), actor);
    } else if (here) {
      arrived(incident, actor);
    } else if (seen || incident.awaitsSomeone()) {
      store.unresolved(incident.resident()).forEach(it -> acknowledge(it, actor));
    }
  }

  /** A button's reply, whose signature has been checked. Others can read it, so it works once. */
  void reply(Incident incident, AckLinks.Reply reply, Actor actor) {
    boolean here = reply.equals(AckLinks.Reply.here(incident));
    if (here
        || (reply.equals(AckLinks.Reply.coming(incident)) && incident.is(IncidentState.OPEN))) {
      answerAll(incident, here, false, actor);
    }
  }

  /**
   * Whatever asks "Are you all right?" on a fall in the event stream also hears what came of it.
   */
  private void announce(String type, Incident incident, String detail) {
    transitions
        .config()
        .get()
        .resident(incident.resident())
        .filter(resident -> !resident.cancelWindow().isZero())
        .ifPresent(it -> transitions.announced().accept(transitions.alert(type, it.id(), detail)));
  }

  /** Whether they are down from a fall that nobody has come to or marked false. */
  private boolean isDown(String resident) {
    return store.floor(resident) == CareState.Floor.UNREACHED;
  }

  private void endWatchIfSafe(String resident) {
    if (!isDown(resident)) {
      watch.stop(resident);
    }
  }

  private ObjectNode news(String type, Incident incident, Actor actor) {
    ObjectNode news = actor.write(AlertJson.of(transitions.alert(type, incident.resident(), "")));
    return news.put("incident_type", incident.type());
  }
}
