package org.fallgate.gateway.incident;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.jspecify.annotations.Nullable;

/**
 * Something that happens to an incident. Those that it accepts make up its timeline, where {@code
 * event} names each.
 */
@JsonPropertyOrder({"time", "event"})
public sealed interface IncidentEvent {
  @JsonProperty
  Instant time();

  /**
   * An alert's type is its {@code event}, and a site's rules make up types, so fields come first.
   */
  @JsonCreator
  static IncidentEvent read(JsonNode entry) {
    if (entry.has("alert")) {
      return entry.has("by")
          ? Json.convert(entry, Called.class)
          : Json.convert(entry, Raised.class);
    }
    Class<? extends IncidentEvent> type =
        switch (entry.path("event").asText()) {
          case AlertTypes.CANCELLED -> Cancelled.class;
          case AlertTypes.ARRIVED -> Arrived.class;
          case "noted" -> Noted.class;
          case "verdict" -> Judged.class;
          case "reopened" -> Reopened.class;
          default -> entry.has("channel") ? Delivery.class : Answered.class;
        };
    return Json.convert(entry, type);
  }

  /** Detection raised an alert that belongs to the incident. */
  record Raised(Alert alert) implements IncidentEvent {
    @Override
    public Instant time() {
      return alert.time();
    }

    @JsonProperty
    String event() {
      return alert.type();
    }
  }

  /** The resident called for help. */
  record Called(Alert alert, @JsonUnwrapped Actor actor) implements IncidentEvent {
    @Override
    public Instant time() {
      return alert.time();
    }

    @JsonProperty
    String event() {
      return AlertTypes.HELP;
    }
  }

  /** The resident said that they are all right. */
  record Cancelled(Instant time, @JsonUnwrapped Actor actor) implements IncidentEvent {
    @JsonProperty
    String event() {
      return AlertTypes.CANCELLED;
    }
  }

  /** Someone said that they are coming, or closed it. */
  record Answered(
      @JsonProperty("event") IncidentState state,
      Instant time,
      @JsonUnwrapped Actor actor,
      @JsonUnwrapped Resolution resolution)
      implements IncidentEvent {}

  /** Someone is with the resident. */
  record Arrived(Instant time, @JsonUnwrapped Actor actor) implements IncidentEvent {
    @JsonProperty
    String event() {
      return AlertTypes.ARRIVED;
    }
  }

  /** A carer changed the outcome or note of a closed incident. */
  record Noted(@JsonUnwrapped Resolution resolution, Instant time, @JsonUnwrapped Actor actor)
      implements IncidentEvent {
    @JsonProperty
    String event() {
      return "noted";
    }
  }

  /** A carer said whether it really happened. */
  record Judged(
      @JsonProperty("verdict") Judgement judgement, Instant time, @JsonUnwrapped Actor actor)
      implements IncidentEvent {
    @JsonProperty
    String event() {
      return "verdict";
    }
  }

  record Reopened(@JsonProperty("reason") ReopenCause cause, Instant time)
      implements IncidentEvent {
    @JsonProperty
    String event() {
      return "reopened";
    }
  }

  /** What became of one message about it. */
  record Delivery(
      @JsonProperty("event") Result result,
      Instant time,
      String channel,
      @JsonProperty("type") String messageType,
      String messageId,
      boolean reminder,
      @Nullable String reason)
      implements IncidentEvent {}

  /** Named as in the timeline. */
  enum Result {
    DELIVERED,
    DELIVERY_DELAYED,
    DELIVERY_FAILED
  }
}
