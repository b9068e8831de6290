package org.fallgate.gateway.history;

import java.time.Duration;
import java.time.Instant;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentEvent;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.IncidentStatus;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.fallgate.gateway.incident.IncidentStatus.Stamp;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.incident.Resolution;
import org.jspecify.annotations.Nullable;

/**
 * What a report needs of one incident. Durations run from its start, even if it opened again.
 *
 * @param answer the first "I'm coming" or "I'm here"
 * @param arrival the first "I'm here"
 * @param onFloor until the sensor saw the resident get up, or the close if that came first, less
 *     the time with no signal; null if it never saw them get up
 * @param cancelled the resident said that they were all right
 */
public record IncidentFacts(
    String id,
    String resident,
    String residentName,
    String type,
    Instant time,
    IncidentState state,
    @Nullable Judgement verdict,
    @Nullable Response answer,
    @Nullable Response arrival,
    @Nullable Response close,
    @Nullable Duration onFloor,
    boolean calledForHelp,
    boolean cancelled,
    int reopenings,
    Resolution resolution) {

  /** How soon a carer did something, and their name if it is known. */
  public record Response(Duration after, @Nullable String carer) {}

  static IncidentFacts of(Incident incident) {
    IncidentStatus status = incident.status();
    Stamp answer = null;
    Stamp arrival = null;

    for (IncidentEvent event : incident.timeline()) {
      if (event instanceof IncidentEvent.Answered it && it.state() == IncidentState.ACKNOWLEDGED) {
        answer = answer == null ? new Stamp(it.time(), it.actor().carer()) : answer;
      } else if (event instanceof IncidentEvent.Arrived it && arrival == null) {
        arrival = new Stamp(it.time(), it.actor().carer());
        answer = answer == null ? arrival : answer;
      }
    }
    return new IncidentFacts(
        incident.id(),
        incident.resident(),
        incident.subject().name(),
        incident.type(),
        incident.time(),
        status.state(),
        status.judgement(),
        response(incident, answer),
        response(incident, arrival),
        response(incident, status.stamp(Milestone.RESOLVED).orElse(null)),
        onFloor(incident),
        incident.timeline().stream().anyMatch(IncidentEvent.Called.class::isInstance),
        incident.timeline().stream().anyMatch(IncidentEvent.Cancelled.class::isInstance),
        status.rounds().reopenings(),
        status.resolution());
  }

  private static @Nullable Duration onFloor(Incident fall) {
    Instant closed = fall.status().stamp(Milestone.RESOLVED).map(Stamp::time).orElse(Instant.MAX);
    Duration seen = Duration.ZERO;
    Instant seenSince = fall.time();
    for (IncidentEvent event : fall.timeline()) {
      String type = event instanceof IncidentEvent.Raised it ? it.alert().type() : "";
      Instant time = event.time().isBefore(closed) ? event.time() : closed;
      if (type.equals(AlertTypes.SIGNAL_RESTORED) && seenSince == null) {
        seenSince = time;
      } else if (seenSince != null
          && (type.equals(AlertTypes.SIGNAL_LOST) || type.equals(AlertTypes.RECOVERED))) {
        seen = seen.plus(since(fall, time)).minus(since(fall, seenSince));
        seenSince = null;
      }
      if (type.equals(AlertTypes.RECOVERED)) {
        return seen;
      }
    }
    return null;
  }

  private static @Nullable Response response(Incident incident, @Nullable Stamp stamp) {
    return stamp == null ? null : new Response(since(incident, stamp.time()), stamp.carer());
  }

  /** Never negative, though the clock may have been set back. */
  private static Duration since(Incident incident, Instant time) {
    return time.isBefore(incident.time()) ? Duration.ZERO : Duration.between(incident.time(), time);
  }

  /** Nobody said "I'm coming" or "I'm here", and the resident's own "I'm OK" did not end it. */
  boolean unanswered() {
    return answer == null && !(cancelled && close != null && reopenings == 0);
  }

  boolean markedFalse() {
    return verdict == Judgement.FALSE;
  }

  boolean markedTest() {
    return verdict == Judgement.TEST;
  }
}
