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
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.incident.IncidentStatus.Milestone;
import org.fallgate.gateway.incident.IncidentStatus.Stamp;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.ReopenCause;
import org.fallgate.gateway.situation.Urgency;

/**
 * An incident as the database stores it and, with what {@link IncidentViews} adds, the API shows
 * it.
 */
final class IncidentJson {
  private static final String VERDICT = "verdict";
  private static final String NOTED = "noted";
  private static final String REOPENED = "reopened";
  private static final String DAMAGED = "damaged_document";

  private IncidentJson() {}

  static ObjectNode stored(Incident incident) {
    ObjectNode json = write(incident, true).put("zone", incident.subject().zone());
    AlertJson.put(json, "location", incident.subject().location());
    return json;
  }

  /** The alert that opened it, with who called if it is a call for help. */
  static ObjectNode openingAlert(Incident incident) {
    ObjectNode alert = AlertJson.of(incident.alert());
    return incident.timeline().stream().findFirst().orElse(null)
            instanceof IncidentEvent.Called call
        ? call.actor().write(alert)
        : alert;
  }

  static ObjectNode write(Incident incident, boolean withTimeline) {
    IncidentStatus status = incident.status();
    ObjectNode json = Json.object().put("id", incident.id()).put("type", incident.type());
    json.put("resident", incident.resident()).put("time", AlertJson.time(incident.time()));
    json.put("resident_name", incident.subject().name()).put("state", status.state().word());
    json.put(VERDICT, status.judgement() == null ? null : word(status.judgement()));
    json.put("urgency", word(status.urgency())).set("alert", AlertJson.of(incident.alert()));
    if (withTimeline) {
      ArrayNode timeline = json.putArray("timeline");
      incident.timeline().forEach(event -> write(event, timeline.addObject()));
    }
    status
        .reached()
        .forEach(
            (milestone, stamp) -> {
              json.put(word(milestone) + "_at", AlertJson.time(stamp.time()));
              AlertJson.put(json, word(milestone) + "_carer", stamp.carer());
            });
    IncidentStatus.Rounds rounds = status.rounds();
    if (rounds.cause() != null) {
      json.put("reopened_for", word(rounds.cause())).put("reopenings", rounds.reopenings());
    }
    if (rounds.arrivals() > 0) {
      json.put("arrivals", rounds.arrivals());
    }
    AlertJson.put(json, DAMAGED, incident.damagedDocument());
    return status.report().write(json);
  }

  private static void write(IncidentEvent event, ObjectNode entry) {
    entry.put("time", AlertJson.time(event.time()));
    if (event instanceof IncidentEvent.Raised raised) {
      entry.put("event", raised.alert().type()).set("alert", AlertJson.of(raised.alert()));
    } else if (event instanceof IncidentEvent.Called call) {
      call.actor()
          .write(entry.put("event", MessageTypes.HELP))
          .set("alert", AlertJson.of(call.alert()));
    } else if (event instanceof IncidentEvent.Cancelled cancel) {
      cancel.actor().write(entry.put("event", MessageTypes.CANCELLED));
    } else if (event instanceof IncidentEvent.Answered answer) {
      answer.report().write(answer.actor().write(entry.put("event", answer.state().word())));
    } else if (event instanceof IncidentEvent.Arrived arrival) {
      arrival.actor().write(entry.put("event", MessageTypes.ARRIVED));
    } else if (event instanceof IncidentEvent.Noted noted) {
      noted.report().write(noted.actor().write(entry.put("event", NOTED)));
    } else if (event instanceof IncidentEvent.Reopened reopened) {
      entry.put("event", REOPENED).put("reason", word(reopened.cause()));
    } else if (event instanceof IncidentEvent.Judged judged) {
      judged.actor().write(entry.put("event", VERDICT).put(VERDICT, word(judged.judgement())));
    } else if (event instanceof IncidentEvent.Delivery delivery) {
      entry.put("event", word(delivery.result())).put("channel", delivery.channel());
      entry.put("type", delivery.messageType()).put("message_id", delivery.messageId());
      entry.put("reminder", delivery.reminder());
      if (delivery.reason() != null) {
        entry.put("reason", delivery.reason());
      }
    }
  }

  /**
   * Throws unless the document is a whole incident.
   *
   * @param subject stands in for what the document does not say, as those of format 4 do not
   */
  static Incident read(JsonNode json, Subject subject, boolean markedFalse, Escalation escalation) {
    Map<Milestone, Stamp> reached = new EnumMap<>(Milestone.class);
    for (Milestone milestone : Milestone.values()) {
      JsonNode time = json.path(word(milestone) + "_at");
      if (!time.isMissingNode()) {
        String carer = json.path(word(milestone) + "_carer").textValue();
        reached.put(milestone, new Stamp(Instant.parse(time.asText()), carer));
      }
    }
    IncidentStatus status =
        new IncidentStatus(
            constant(IncidentState.class, json.path("state").asText()),
            constant(Urgency.class, json.path("urgency").asText()),
            json.hasNonNull(VERDICT) ? judgement(json.path(VERDICT).asText()) : null,
            markedFalse,
            reached,
            Report.read(json),
            new IncidentStatus.Rounds(
                json.path("reopenings").asInt(),
                json.path("arrivals").asInt(),
                json.has("reopened_for") ? cause(json.path("reopened_for")) : null));
    List<IncidentEvent> timeline =
        json.path("timeline").valueStream().map(IncidentJson::event).toList();
    return new Incident(
        AlertJson.read(json.path("alert")),
        new Subject(
            subject.name(),
            json.path("location").asText(subject.location()),
            json.path("zone").asInt(subject.zone())),
        status,
        timeline,
        escalation,
        json.path(DAMAGED).textValue());
  }

  private static IncidentEvent event(JsonNode entry) {
    String event = entry.path("event").asText();
    Instant time = Instant.parse(entry.path("time").asText());
    Actor actor = Actor.read(entry);
    if (entry.has("alert")) {
      Alert alert = AlertJson.read(entry.path("alert"));
      return entry.has("by")
          ? new IncidentEvent.Called(alert, actor)
          : new IncidentEvent.Raised(alert);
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
    return switch (event) {
      case VERDICT ->
          new IncidentEvent.Judged(judgement(entry.path(VERDICT).asText()), time, actor);
      case MessageTypes.CANCELLED -> new IncidentEvent.Cancelled(time, actor);
      case MessageTypes.ARRIVED -> new IncidentEvent.Arrived(time, actor);
      case NOTED -> new IncidentEvent.Noted(Report.read(entry), time, actor);
      case REOPENED -> new IncidentEvent.Reopened(cause(entry.path("reason")), time);
      default ->
          new IncidentEvent.Answered(
              constant(IncidentState.class, event), time, actor, Report.read(entry));
    };
  }

  private static ReopenCause cause(JsonNode word) {
    return constant(ReopenCause.class, word.asText());
  }

  static IncidentEvent.Judgement judgement(String verdict) {
    return constant(IncidentEvent.Judgement.class, verdict);
  }

  private static <E extends Enum<E>> E constant(Class<E> type, String word) {
    return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
