package org.fallgate.gateway.clock;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import org.fallgate.gateway.Json;

/**
 * The wall clock has been set. The times that it gave before, from {@code from} to {@code to}, were
 * wrong by this much.
 */
public record ClockStep(Instant from, Instant to, Duration by) {
  /** A smaller step is not worth correcting. */
  public static final Duration SMALLEST = Duration.ofMinutes(1);

  /** A time that the old clock cannot have given stays as it is. */
  public Instant corrected(Instant time) {
    Duration slack = SMALLEST.dividedBy(2);
    return time.isBefore(from.minus(slack)) || time.isAfter(to.plus(slack)) ? time : time.plus(by);
  }

  /** Corrects a field that holds an ISO 8601 time, if the node has it. */
  public void correct(JsonNode json, String field) {
    if (json instanceof ObjectNode object && json.hasNonNull(field)) {
      object.put(field, Json.time(corrected(Instant.parse(json.path(field).asText()))));
    }
  }
}
