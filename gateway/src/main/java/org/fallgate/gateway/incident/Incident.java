package org.fallgate.gateway.incident;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.jspecify.annotations.Nullable;

/**
 * A fall, near-fall or call for help, and all that followed: a state machine whose every transition
 * is in {@link #apply}. It does no I/O and reads no clock. Owned by the incident thread.
 */
public final class Incident {
  /** Reminders for a fall that nobody answers would otherwise grow the timeline for ever. */
  private static final int MAX_TIMELINE = 200;

  private static final int KEPT_AT_START = 100;

  /** By when each last opened. */
  public static final Comparator<Incident> BY_OPENING =
      Comparator.comparing(
          it ->
              it.status
                  .stamp(Milestone.REOPENED)
                  .map(IncidentStatus.Stamp::time)
                  .orElse(it.time()));

  private final Subject subject;
  private final Escalation escalation;
  private final List<IncidentEvent> timeline;
  private final @Nullable String damagedDocument;
  private Alert alert;
  private IncidentStatus status;

  /**
   * @param alert the one that opened it, whose id it takes
   * @param damagedDocument its stored text, if that could not be read
   */
  public Incident(
      Alert alert,
      Subject subject,
      IncidentStatus status,
      List<IncidentEvent> timeline,
      Escalation escalation,
      @Nullable String damagedDocument) {
    this.alert = alert;
    this.subject = subject;
    this.status = status;
    this.timeline = new ArrayList<>(timeline);
    this.escalation = escalation;
    this.damagedDocument = damagedDocument;
  }

  /** A fall starts open. A near-fall needs nobody, so it starts resolved. */
  public static Incident openedBy(
      Alert alert, @Nullable Alert warning, Subject subject, Escalation escalation) {
    IncidentStatus first =
        alert.type().equals(AlertTypes.NEAR_FALL)
            ? IncidentStatus.of(IncidentState.RESOLVED, Urgency.LOW)
            : IncidentStatus.of(IncidentState.OPEN, Urgency.HIGH);
    Incident incident = new Incident(alert, subject, first, List.of(), escalation, null);
    Stream.of(warning, alert)
        .filter(Objects::nonNull)
        .map(IncidentEvent.Raised::new)
        .forEach(incident::apply);
    return incident;
  }

  public static Incident openedBy(
      IncidentEvent.Called call, Subject subject, Escalation escalation) {
    IncidentStatus first = IncidentStatus.of(IncidentState.OPEN, Urgency.HIGH);
    Incident incident = new Incident(call.alert(), subject, first, List.of(), escalation, null);
    incident.apply(call);
    return incident;
  }

  /** The last that matches in a list that is oldest first. */
  public static Optional<Incident> newest(List<Incident> all, Predicate<Incident> which) {
    return all.stream().filter(which).reduce((older, newer) -> newer);
  }

  /** Returns false, and changes nothing, for an event that makes no sense in the present state. */
  public boolean apply(IncidentEvent event) {
    IncidentStatus next = after(event);
    if (next == null) {
      return false;
    }
    status = next;
    if (event instanceof IncidentEvent.Delivery delivery
        && delivery.result() == IncidentEvent.Result.DELIVERED) {
      escalation.reached(delivery.channel());
    }
    record(event);
    return true;
  }

  private @Nullable IncidentStatus after(IncidentEvent event) {
    if (event instanceof IncidentEvent.Raised it) {
      return sensed(it.alert().type());
    } else if (event instanceof IncidentEvent.Called it) {
      return called(it);
    } else if (event instanceof IncidentEvent.Cancelled it) {
      return is(IncidentState.RESOLVED) || status.has(Milestone.CANCELLED)
          ? null
          : status.reaching(Milestone.CANCELLED, it.time(), it.actor());
    } else if (event instanceof IncidentEvent.Answered it) {
      return answered(it);
    } else if (event instanceof IncidentEvent.Arrived it) {
      return arrived(it);
    } else if (event instanceof IncidentEvent.Noted it) {
      return status.with(it.resolution()).equals(status) ? null : status.with(it.resolution());
    } else if (event instanceof IncidentEvent.Judged it) {
      return status.with(it.judgement());
    } else if (event instanceof IncidentEvent.Reopened it) {
      return is(IncidentState.OPEN) || isNearFall() ? null : status.reopened(it.cause(), it.time());
    }
    return status;
  }

  /** The sensor sets the urgency, but getting up does not take back a call for help. */
  private IncidentStatus sensed(String alertType) {
    return switch (alertType) {
      case AlertTypes.LONG_LIE -> status.with(Urgency.CRITICAL);
      case AlertTypes.FALL ->
          awaitsSomeone() && urgency() == Urgency.NORMAL ? status.with(Urgency.HIGH) : status;
      case AlertTypes.RECOVERED ->
          status.with(status.has(Milestone.HELP) ? Urgency.HIGH : Urgency.NORMAL);
      default -> status;
    };
  }

  private @Nullable IncidentStatus called(IncidentEvent.Called call) {
    Urgency urgency = urgency() == Urgency.CRITICAL ? Urgency.CRITICAL : Urgency.HIGH;
    return is(IncidentState.OPEN)
        ? status
            .with(urgency)
            .without(Milestone.CANCELLED)
            .reaching(Milestone.HELP, call.time(), call.actor())
        : null;
  }

  private @Nullable IncidentStatus answered(IncidentEvent.Answered answer) {
    if (answer.state() == IncidentState.ACKNOWLEDGED && takesAnotherAnswer(answer.actor())) {
      return status;
    }
    if (!mayEnter(answer.state())) {
      return null;
    }
    Milestone milestone =
        answer.state() == IncidentState.RESOLVED ? Milestone.RESOLVED : Milestone.ACKNOWLEDGED;
    return status
        .with(answer.state())
        .with(answer.resolution())
        .reaching(milestone, answer.time(), answer.actor());
  }

