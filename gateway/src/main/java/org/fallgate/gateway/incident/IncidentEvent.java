package org.fallgate.gateway.incident;

import java.time.Instant;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.ReopenCause;
import org.jspecify.annotations.Nullable;

/** Something that happens to an incident. Those that it accepts make up its timeline. */
sealed interface IncidentEvent {
  Instant time();

  /** Detection raised an alert that belongs to the incident. */
  record Raised(Alert alert) implements IncidentEvent {
    @Override
    public Instant time() {
      return alert.time();
    }
  }

  /** The resident called for help. */
  record Called(Alert alert, Actor actor) implements IncidentEvent {
    @Override
    public Instant time() {
      return alert.time();
    }
  }

  /** The resident said that they are all right. */
  record Cancelled(Instant time, Actor actor) implements IncidentEvent {}

  /** Someone said that they are coming, or closed it. */
  record Answered(IncidentState state, Instant time, Actor actor, Report report)
      implements IncidentEvent {}

  /** Someone is with the resident. */
  record Arrived(Instant time, Actor actor) implements IncidentEvent {}

  /** A carer added to the report of a closed incident. */
  record Noted(Report report, Instant time, Actor actor) implements IncidentEvent {}

  /** A carer said whether it really happened. */
  record Judged(Judgement judgement, Instant time, Actor actor) implements IncidentEvent {}

  record Reopened(ReopenCause cause, Instant time) implements IncidentEvent {}

  /** What became of one message about it. */
  record Delivery(
      Result result,
      Instant time,
      String channel,
      String messageType,
      String messageId,
      boolean reminder,
      @Nullable String reason)
      implements IncidentEvent {

    static Delivery of(Result result, Instant time, Message message, @Nullable String reason) {
      return new Delivery(
          result,
          time,
          message.channel(),
          message.type(),
          message.id(),
          message.reminder(),
          reason);
    }
  }

  /** The API calls it the verdict. */
  enum Judgement {
    REAL,
    FALSE,
    /** It was staged or simulated. */
    TEST
  }

  /** Named as in the timeline. */
  enum Result {
    DELIVERED,
    DELIVERY_DELAYED,
    DELIVERY_FAILED
  }
}
