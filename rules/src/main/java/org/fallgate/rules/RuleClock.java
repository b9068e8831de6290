package org.fallgate.rules;

import com.espertech.esper.runtime.client.EPEventService;

/**
 * One runtime's clock, which follows the samples and never goes back. Esper need hear of it only
 * before an input, or when a timer is due. Owned by the session's thread.
 */
final class RuleClock {
  private static final long UNKNOWN = Long.MIN_VALUE;

  private final EPEventService esper;
  private long ms;
  private long aheadMs;
  private long toldMs;
  private long dueMs = UNKNOWN;

  RuleClock(EPEventService esper) {
    this.esper = esper;
  }

  long ms() {
    return ms;
  }

  /** The same moment in seconds from the first sample. */
  double sampleT() {
    return (ms - aheadMs) / 1000.0;
  }

  void moveTo(double t) {
    long wantedMs = Math.round(t * 1000) + aheadMs;
    // If silence moved the clock on, but the samples were only late, it cannot go back. So it stays
    // that much ahead of them.
    aheadMs += Math.max(0, ms - wantedMs);
    moveToMs(wantedMs);
  }

  void moveToMs(long wantedMs) {
    ms = Math.max(ms, wantedMs);
  }

  /** Lets time pass that the samples' clock knows nothing of. */
  void skip(double seconds) {
    long skippedMs = Math.round(seconds * 1000);
    ms += skippedMs;
    aheadMs += skippedMs;
  }

  void takeOver(RuleClock old) {
    moveToMs(old.ms);
    aheadMs = old.aheadMs;
  }

  /** Whether a window or a pattern has something to do by now, as it may have from the start. */
  boolean timerDue() {
    if (dueMs == UNKNOWN && toldMs > 0) {
      Long next = esper.getNextScheduledTime();
      dueMs = next == null ? Long.MAX_VALUE : next;
    }
    return dueMs <= ms;
  }

  /** Call before any input, since that may set a timer. Throws what a rule's timer throws. */
  void tellEsper() {
    dueMs = UNKNOWN;
    if (ms > toldMs) {
      toldMs = ms;
      esper.advanceTime(ms);
    }
  }
}
