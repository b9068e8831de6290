package org.fallgate.gateway.situation;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.fallgate.gateway.incident.Floor;
import org.fallgate.gateway.incident.IncidentState;
import org.jspecify.annotations.Nullable;

/**
 * What the incidents know of one resident.
 *
 * @param unresolved oldest first
 * @param opening changes whenever an incident opens, or opens again; empty with no incident
 * @param unreachable no channel can take a call now, whether or not one is needed
 * @param pause null unless health alerts are paused
 * @param unwatched null unless no sensor has watched them for a while, and one should
 */
public record CareState(
    List<UnresolvedIncident> unresolved,
    String opening,
    Floor floor,
    boolean unreachable,
    @Nullable Pause pause,
    @Nullable Unwatched unwatched) {

  public static final CareState ALL_WELL =
      new CareState(List.of(), "", Floor.UP, false, null, null);

  /**
   * @param carer the name of whoever paused, if it is known
   */
  public record Pause(String reason, Instant until, String by, @Nullable String carer) {}

  /**
   * @param alert the id of the latest {@code unwatched} alert; null until the wait has run out
   * @param calling people are being told, and nobody has answered
   * @param heldUntil when they are told again, if someone has said "I'll check"
   * @param carer the name of whoever said it, if that is known
   */
  public record Unwatched(
      Instant since,
      @Nullable String alert,
      boolean calling,
      @Nullable Instant heldUntil,
      @Nullable String carer) {}

  Optional<UnresolvedIncident> newest(Predicate<UnresolvedIncident> which) {
    return unresolved.stream().filter(which).reduce((older, newer) -> newer);
  }

  /** The id of the newest unresolved fall or call for help. */
  public @Nullable String incident() {
    return newest(it -> true).map(UnresolvedIncident::id).orElse(null);
  }

  /** The id of the newest unresolved fall, also while the resident is being asked. */
  public @Nullable String fall() {
    return newest(UnresolvedIncident::fall).map(UnresolvedIncident::id).orElse(null);
  }

  /** The resident has called for help, and that is unresolved. */
  public boolean help() {
    return newest(it -> it.helpAt() != null).isPresent();
  }

  /** The resident has said "I'm OK" to all that is unresolved. */
  public boolean cancelled() {
    return !unresolved.isEmpty() && newest(it -> it.cancelledAt() == null).isEmpty();
  }

  /** The end of the first cancel window, while "Are you all right?" awaits an answer. */
  public @Nullable Instant askingUntil() {
    return unresolved.stream()
        .map(UnresolvedIncident::cancelUntil)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** A call is due, and nobody has answered it. */
  public boolean unanswered() {
    return newest(UnresolvedIncident::unanswered).isPresent();
  }

  /** People are being called, and nobody has answered. */
  public boolean calling() {
    return unanswered() && !unreachable;
  }

  /** When someone said "I'm coming", until they arrive or are overdue. */
  public @Nullable Instant comingSince() {
    return newest(UnresolvedIncident::someoneIsComing)
        .map(UnresolvedIncident::acknowledgedAt)
        .orElse(null);
  }

  /** Someone is with the resident. A visit says nothing of a fall that came after it. */
  public boolean arrived() {
    return !awaitsSomeone() && newest(it -> !it.fellSinceArrival()).isPresent();
  }

  /** "I'm here" would be news. */
  public boolean awaitsSomeone() {
    return floor == Floor.UNREACHED || newest(it -> it.arrivedAt() == null).isPresent();
  }

  /** "I'm coming" would be news. */
  public boolean awaitsAnswer() {
    return newest(it -> it.state() == IncidentState.OPEN || it.longLieSinceAnswer()).isPresent();
  }

  /** The name of whoever is coming or has arrived, if it is known. */
  public @Nullable String carer() {
    boolean arrived = arrived();
    return newest(it -> arrived || it.someoneIsComing())
        .map(UnresolvedIncident::carer)
        .orElse(null);
  }
}