  /** At a long lie, more people may set out. The time for someone to arrive runs on. */
  private boolean takesAnotherAnswer(Actor actor) {
    return is(IncidentState.ACKNOWLEDGED)
        && awaitsSomeone()
        && urgency() == Urgency.CRITICAL
        && (longLieSinceAnswer()
            || timeline.stream()
                .noneMatch(
                    it -> it instanceof IncidentEvent.Answered by && by.actor().equals(actor)));
  }

  /** Whoever arrives unannounced has answered too. A closed fall still takes an arrival. */
  private @Nullable IncidentStatus arrived(IncidentEvent.Arrived arrival) {
    if (status.has(Milestone.ARRIVED) || isNearFall()) {
      return null;
    }
    IncidentStatus there = status.reaching(Milestone.ARRIVED, arrival.time(), arrival.actor());
    return is(IncidentState.OPEN)
        ? there
            .with(IncidentState.ACKNOWLEDGED)
            .reaching(Milestone.ACKNOWLEDGED, arrival.time(), arrival.actor())
        : there;
  }

  private boolean mayEnter(IncidentState next) {
    return switch (status.state()) {
      case OPEN -> next != IncidentState.OPEN;
      case ACKNOWLEDGED -> next == IncidentState.RESOLVED;
      case RESOLVED -> false;
    };
  }

  /** A full timeline gives up its oldest delivery, but never its beginning. */
  private void record(IncidentEvent event) {
    if (timeline.size() >= MAX_TIMELINE) {
      timeline.remove(
          IntStream.range(KEPT_AT_START, timeline.size())
              .filter(index -> timeline.get(index) instanceof IncidentEvent.Delivery)
              .findFirst()
              .orElse(KEPT_AT_START));
    }
    timeline.add(event);
  }

  /** Takes the times of a copy of itself whose times have been corrected. */
  public void takeTimesOf(Incident corrected) {
    alert = corrected.alert;
    status = corrected.status;
    timeline.clear();
    timeline.addAll(corrected.timeline);
  }

  /** While it is unresolved, whoever cares for the id's present occupant may answer it too. */
  public boolean isIn(Scope scope) {
    return scope.includes(resident(), is(IncidentState.RESOLVED) ? subject.name() : null);
  }

  public Subject subject() {
    return subject;
  }

  public String id() {
    return alert.id();
  }

  /** A long lie that came with no fall before it is a fall too. */
  public String type() {
    return isNearFall() || alert.type().equals(AlertTypes.HELP) ? alert.type() : AlertTypes.FALL;
  }

  public boolean isFall() {
    return type().equals(AlertTypes.FALL);
  }

  public boolean isNearFall() {
    return alert.type().equals(AlertTypes.NEAR_FALL);
  }

  /** Nobody has reached the resident, or said that it did not happen. */
  public boolean unattended() {
    return !status.has(Milestone.ARRIVED) && !markedFalse();
  }

  /** It is unresolved, and nobody is there yet. */
  public boolean awaitsSomeone() {
    return !is(IncidentState.RESOLVED) && !status.has(Milestone.ARRIVED);
  }

  /**
   * Someone is on their way, and the sensor has said since then that the resident is still down.
   */
  public boolean longLieSinceAnswer() {
    if (!is(IncidentState.ACKNOWLEDGED) || !awaitsSomeone() || urgency() != Urgency.CRITICAL) {
      return false;
    }
    return raisedSince(IncidentEvent.Answered.class, AlertTypes.LONG_LIE);
  }

  /** Someone came, and the resident has had another fall since. */
  public boolean fellSinceArrival() {
    return status.has(Milestone.ARRIVED)
        && raisedSince(IncidentEvent.Arrived.class, AlertTypes.FALL);
  }

  private boolean raisedSince(Class<? extends IncidentEvent> last, String alertType) {
    boolean since = false;
    for (IncidentEvent event : timeline) {
      if (last.isInstance(event)) {
        since = false;
      } else if (event instanceof IncidentEvent.Raised it) {
        since |= it.alert().type().equals(alertType);
      }
    }
    return since;
  }

  /** The alert that opened it, and those of other sensors that saw the same fall. */
  public List<Alert> sightings() {
    Stream<Alert> falls =
        timeline.stream()
            .flatMap(
                it ->
                    it instanceof IncidentEvent.Raised raised
                        ? Stream.of(raised.alert())
                        : Stream.empty())
            .filter(it -> it.type().equals(AlertTypes.FALL) && !it.id().equals(id()));
    return Stream.concat(Stream.of(alert), falls).toList();
  }

  public String resident() {
    return alert.resident();
  }

  /** To the millisecond, as it is stored. */
  public Instant time() {
    return alert.time().truncatedTo(ChronoUnit.MILLIS);
  }

  /** The alert that opened it, with who called if it is a call for help. */
  public News openingNews() {
    return !timeline.isEmpty() && timeline.get(0) instanceof IncidentEvent.Called call
        ? call.actor().says(alert)
        : News.of(alert);
  }

  public Alert alert() {
    return alert;
  }

  public IncidentStatus status() {
    return status;
  }

  public boolean is(IncidentState state) {
    return status.state() == state;
  }

  public Urgency urgency() {
    return status.urgency();
  }

  public boolean markedFalse() {
    return status.markedFalse();
  }

  public Escalation escalation() {
    return escalation;
  }

  public List<IncidentEvent> timeline() {
    return Collections.unmodifiableList(timeline);
  }

  @Nullable String damagedDocument() {
    return damagedDocument;
  }
}
