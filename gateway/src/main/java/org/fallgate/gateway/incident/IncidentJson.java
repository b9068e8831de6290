package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Urgency;

/** An incident as the database stores it and the API shows it, which is one form. */
final class IncidentJson {
  private static final String VERDICT = "verdict";
  private static final String DAMAGED = "damaged_document";

  private IncidentJson() {}

  static ObjectNode stored(Incident incident) {
    return write(incident, true);
  }

  static ObjectNode view(Incident incident, String residentName, boolean withTimeline) {
    return write(incident, withTimeline).put("resident_name", residentName);
  }

  static Incidents.Unresolved summary(Incident incident, long steadyMs) {
    return new Incidents.Unresolved(
        incident.id(),
        incident.resident(),
        incident.status().state().word(),
        word(incident.urgency()),
        AlertJson.time(incident.time()),
        incident.escalation().elapsedMs(steadyMs) / 1000);
  }

  private static ObjectNode write(Incident incident, boolean withTimeline) {
    Incident.Status status = incident.status();
    ObjectNode json = Json.object().put("id", incident.id()).put("type", incident.type());
    json.put("resident", incident.resident()).put("time", AlertJson.time(incident.time()));
    json.put("state", status.state().word());
    json.put(VERDICT, status.judgement() == null ? null : word(status.judgement()));
    json.put("urgency", word(status.urgency())).set("alert", AlertJson.of(incident.alert()));
    if (withTimeline) {
      ArrayNode timeline = json.putArray("timeline");
      incident.timeline().forEach(event -> write(event, timeline.addObject()));
    }
    status.entered().forEach((state, time) -> json.put(state.word() + "_at", AlertJson.time(time)));
    return incident.damagedDocument() == null
        ? json
        : json.put(DAMAGED, incident.damagedDocument());
  }

  private static void write(IncidentEvent event, ObjectNode entry) {
    entry.put("time", AlertJson.time(event.time()));
    if (event instanceof IncidentEvent.Raised raised) {
      entry.put("event", raised.alert().type()).set("alert", AlertJson.of(raised.alert()));
    } else if (event instanceof IncidentEvent.Answered answer) {
      entry.put("event", answer.state().word()).put("by", answer.by());
    } else if (event instanceof IncidentEvent.Judged judged) {
      entry.put("event", VERDICT).put(VERDICT, word(judged.judgement())).put("by", judged.by());
    } else if (event instanceof IncidentEvent.Delivery delivery) {
      entry.put("event", word(delivery.result())).put("channel", delivery.channel());
      entry.put("type", delivery.messageType()).put("message_id", delivery.messageId());
      entry.put("reminder", delivery.reminder());
      if (delivery.reason() != null) {
        entry.put("reason", delivery.reason());
      }
    }
  }

  /** Throws unless the document is a whole incident. */
  static Incident read(String document, Escalation escalation) {
    JsonNode json = Json.read(document, ObjectNode.class);
    Map<IncidentState, Instant> entered = new EnumMap<>(IncidentState.class);
    for (IncidentState state : IncidentState.values()) {
      if (json.has(state.word() + "_at")) {
        entered.put(state, Instant.parse(json.path(state.word() + "_at").asText()));
      }
    }
    Incident.Status status =
        new Incident.Status(
            constant(IncidentState.class, json.path("state").asText()),
            constant(Urgency.class, json.path("urgency").asText()),
            json.hasNonNull(VERDICT) ? judgement(json.path(VERDICT).asText()) : null,
            entered);
    List<IncidentEvent> timeline =
        json.path("timeline").valueStream().map(IncidentJson::event).toList();
    return new Incident(
        AlertJson.read(json.path("alert")),
        status,
        timeline,
        escalation,
        json.path(DAMAGED).textValue());
  }

  private static IncidentEvent event(JsonNode entry) {
    String event = entry.path("event").asText();
    Instant time = Instant.parse(entry.path("time").asText());
    String by = entry.path("by").asText();
    if (entry.has("alert")) {
      return new IncidentEvent.Raised(AlertJson.read(entry.path("alert")));
    } else if (event.equals(VERDICT)) {
      return new IncidentEvent.Judged(judgement(entry.path(VERDICT).asText()), time, by);
    } else if (entry.has("channel")) {
      return new IncidentEvent.Delivery(
          constant(IncidentEvent.Result.class, event),
          time,
          entry.path("channel").asText(),
          entry.path("type").asText(),
          entry.path("message_id").asText(),
          entry.path("reminder").asBoolean(),
          entry.path("reason").textValue());
    }
    return new IncidentEvent.Answered(constant(IncidentState.class, event), time, by);
  }

  static IncidentEvent.Judgement judgement(String verdict) {
    return constant(IncidentEvent.Judgement.class, verdict);
  }

  private static <E extends Enum<E>> E constant(Class<E> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
