package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apiguardian.api.API;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.Decision;
import org.jspecify.annotations.Nullable;

/** The live alert as every stream, channel and actuator shows it. */
public final class AlertJson {
  /** The resident of an alert that is about the hub itself; it is written as null. */
  public static final String NO_RESIDENT = "";

  private static final String HUB_RULE = "hub";

  private AlertJson() {}

  /** An alert that the hub raises itself, with no rule or sample behind it. */
  public static Alert hubAlert(String type, String resident, Instant time, String detail) {
    Decision decision = Decision.plain(type, Double.NaN, HUB_RULE, "", detail);
    return new Alert(UUID.randomUUID().toString(), resident, time, decision, 0, null, false);
  }

  public static ObjectNode of(Alert alert) {
    Decision decision = alert.decision();
    ObjectNode json = Json.object();
    json.put("id", alert.id());
    json.put("type", alert.type());
    json.put("resident", alert.resident().equals(NO_RESIDENT) ? null : alert.resident());
    json.put("time", time(alert.time()));
    json.put("rule", decision.rule());
    put(json, "latency_ms", alert.latencyMs());
    put(json, "lead_time_ms", alert.leadTimeMs());
    put(json, "model", decision.model());
    put(json, "confidence", decision.confidence());
    put(json, "t", decision.t());
    put(json, "impact_t", decision.impactT());
    put(json, "warning_t", decision.warningT());
    put(json, "rules_version", decision.rulesVersion());
    put(json, "model_version", decision.modelVersion());
    put(json, "detail", decision.detail());
    flag(json, "unconfirmed", decision.unconfirmed());
    flag(json, "degraded", decision.degraded());
    flag(json, "stale", alert.stale());
    return json;
  }

  /** The inverse of {@link #of}. Throws if the alert has no time. */
  @API(status = API.Status.INTERNAL)
  public static Alert read(JsonNode json) {
    Decision decision =
        new Decision(
            json.path("type").asText(),
            json.path("t").asDouble(Double.NaN),
            json.path("rule").asText(),
            json.path("rules_version").asText(),
            json.path("model").textValue(),
            json.path("model_version").textValue(),
            number(json, "confidence"),
            number(json, "impact_t"),
            number(json, "warning_t"),
            json.path("unconfirmed").asBoolean(),
            json.path("degraded").asBoolean(),
            json.path("detail").textValue());
    return new Alert(
        json.path("id").asText(),
        json.path("resident").asText(NO_RESIDENT),
        Instant.parse(json.path("time").asText()),
        decision,
        json.path("latency_ms").asDouble(Double.NaN),
        number(json, "lead_time_ms"),
        json.path("stale").asBoolean());
  }

  private static @Nullable Double number(JsonNode json, String name) {
    return json.path(name).isNumber() ? Double.valueOf(json.path(name).asDouble()) : null;
  }

  /** ISO 8601 to the millisecond, since some readers refuse nine decimals. */
  public static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS).toString();
  }

  private static void put(ObjectNode json, String name, @Nullable Double value) {
    if (value != null && Double.isFinite(value)) {
      json.put(name, Math.round(value * 1e4) / 1e4);
    }
  }

  /** Leaves out a text that is null or empty. */
  @API(status = API.Status.INTERNAL)
  public static void put(ObjectNode json, String name, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      json.put(name, value);
    }
  }

  private static void flag(ObjectNode json, String name, boolean set) {
    if (set) {
      json.put(name, true);
    }
  }
}
