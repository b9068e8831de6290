package org.fallgate.gateway.clock;

import java.time.Clock;
import java.time.Instant;
import java.util.function.LongSupplier;

/** The wall clock, which may jump and only labels things, and the steady one that timers use. */
public record Clocks(Clock wall, LongSupplier steady) {
  public static final Clocks SYSTEM =
      new Clocks(Clock.systemUTC(), () -> System.nanoTime() / 1_000_000);

  public Instant now() {
    return wall.instant();
  }

  public long steadyMs() {
    return steady.getAsLong();
  }

  public long epochMsAt(long steadyMs) {
    return wall.millis() - (steadyMs() - steadyMs);
  }

  /** For a moment from before a restart. If the wall clock has gone back past it, that is now. */
  public long steadyMsAt(long epochMs) {
    return steadyMs() - Math.max(0, wall.millis() - epochMs);
  }
}
