package org.fallgate.gateway.incident;

import java.time.Clock;
import java.time.Instant;
import java.util.function.LongSupplier;

/** The wall clock, which may jump and only labels things, and the steady one that timers use. */
record Clocks(Clock wall, LongSupplier steady) {
  static final Clocks SYSTEM = new Clocks(Clock.systemUTC(), () -> System.nanoTime() / 1_000_000);

  Instant now() {
    return wall.instant();
  }

  long steadyMs() {
    return steady.getAsLong();
  }
}
