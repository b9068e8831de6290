package org.fallgate.gateway.incident;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.delivery.Urgency;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.jspecify.annotations.Nullable;

/**
 * A fall or near-fall and all that followed: a state machine whose every transition is in {@link
 * #apply}. It does no I/O and reads no clock. Owned by the incident thread.
 */
final class Incident {
  /** Reminders for a fall that nobody answers would otherwise grow the timeline for ever. */
  private static final int MAX_TIMELINE = 200;

  private static final int KEPT_AT_START = 100;

  /**
   * All that the events so far have made of an incident.
   *
   * @param entered when it was acknowledged, and when it was resolved
   */
  record Status(
      IncidentState state,
      Urgency urgency,
      IncidentEvent.@Nullable Judgement judgement,
      Map<IncidentState, Instant> entered) {

    Status with(Urgency now) {
      return new Status(state, now, judgement, entered);
    }

    Status with(IncidentEvent.Judgement now) {
      return new Status(state, urgency, now, entered);
    }

    Status entering(IncidentState next, Instant time) {
      Map<IncidentState, Instant> times = new EnumMap<>(IncidentState.class);
      times.putAll(entered);
      times.put(next, time);
      return new Status(next, urgency, judgement, times);
    }
  }

  private final Alert alert;
  private final Escalation escalation;
  private final List<IncidentEvent> timeline;
  private final @Nullable String damagedDocument;
  private Status status;

  /**
   * @param alert the one that opened it, whose id it takes
   * @param damagedDocument its stored text, if that could not be read
   */
  Incident(
      Alert alert,
      Status status,
      List<IncidentEvent> timeline,
      Escalation escalation,
      @Nullable String damagedDocument) {
    this.alert = alert;
    this.status = status;
    this.timeline = new ArrayList<>(timeline);
    this.escalation = escalation;
    this.damagedDocument = damagedDocument;
  }

  /** A fall starts open. A near-fall needs nobody, so it starts resolved. */
  static Incident openedBy(Alert alert, @Nullable Alert warning, Escalation escalation) {
    Status first =
        alert.type().equals(AlertTypes.NEAR_FALL)
            ? new Status(IncidentState.RESOLVED, Urgency.LOW, null, Map.of())
            : new Status(IncidentState.OPEN, Urgency.HIGH, null, Map.of());
    Incident incident = new Incident(alert, first, List.of(), escalation, null);
    Stream.of(warning, alert)
        .filter(Objects::nonNull)
        .map(IncidentEvent.Raised::new)
        .forEach(incident::apply);
    return incident;
  }

  /** Returns false, and changes nothing, for an event that makes no sense in the present state. */
  boolean apply(IncidentEvent event) {
    if (event instanceof IncidentEvent.Answered answer) {
      if (!mayEnter(answer.state())) {
        return false;
      }
      status = status.entering(answer.state(), answer.time());
    } else if (event instanceof IncidentEvent.Raised raised) {
      // The sensor sets the urgency. Only a person changes the state.
      status =
          switch (raised.alert().type()) {
            case AlertTypes.LONG_LIE -> status.with(Urgency.CRITICAL);
            case AlertTypes.RECOVERED -> status.with(Urgency.NORMAL);
            default -> status;
          };
    } else if (event instanceof IncidentEvent.Judged judged) {
      status = status.with(judged.judgement());
    } else if (event instanceof IncidentEvent.Delivery delivery
        && delivery.result() == IncidentEvent.Result.DELIVERED) {
      escalation.reached(delivery.channel());
    }
    record(event);
    return true;
  }

  private boolean mayEnter(IncidentState next) {
    return switch (status.state) {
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

  String id() {
    return alert.id();
  }

  /** A long lie that came with no fall before it is a fall too. */
  String type() {
    return alert.type().equals(AlertTypes.NEAR_FALL) ? AlertTypes.NEAR_FALL : AlertTypes.FALL;
  }

  String resident() {
    return alert.resident();
  }

  /** To the millisecond, as it is stored. */
  Instant time() {
    return alert.time().truncatedTo(ChronoUnit.MILLIS);
  }

  Alert alert() {
    return alert;
  }

  Status status() {
    return status;
  }

  boolean is(IncidentState state) {
    return status.state == state;
  }

  Urgency urgency() {
    return status.urgency;
  }

  boolean markedFalse() {
    return status.judgement == IncidentEvent.Judgement.FALSE;
  }

  Escalation escalation() {
    return escalation;
  }

  List<IncidentEvent> timeline() {
    return Collections.unmodifiableList(timeline);
  }

  @Nullable String damagedDocument() {
    return damagedDocument;
  }
}
