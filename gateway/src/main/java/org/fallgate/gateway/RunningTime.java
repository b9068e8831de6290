package org.fallgate.gateway;

import java.util.concurrent.locks.LockSupport;

/**
 * A steady clock that stands still while the process does, as under SIGSTOP, a debugger or a
 * suspended virtual machine. Measured by it, a part that has made no progress had the chance to.
 * Safe for any thread.
 */
public final class RunningTime {
  private static final long LOOK_NANOS = 250_000_000;
  private static final long LONGEST_STEP_NANOS = 4 * LOOK_NANOS;

  private static long lookedNanos = System.nanoTime();
  private static long runningNanos;

  static {
    // A thread of its own, so that the clock goes on when every other thread is stuck.
    Daemons.thread("running-time", RunningTime::keepLooking).start();
  }

  private RunningTime() {}

  /** Like {@link System#nanoTime}, only differences have a meaning. */
  public static synchronized long nanos() {
    long now = System.nanoTime();
    runningNanos += Math.min(now - lookedNanos, LONGEST_STEP_NANOS);
    lookedNanos = now;
    return runningNanos;
  }

  private static void keepLooking() {
    while (true) {
      LockSupport.parkNanos(LOOK_NANOS);
      nanos();
    }
  }
}
