package org.fallgate.gateway.incident;

/**
 * A moment on the steady clock, in the form that survives a restart.
 *
 * @param leftMs the time that was left at {@code savedEpochMs}
 */
record Countdown(long leftMs, long savedEpochMs) {

  static Countdown until(long steadyMs, Clocks clocks) {
    return new Countdown(steadyMs - clocks.steadyMs(), clocks.wall().millis());
  }

  /** If the wall clock has gone back, the time that the hub was off counts as none. */
  long steadyMs(Clocks clocks) {
    return clocks.steadyMsAt(savedEpochMs) + leftMs;
  }
}
