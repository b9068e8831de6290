package org.fallgate.gateway.clock;

/**
 * A moment on the steady clock, in the form that survives a restart.
 *
 * @param leftMs the time that was left at {@code savedEpochMs}
 */
public record Countdown(long leftMs, long savedEpochMs) {

  public static Countdown until(long steadyMs, Clocks clocks) {
    return new Countdown(steadyMs - clocks.steadyMs(), clocks.wall().millis());
  }

  /** If the wall clock has gone back, the time that the hub was off counts as none. */
  public long steadyMs(Clocks clocks) {
    return clocks.steadyMsAt(savedEpochMs) + leftMs;
  }
}
