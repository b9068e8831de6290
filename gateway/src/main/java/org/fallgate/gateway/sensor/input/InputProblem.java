package org.fallgate.gateway.sensor.input;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with an input.
 *
 * @param text says what to do as well
 */
record InputProblem(Kind kind, String text) {
  enum Kind {
    /** A broker or a bridge that restarts is back sooner than this. */
    NO_BROKER(Duration.ofMinutes(2)),
    UNAVAILABLE(Duration.ofMinutes(2)),

    /** By then the hub has asked a second time. */
    REFUSED(Duration.ofSeconds(8)),
    MISREAD(Duration.ofSeconds(8)),

    /** A press may well get through. */
    DOUBT(null);

    /** How long it must last for a button to count as dead; null if it never does. */
    final @Nullable Duration deadAfter;

    Kind(@Nullable Duration deadAfter) {
      this.deadAfter = deadAfter;
    }
  }
}
