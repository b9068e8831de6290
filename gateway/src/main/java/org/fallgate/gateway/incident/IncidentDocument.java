package org.fallgate.gateway.incident;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.fallgate.gateway.incident.IncidentStatus.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * An incident as the database stores it and the API shows it.
 *
 * @param timeline null where it is left out
 * @param milestones such as {@code arrived_at} and {@code arrived_carer}
 * @param zone null in the API, and in the documents of format 4, which have no location either
 */
public record IncidentDocument(
    String id,
    String type,
    String resident,
    Instant time,
    String residentName,
    @JsonSetter(nulls = Nulls.FAIL) IncidentState state,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Judgement verdict,
    @JsonSetter(nulls = Nulls.FAIL) Urgency urgency,
    @JsonSetter(nulls = Nulls.FAIL) Alert alert,
    @Nullable List<IncidentEvent> timeline,
    @JsonAnyGetter @JsonAnySetter Map<String, Object> milestones,
    @Nullable ReopenCause reopenedFor,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) int reopenings,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) int arrivals,
    @Nullable String damagedDocument,
    @Nullable String outcome,
    @Nullable String note,
    @Nullable String location,
    @Nullable Integer zone) {

  public static IncidentDocument stored(Incident incident) {
    return of(incident, true, incident.subject().location(), incident.subject().zone());
  }

  public static IncidentDocument of(
      Incident incident, boolean withTimeline, @Nullable String location, @Nullable Integer zone) {
    IncidentStatus status = incident.status();
    Map<String, Object> milestones = new LinkedHashMap<>();
    status
        .reached()
        .forEach(
            (milestone, stamp) -> {
              milestones.put(Json.word(milestone) + "_at", stamp.time());
              milestones.compute(Json.word(milestone) + "_carer", (key, none) -> stamp.carer());
            });
    return new IncidentDocument(
        incident.id(),
        incident.type(),
        incident.resident(),
        incident.time(),
        incident.subject().name(),
        status.state(),
        status.judgement(),
        status.urgency(),
        incident.alert(),
        withTimeline ? List.copyOf(incident.timeline()) : null,
        milestones,
        status.rounds().cause(),
        status.rounds().reopenings(),
        status.rounds().arrivals(),
        incident.damagedDocument(),
        status.resolution().outcome(),
        status.resolution().note(),
        location,
        zone);
  }

  /**
   * Throws unless this is a whole incident.
   *
   * @param subject stands in for what the document does not say
   */
  public Incident toIncident(Subject subject, boolean markedFalse, Escalation escalation) {
    Map<Milestone, Stamp> reached = new EnumMap<>(Milestone.class);
    for (Milestone milestone : Milestone.values()) {
      if (milestones.get(Json.word(milestone) + "_at") instanceof String at) {
        String carer = (String) milestones.get(Json.word(milestone) + "_carer");
        reached.put(milestone, new Stamp(Instant.parse(at), carer));
      }
    }
    List<IncidentEvent> events = Objects.requireNonNullElse(timeline, List.of());
    events.forEach(event -> Objects.requireNonNull(event.time()));
    return new Incident(
        alert,
        new Subject(
            subject.name(),
            location == null ? subject.location() : location,
            zone == null ? subject.zone() : zone),
        new IncidentStatus(
            state,
            urgency,
            verdict,
            markedFalse,
            reached,
            new Resolution(outcome, note),
            new IncidentStatus.Rounds(reopenings, arrivals, reopenedFor)),
        events,
        escalation,
        damagedDocument);
  }
}
