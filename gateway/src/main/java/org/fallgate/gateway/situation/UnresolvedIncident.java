package org.fallgate.gateway.situation;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.ReopenCause;
import org.jspecify.annotations.Nullable;

/**
 * A fall or call for help that is open or acknowledged, as the status lists it.
 *
 * @param reopenedFor why it last opened again, if it has
 * @param cancelUntil the end of the cancel window, while it runs
 * @param arrivalDue when it opens again unless someone arrives
 * @param carer the name of whoever has arrived, or else is coming
 * @param longLieSinceAnswer the resident is still down, and whoever answered did not know that
 * @param fellSinceArrival the visit says nothing of the present, since they have fallen again
 */
public record UnresolvedIncident(
    String id,
    String resident,
    String residentName,
    String type,
    IncidentState state,
    Urgency urgency,
    Instant time,
    long elapsedSeconds,
    @Nullable ReopenCause reopenedFor,
    int reopenings,
    @Nullable Instant cancelUntil,
    @Nullable Instant helpAt,
    @Nullable Instant cancelledAt,
    @Nullable Instant acknowledgedAt,
    @Nullable Instant arrivalDue,
    @Nullable Instant arrivedAt,
    @Nullable String carer,
    boolean longLieSinceAnswer,
    boolean fellSinceArrival) {

  boolean fall() {
    return type.equals(AlertTypes.FALL);
  }

  /** Nobody has answered, and the resident is not being asked first. */
  boolean unanswered() {
    return state == IncidentState.OPEN && cancelUntil == null;
  }

  boolean someoneIsComing() {
    return state == IncidentState.ACKNOWLEDGED && arrivedAt == null;
  }

  boolean longLie() {
    return urgency == Urgency.CRITICAL;
  }

  boolean gotUp() {
    return urgency == Urgency.NORMAL;
  }

  String carerOrSomeone() {
    return Objects.requireNonNullElse(carer, "Someone");
  }

  /** Changes whenever there is something new to tell. */
  String news() {
    return List.of(id, reopenings, longLie(), helpAt != null, longLieSinceAnswer).toString();
  }
}
