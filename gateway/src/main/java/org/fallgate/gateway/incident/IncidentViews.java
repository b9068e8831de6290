package org.fallgate.gateway.incident;

import org.fallgate.gateway.delivery.Outbox;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.CareState;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.fallgate.gateway.incident.IncidentStatus.Stamp;
import org.jspecify.annotations.Nullable;

/** Incidents as the API, the status and the MQTT state show them. Incident thread. */
record IncidentViews(Supplier<Config> config, IncidentStore store, Pauses pauses, Outbox outbox, Clocks clocks) {

  /** What is stored, and what follows from the config and the timers. */
  ObjectNode json(Incident incident, boolean withTimeline) {
    ObjectNode json = IncidentJson.write(incident, withTimeline);
    Subject subject = incident.subject();
AlertJson.put(json, "location", subject.locationIn(config.get(), incident.resident()));
subject.in(config.get(), incident.resident()).ifPresent(it -> AlertJson.put(json, "notes", it.notes()));
    AlertJson.put(json, "cancel_until", text(cancelUntil(incident)));
    AlertJson.put(json, "arrival_due", text(arrivalDue(incident)));
    return json.put("down", store.downAfter(incident.resident()).contains(incident));
  }

  /** Oldest first. */
  List<Incidents.Unresolved> unresolved() {
    return store.unresolved().stream().map(this::summary).toList();
  }

  private Incidents.Unresolved summary(Incident incident) {
    IncidentStatus status = incident.status();
    IncidentEvent.Cause cause = status.rounds().cause();
    return new Incidents.Unresolved(
        incident.id(),
        incident.resident(),
        status.state().word(),
        IncidentJson.word(incident.urgency()),
        AlertJson.time(incident.time()),
        incident.escalation().elapsedMs(clocks.steadyMs()) / 1000,
        incident.type(),
        cause == null ? null : IncidentJson.word(cause),
        text(cancelUntil(incident)),
        text(time(incident, Milestone.HELP)),
        text(time(incident, Milestone.CANCELLED)),
        text(time(incident, Milestone.ACKNOWLEDGED)),
        text(arrivalDue(incident)),
        text(time(incident, Milestone.ARRIVED)),
        carer(incident).orElse(null),
        status.rounds().reopenings(),
        incident.longLieSinceAnswer());
  }

  /** By the id of each resident in the config, but for those of whom there is nothing to say. */
  Map<String, CareState> care() {
    Set<String> withIncident =
        store.unresolved().stream().map(Incident::resident).collect(Collectors.toSet());
    boolean anyChannelFails = config.get().nobodyToCall() || !config.get().channels().stream().map(Config.Channel::id).allMatch(outbox::takesCalls); return config.get().residents().stream()
        .map(Config.Resident::id)
        .filter(
            id ->
                withIncident.contains(id)
                    || !store.downAfter(id).isEmpty()
                    || pauses.of(id).isPresent() || (anyChannelFails && unreachable(id)))
        .collect(Collectors.toUnmodifiableMap(id -> id, this::care));
  }

  /** Whether no channel that is on duty for the resident can take a call now. */
private boolean unreachable(String resident) {
return Roster.of(config.get(), resident, clocks.now()).plan().steps().stream().flatMap(step -> step.channels().stream()).noneMatch(outbox::takesCalls);
}

CareState care(String resident) { boolean unreachable = unreachable(resident);
    List<Incident> all = store.unresolved(resident);
    List<Incident> waiting = all.stream().filter(Incident::awaitsSomeone).toList();
    Optional<Incident> coming = Incident.newest(waiting, it -> it.is(IncidentState.ACKNOWLEDGED));
    boolean arrived = !all.isEmpty() && waiting.isEmpty();
    Optional<Incident> latest = Incident.newest(all, it -> true);
    Optional<Incident> lastOpened =
        all.stream().reduce((a, b) -> Incident.BY_OPENING.compare(b, a) >= 0 ? b : a);
    return new CareState(
        latest.map(Incident::id).orElse(null),
        lastOpened.map(it -> it.id() + "/" + it.status().rounds().reopenings()).orElse(null),
        Incident.newest(all, Incident::isFall).map(Incident::id).orElse(null),
        all.stream().anyMatch(it -> it.status().has(Milestone.HELP)),
        all.stream().flatMap(it -> cancelUntil(it).stream()).findFirst().orElse(null),
        !unreachable && all.stream().anyMatch(it -> it.is(IncidentState.OPEN) && !it.escalation().asking()), unreachable,
        coming.flatMap(it -> time(it, Milestone.ACKNOWLEDGED)).orElse(null),
        (arrived ? latest : coming).flatMap(IncidentViews::carer).orElse(null),
        arrived,
        store.downAfter(resident).stream().anyMatch(fall -> !fall.markedFalse()),
        pauses.of(resident).orElse(null));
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

  private static @Nullable String text(Optional<Instant> time) {
    return time.map(AlertJson::time).orElse(null);
  }
}
