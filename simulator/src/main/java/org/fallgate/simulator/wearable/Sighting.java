package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.fallgate.gateway.alert.AlertTypes;

/**
 * An alert as a client saw it.
 *
 * @param t the deciding sample's time in the motion
 * @param endToEndMs from when that sample was taken to when the alert reached the client: packing,
 *     transport, detection and the way back
 * @param estimated the alert's own time did not name a sample of this run, so the newest one sent
 *     before the gateway began on it stands in; a backlog on the way would go unseen
 */
public record Sighting(
    JsonNode alert, boolean synthetic, double t, double endToEndMs, boolean estimated) {

  static Sighting of(JsonNode alert, long arrivedNanos, Wearable wearable) {
    long begunNanos = arrivedNanos - (long) (alert.path("latency_ms").asDouble() * 1e6);
    Double sentT = wearable.newestSentBy(begunNanos);
    double newestT = sentT == null ? 0 : sentT;
    // The alert counts from the first sample that the gateway ever had from this resident.
    double statedT = alert.path("t").asDouble(Double.NaN);
    boolean ours = wearable.keepsTime() && statedT <= newestT + 0.001;
    double t = ours ? statedT : newestT;
    return new Sighting(
        alert, wearable.synthetic(), t, (arrivedNanos - wearable.nanosAt(t)) / 1e6, !ours);
  }

  public String type() {
    return alert.path("type").asText();
  }

  public String resident() {
    return alert.path("resident").asText();
  }

  /** Whether a sample decided this; the health alerts can come from a timer instead. */
  boolean timed() {
    return switch (type()) {
      case AlertTypes.SIGNAL_LOST, AlertTypes.BATTERY_LOW -> false;
      default -> alert.has("t") && !alert.path("unconfirmed").asBoolean();
    };
  }

  /** The alert with what the client measured. */
  public ObjectNode json() {
    ObjectNode json = alert.deepCopy();
    json.put("synthetic", synthetic);
    if (timed()) {
      json.put("end_to_end_ms", Math.round(endToEndMs * 10) / 10.0);
      json.put("end_to_end_estimated", estimated);
    }
    return json;
  }

  /** One line for a person. */
  public String text() {
    StringBuilder line = new StringBuilder();
    line.append(String.format(Locale.ROOT, "%7.2f s  %s  %-12s", t, resident(), type()));
    if (timed()) {
      line.append(
          String.format(
              Locale.ROOT,
              "  %.1f ms in the gateway, %s%.0f ms end to end",
              alert.path("latency_ms").asDouble(),
              estimated ? "about " : "",
              endToEndMs));
    }
    if (alert.has("lead_time_ms")) {
      line.append(", warned ").append(alert.get("lead_time_ms").asLong()).append(" ms ahead");
    }
    if (alert.has("detail")) {
      line.append("  ").append(alert.get("detail").asText());
    }
    return line.append(synthetic ? "  (synthetic)" : "").toString().stripTrailing();
  }
}
