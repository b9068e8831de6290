package org.fallgate.gateway.care;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.incident.IncidentStatus;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.fallgate.gateway.incident.IncidentStatus.Stamp;
import org.fallgate.gateway.incident.Roster;
import org.fallgate.gateway.incident.Subject;
import org.fallgate.gateway.notification.Outbox;
import org.fallgate.gateway.notification.Pauses;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.UnresolvedIncident;
import org.fallgate.gateway.storage.IncidentStore;
import org.fallgate.gateway.watch.UnwatchedCalls;

/** Incidents as the API, the status and the MQTT state show them. Incident thread. */
record IncidentViews(
    Supplier<Config> config,
    IncidentStore store,
    Pauses pauses,
    UnwatchedCalls unwatched,
    Outbox outbox,
    Clocks clocks) {

  IncidentView of(Incident incident, boolean withTimeline) {
    Subject subject = incident.subject();
    return new IncidentView(
        IncidentDocument.of(
            incident, withTimeline, subject.locationIn(config.get(), incident.resident()), null),
        subject.in(config.get(), incident.resident()).map(Config.Resident::notes).orElse(null),
        cancelUntil(incident).orElse(null),
        arrivalDue(incident).orElse(null),
        store.downAfter(incident.resident()).contains(incident));
  }

  private UnresolvedIncident summary(Incident incident) {
    IncidentStatus status = incident.status();
    return new UnresolvedIncident(
        incident.id(),
        incident.resident(),
        incident.subject().name(),
        incident.type(),
        status.state(),
        incident.urgency(),
        incident.time(),
        incident.escalation().elapsedMs(clocks.steadyMs()) / 1000,
        status.rounds().cause(),
        status.rounds().reopenings(),
        cancelUntil(incident).orElse(null),
        time(incident, Milestone.HELP).orElse(null),
        time(incident, Milestone.CANCELLED).orElse(null),
        time(incident, Milestone.ACKNOWLEDGED).orElse(null),
        arrivalDue(incident).orElse(null),
        time(incident, Milestone.ARRIVED).orElse(null),
        carer(incident).orElse(null),
        incident.longLieSinceAnswer(),
        incident.fellSinceArrival());
  }

  /** By resident, but for those of whom there is nothing to say. */
  Map<String, CareState> care() {
    boolean anyChannelFails =
        config.get().nobodyToCall()
            || !config.get().channels().stream()
                .map(Config.Channel::id)
                .allMatch(outbox::takesCalls);
    Stream<String> others =
        config.get().residents().stream()
            .map(Config.Resident::id)
            .filter(id -> anyChannelFails || pauses.of(id).isPresent() || unwatched.of(id) != null);
    return Stream.of(
            store.unresolved().stream().map(Incident::resident), store.down().stream(), others)
        .flatMap(ids -> ids)
        .distinct()
        .collect(Collectors.toUnmodifiableMap(id -> id, this::care));
  }

  /** Whether no channel that is on duty for the resident can take a call now. */
  private boolean unreachable(String resident) {
    return Roster.of(config.get(), resident, clocks.now()).plan().steps().stream()
        .flatMap(step -> step.channels().stream())
        .noneMatch(outbox::takesCalls);
  }

  CareState care(String resident) {
    List<Incident> all = store.unresolved(resident);
    return new CareState(
        all.stream().map(this::summary).toList(),
        all.stream()
            .reduce((a, b) -> Incident.BY_OPENING.compare(b, a) >= 0 ? b : a)
            .map(it -> it.id() + "." + it.status().rounds().reopenings())
            .orElse(""),
        store.floor(resident),
        unreachable(resident),
        pauses.of(resident).orElse(null),
        unwatched.of(resident));
  }

  private static Optional<Instant> cancelUntil(Incident fall) {
    return fall.escalation().window().map(window -> fall.time().plus(window));
  }

  private Optional<Instant> arrivalDue(Incident incident) {
    Duration within = config.get().arriveWithin();
    return within == null || !incident.awaitsSomeone()
        ? Optional.empty()
        : time(incident, Milestone.ACKNOWLEDGED).map(answered -> answered.plus(within));
  }

  /** Whoever has arrived, or else is coming. */
  private static Optional<String> carer(Incident incident) {
    IncidentStatus status = incident.status();
    return status
        .stamp(Milestone.ARRIVED)
        .or(() -> status.stamp(Milestone.ACKNOWLEDGED))
        .map(Stamp::carer);
  }

  private static Optional<Instant> time(Incident incident, Milestone milestone) {
    return incident.status().stamp(milestone).map(Stamp::time);
  }
}
