package org.fallgate.gateway.sensor.codec;

import java.util.Arrays;

/**
 * Measures how many of our seconds pass per tick of a device, a tick being one second of its clock
 * or one sample. Delay only ever adds to an arrival time, so the promptest arrival of each second
 * is kept; the slopes between those are trimmed of the ones that a stall or a loss has spoiled.
 */
final class RateEstimator {
  private static final double WINDOW_SECONDS = 1;
  private static final int MIN_SLOPES = 3;
  private static final int SETTLED_SLOPES = 9;
  private static final double MAX_SPREAD = 0.1;
  private static final double RATE_CHANGE = 0.3;

  private record Point(double ticks, double seconds) {}

  private record Summary(double mean, boolean agreed) {}

  private static final Point NONE = new Point(Double.NaN, Double.NaN);

  private final double[] slopes = new double[31];
  private int slopeCount;
  private Point windowStart = NONE;
  private Point promptest = NONE;
  private Point previous = NONE;
  private double guide = Double.NaN;
  private double secondsPerTick = Double.NaN;

  /** Not a number until enough has been seen. */
  double secondsPerTick() {
    return secondsPerTick;
  }

  /** Ticks before and after this call are unrelated. What was measured is kept. */
  void interrupt() {
    windowStart = NONE;
    promptest = NONE;
    previous = NONE;
  }

  void observe(double ticks, double seconds) {
    if (windowStart == NONE) {
      windowStart = new Point(ticks, seconds);
    } else if (seconds - windowStart.seconds >= WINDOW_SECONDS) {
      Point end = new Point(ticks, seconds);
      if (previous != NONE && promptest.ticks > previous.ticks) {
        add(slope(previous, promptest));
      }
      guide = Double.isNaN(secondsPerTick) ? slope(windowStart, end) : secondsPerTick;
      previous = promptest;
      promptest = NONE;
      windowStart = end;
    }
    double expected =
        Double.isNaN(guide) ? (seconds - windowStart.seconds) / (ticks - windowStart.ticks) : guide;
    // Written so that the first arrival of a window, compared with NaN, is kept.
    if (!(seconds - promptest.seconds > expected * (ticks - promptest.ticks))) {
      promptest = new Point(ticks, seconds);
    }
  }

  private void add(double slope) {
    System.arraycopy(slopes, 0, slopes, 1, slopes.length - 1);
    slopes[0] = slope;
    slopeCount = Math.min(slopeCount + 1, slopes.length);
    if (slopeCount > MIN_SLOPES) {
      Summary latest = summarise(MIN_SLOPES);
      // The device has changed its rate, so what came before no longer counts.
      if (latest.agreed && Math.abs(latest.mean / secondsPerTick - 1) > RATE_CHANGE) {
        slopeCount = MIN_SLOPES;
      }
    }
    Summary all = summarise(slopeCount);
    if (slopeCount >= (all.agreed ? MIN_SLOPES : SETTLED_SLOPES)) {
      secondsPerTick = all.mean;
    }
  }

  /** Of the newest slopes, without the highest and lowest quarters. */
  private Summary summarise(int count) {
    double[] sorted = Arrays.copyOf(slopes, count);
    Arrays.sort(sorted);
    int from = count / 4;
    int to = count - from;
    double mean = Arrays.stream(sorted, from, to).sum() / (to - from);
    return new Summary(mean, sorted[to - 1] - sorted[from] <= MAX_SPREAD * mean);
  }

  private static double slope(Point from, Point to) {
    return (to.seconds - from.seconds) / (to.ticks - from.ticks);
  }
}
