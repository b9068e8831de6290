package org.fallgate.gateway.incident;

import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.ReopenCause;
import org.fallgate.gateway.situation.Urgency;
import org.jspecify.annotations.Nullable;

/**
 * All that the events so far have made of an incident.
 *
 * @param markedFalse it needs nobody; being marked as a test afterwards does not change that
 * @param reached what has happened since it last opened
 */
record IncidentStatus(
    IncidentState state,
    Urgency urgency,
    IncidentEvent.@Nullable Judgement judgement,
    boolean markedFalse,
    Map<Milestone, Stamp> reached,
    Report report,
    Rounds rounds) {

  /** In the order that they are written. */
  enum Milestone {
    REOPENED,
    HELP,
    CANCELLED,
    ACKNOWLEDGED,
    ARRIVED,
    RESOLVED
  }

  record Stamp(Instant time, @Nullable String carer) {}

  /**
   * A reply names one of these counts, so it is spent once the count has moved on.
   *
   * @param cause why it last opened again
   */
  record Rounds(int reopenings, int arrivals, @Nullable ReopenCause cause) {}

  static IncidentStatus of(IncidentState state, Urgency urgency) {
    return new IncidentStatus(
        state, urgency, null, false, Map.of(), Report.NONE, new Rounds(0, 0, null));
  }

  boolean has(Milestone milestone) {
    return reached.containsKey(milestone);
  }

  Optional<Stamp> stamp(Milestone milestone) {
    return Optional.ofNullable(reached.get(milestone));
  }

  IncidentStatus with(IncidentState now) {
    return new IncidentStatus(now, urgency, judgement, markedFalse, reached, report, rounds);
  }

  IncidentStatus with(Urgency now) {
    return new IncidentStatus(state, now, judgement, markedFalse, reached, report, rounds);
  }

  IncidentStatus with(IncidentEvent.Judgement now) {
    boolean isFalse =
        now == IncidentEvent.Judgement.TEST ? markedFalse : now == IncidentEvent.Judgement.FALSE;
    return new IncidentStatus(state, urgency, now, isFalse, reached, report, rounds);
  }

  IncidentStatus with(Report more) {
    return new IncidentStatus(
        state, urgency, judgement, markedFalse, reached, report.amendedBy(more), rounds);
  }

  IncidentStatus reaching(Milestone milestone, Instant time, Actor actor) {
    Map<Milestone, Stamp> now = new EnumMap<>(Milestone.class);
    now.putAll(reached);
    now.put(milestone, new Stamp(time, actor.carer()));
    int arrivals = rounds.arrivals + (milestone == Milestone.ARRIVED ? 1 : 0);
    return new IncidentStatus(
        state,
        urgency,
        judgement,
        markedFalse,
        now,
        report,
        new Rounds(rounds.reopenings, arrivals, rounds.cause));
  }

  IncidentStatus without(Milestone milestone) {
    Map<Milestone, Stamp> now = new EnumMap<>(Milestone.class);
    now.putAll(reached);
    now.remove(milestone);
    return new IncidentStatus(state, urgency, judgement, markedFalse, now, report, rounds);
  }

  /** Earlier answers no longer count. A call for help does, unless it was closed. */
  IncidentStatus reopened(ReopenCause cause, Instant time) {
    Map<Milestone, Stamp> kept =
        stamp(Milestone.HELP)
            .filter(help -> state != IncidentState.RESOLVED)
            .map(help -> Map.of(Milestone.HELP, help))
            .orElse(Map.of());
    Rounds next = new Rounds(rounds.reopenings + 1, rounds.arrivals, cause);
    return new IncidentStatus(
            IncidentState.OPEN, urgency, judgement, markedFalse, kept, report, next)
        .reaching(Milestone.REOPENED, time, Actor.HUB);
  }
}
