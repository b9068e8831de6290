package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Locale;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Urgency;
import org.fallgate.gateway.detection.AlertTypes;

/**
 * A fall or near-fall and all that followed. It is kept as the JSON document that the database
 * stores and the API shows, so the two cannot drift apart. Owned by the incident thread.
 */
final class Incident {
  static final String OPEN = "open";
  static final String ACKNOWLEDGED = "acknowledged";
  static final String RESOLVED = "resolved";

  /** Reminders for a fall that nobody answers would otherwise grow the timeline for ever. */
  private static final int MAX_TIMELINE = 200;

  private static final int KEPT_AT_START = 100;

  private final ObjectNode json;
  private final Escalation escalation;

  Incident(ObjectNode json, Escalation escalation) {
    this.json = json;
    this.escalation = escalation;
  }

  /** It takes the id of the alert that opens it, so either names it. */
  static Incident of(ObjectNode alert, Escalation escalation) {
    boolean nearFall = alert.path("type").asText().equals(AlertTypes.NEAR_FALL);
    ObjectNode json = Json.object();
    json.set("id", alert.get("id"));
    json.put("type", nearFall ? AlertTypes.NEAR_FALL : AlertTypes.FALL);
    json.set("resident", alert.get("resident"));
    json.set("time", alert.get("time"));
    json.put("state", nearFall ? RESOLVED : OPEN).putNull("verdict");
    Incident incident = new Incident(json, escalation);
    incident.urgency(nearFall ? Urgency.LOW : Urgency.HIGH);
    json.set("alert", alert);
    return incident;
  }

  /** Throws unless the document is a whole incident of this id. */
  static Incident read(String id, String document, Escalation escalation) {
    Incident incident = new Incident(Json.read(document, ObjectNode.class), escalation);
    incident.time();
    incident.urgency();
    incident.json.withArrayProperty("timeline");
    Instant.parse(incident.alert().path("time").asText());
    if (!incident.id().equals(id) || !Incidents.STATES.contains(incident.state())) {
      throw new IllegalArgumentException("not incident " + id);
    }
    return incident;
  }

  /** Stands in for an incident whose document cannot be read, and keeps that text. */
  static Incident rebuilt(
      ObjectNode alert, String state, boolean markedFalse, String damaged, Escalation escalation) {
    Incident incident = of(alert, escalation);
    incident.note(alert);
    incident.json.put("state", Incidents.STATES.contains(state) ? state : OPEN);
    incident.json.put("verdict", markedFalse ? Incidents.FALSE : null);
    incident.json.put("damaged_document", damaged);
    return incident;
  }

  String id() {
    return json.path("id").asText();
  }

  String type() {
    return json.path("type").asText();
  }

  String resident() {
    return json.path("resident").asText();
  }

  Instant time() {
    return Instant.parse(json.path("time").asText());
  }

  ObjectNode alert() {
    return json.withObjectProperty("alert");
  }

  String state() {
    return json.path("state").asText();
  }

  boolean is(String state) {
    return state().equals(state);
  }

  Urgency urgency() {
    return Urgency.valueOf(json.path("urgency").asText().toUpperCase(Locale.ROOT));
  }

  void urgency(Urgency urgency) {
    json.put("urgency", urgency.name().toLowerCase(Locale.ROOT));
  }

  boolean markedFalse() {
    return json.path("verdict").asText().equals(Incidents.FALSE);
  }

  Escalation escalation() {
    return escalation;
  }

  void enter(String state, Instant time, String by) {
    json.put("state", state).put(state + "_at", AlertJson.time(time));
    note(state, time).put("by", by);
  }

  void judge(String verdict, Instant time, String by) {
    json.put("verdict", verdict);
    note("verdict", time).put("verdict", verdict).put("by", by);
  }

  void note(ObjectNode alert) {
    note(alert.path("type").asText(), Instant.parse(alert.path("time").asText()))
        .set("alert", alert);
  }

  /** Adds to the timeline, and returns the entry for details to be put in. */
  ObjectNode note(String event, Instant time) {
    ArrayNode timeline = json.withArrayProperty("timeline");
    if (timeline.size() >= MAX_TIMELINE) {
      int routine = KEPT_AT_START;
      while (routine < timeline.size() && !timeline.get(routine).has("channel")) {
        routine++;
      }
      timeline.remove(routine < timeline.size() ? routine : KEPT_AT_START);
    }
    return timeline.addObject().put("time", AlertJson.time(time)).put("event", event);
  }

  Incidents.Unresolved summary(long steadyMs) {
    return new Incidents.Unresolved(
        id(),
        resident(),
        state(),
        json.path("urgency").asText(),
        json.path("time").asText(),
        escalation.elapsedMs(steadyMs) / 1000);
  }

  JsonNode stored() {
    return json;
  }

  /** A copy that another thread may keep. */
  ObjectNode view(String residentName, boolean withTimeline) {
    ObjectNode view = Json.object();
    json.properties().stream()
        .filter(field -> withTimeline || !field.getKey().equals("timeline"))
        .forEach(field -> view.set(field.getKey(), field.getValue().deepCopy()));
    return view.put("resident_name", residentName);
  }
}
