package org.fallgate.gateway.homeassistant;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.ScreenMessage;
import org.fallgate.gateway.situation.Situation;
import org.jspecify.annotations.Nullable;

/** The JSON of a resident's retained MQTT state. */
final class ResidentState {
  /** The values of {@code care}. */
  static final List<String> PHASES =
      List.of("idle", "asking", "calling", "unreachable", "coming", "arrived");

  private static final String SENSORS = "sensors";
  private static final String PUBLISHER = "publisher";

  private ResidentState() {}

  /** {@code publisher} tells this installation from another that has the same hub id. */
  static String write(ResidentFacts facts, long stepsToday, String publisher) {
    CareState care = facts.care();
    Situation situation = Situation.of(facts);
    WearerStatus wearer = facts.wearer();

    CareState.Pause pause = care.pause();
    ObjectNode state = Json.object().put("fall", onOff(care.fall() != null));
    state.put("incident", care.incident()).put("help", onOff(care.help()));
    readings(wearer, state.put("on_floor", onOff(facts.onFloor())));
    state.put("care", phase(care)).put("asking_until", time(care.askingUntil()));
    state.put("unreachable", onOff(care.unreachable()));
    state.put("carer", care.carer()).put("paused", onOff(pause != null));
    state.put("pause_reason", pause == null ? null : pause.reason());
    state.put("paused_until", time(pause == null ? null : pause.until()));
    state.put("situation", Json.word(situation.stage())).set("tone", Json.tree(situation.tone()));
    state.put("headline", situation.headline()).put("watched", onOff(facts.watched()));
    state.put("reminder", ScreenMessage.reminder(facts).orElse("")).put("steps", stepsToday);
    if (facts.sensors().several()) {
      ObjectNode sensors =
          state.put("sensor", facts.sensors().leadName().orElse(null)).putObject(SENSORS);
      facts.sensors().byName().forEach((name, it) -> readings(it, sensors.putObject(name)));
    }
    return Json.write(state.put(PUBLISHER, publisher));
  }

  private static void readings(@Nullable WearerStatus sensor, ObjectNode json) {
    Boolean worn = sensor == null ? null : sensor.worn();
    json.put("connected", onOff(sensor != null && sensor.sending()));
    json.put("battery", sensor == null ? null : sensor.batteryPercent());
    json.put("worn", worn == null ? null : onOff(worn));
  }

  /** The sensors that have entities of their own in a state that was published. */
  static List<String> sensorsIn(String json) {
    JsonNode state = Json.tryRead(json, JsonNode.class).orElse(Json.object());
    return state
        .path(SENSORS)
        .propertyStream()
        .map(Map.Entry::getKey)
        .filter(name -> name.matches("[\\w-]+"))
        .toList();
  }

  private static String phase(CareState care) {
    if (care.askingUntil() != null) {
      return "asking";
    } else if (care.unanswered()) {
      return care.calling() ? "calling" : "unreachable";
    } else if (care.comingSince() != null) {
      return "coming";
    }
    return care.arrived() ? "arrived" : "idle";
  }

  private static String onOff(boolean on) {
    return on ? "ON" : "OFF";
  }

  private static @Nullable String time(@Nullable Instant time) {
    return time == null ? null : Json.time(time);
  }

  static boolean showsIncident(String json) {
    return json.contains("\"fall\":\"ON\"") || json.contains("\"help\":\"ON\"");
  }

  /**
   * Whether this installation may take a state for its own. An earlier release named no publisher,
   * and then an open fall, which may be another hub's, gets the benefit of the doubt.
   */
  static boolean isFrom(String publisher, String json) {
    JsonNode state = Json.tryRead(json, JsonNode.class).orElse(Json.object());
    return state.has(PUBLISHER)
        ? state.path(PUBLISHER).asText().equals(publisher)
        : state.has("fall") && !showsIncident(json);
  }
}
