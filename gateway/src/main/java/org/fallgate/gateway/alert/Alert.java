package org.fallgate.gateway.alert;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.io.IOException;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A decision made live. Its JSON is what every stream, channel and actuator shows.
 *
 * @param latencyMs from the arrival of the deciding packet to emission
 * @param leadTimeMs on a warned fall, from the warning's emission to the measured impact
 * @param stale the deciding sample was already old when it arrived, as in an upload of stored
 *     samples; a stale warning must not fire an actuator
 */
@JsonPropertyOrder({"id", "decision"})
public record Alert(
    String id,
    @JsonSerialize(using = NullIfEmpty.class) @JsonSetter(nulls = Nulls.AS_EMPTY) String resident,
    @JsonSetter(nulls = Nulls.FAIL) Instant time,
    @JsonUnwrapped Decision decision,
    @Measured @JsonDeserialize(using = Measured.NanIfAbsent.class) double latencyMs,
    @Measured @Nullable Double leadTimeMs,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean stale,
    @JsonUnwrapped Origin origin) {

  /** The resident of an alert that is about the hub itself; it is written as null. */
  public static final String NO_RESIDENT = "";

  /** An alert that the hub raises itself, with no rule or sample behind it. */
  public static Alert fromHub(String type, String resident, Instant time, String detail) {
    Decision decision = Decision.plain(type, Double.NaN, "hub", "", detail);
    return new Alert(
        UUID.randomUUID().toString(), resident, time, decision, 0, null, false, Origin.HUB);
  }

  /** An alert that the hub raises itself about one sensor. */
  public static Alert fromHub(String type, SensorId sensor, Instant time, String detail) {
    Alert plain = fromHub(type, sensor.resident(), time, detail);
    Origin origin = new Origin(sensor.name(), false, null, 0);
    return new Alert(plain.id, plain.resident, time, plain.decision, 0, null, false, origin);
  }

  /** Before residents had several sensors, an alert named none. */
  public SensorId sensorId() {
    return new SensorId(resident, Objects.requireNonNullElse(origin.sensor(), SensorId.MAIN));
  }

  public String type() {
    return decision.type();
  }

  /** A sentence for people; empty if there is none. */
  public String detail() {
    return Objects.requireNonNullElse(decision.detail(), "");
  }

  public Alert withDetail(String detail) {
    return new Alert(
        id, resident, time, decision.withDetail(detail), latencyMs, leadTimeMs, stale, origin);
  }

  public Alert heardBy(@Nullable String relay) {
    Origin near =
        new Origin(origin.sensor(), origin.sensorNotWorn(), relay, origin.behindSeconds());
    return new Alert(id, resident, time, decision, latencyMs, leadTimeMs, stale, near);
  }

  public Alert at(Instant other) {
    return new Alert(id, resident, other, decision, latencyMs, leadTimeMs, stale, origin);
  }

  static final class NullIfEmpty extends JsonSerializer<String> {
    @Override
    public void serialize(String text, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeString(text.isEmpty() ? null : text);
    }
  }
}
