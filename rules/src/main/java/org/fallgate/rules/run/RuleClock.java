package org.fallgate.rules.run;

/** One runtime's clock, which follows the samples and never goes back. Session's thread only. */
public final class RuleClock {
  private long ms;
  private long aheadMs;

  public long ms() {
    return ms;
  }

  /** The same moment in seconds from the first sample. */
  public double sampleT() {
    return (ms - aheadMs) / 1000.0;
  }

  public void moveTo(double t) {
    long wantedMs = Math.round(t * 1000) + aheadMs;
    // If silence moved the clock on, but the samples were only late, it cannot go back. So it stays
    // that much ahead of them.
    aheadMs += Math.max(0, ms - wantedMs);
    moveToMs(wantedMs);
  }

  public void moveToMs(long wantedMs) {
    ms = Math.max(ms, wantedMs);
  }

  /** Lets time pass that the samples' clock knows nothing of. */
  public void skip(double seconds) {
    long skippedMs = Math.round(seconds * 1000);
    ms += skippedMs;
    aheadMs += skippedMs;
  }

  public void takeOver(RuleClock old) {
    moveToMs(old.ms);
    aheadMs = old.aheadMs;
  }
}
