package org.fallgate.gateway.signal;

import org.fallgate.rules.event.Motion;
import org.jspecify.annotations.Nullable;

/**
 * Puts samples of any rate on the 100 Hz grid. Each point is the mean, over the 10 ms before it, of
 * straight lines between the samples: that interpolates slow sensors and keeps fast ones from
 * aliasing. A point is given as soon as a sample at or after it has come, and never earlier.
 */
final class Resampler {
  static final double STEP_S = 1.0 / Motion.RATE_HZ;

  /** Longer gaps are skipped, because a line across them would be invented motion. */
  static final double MAX_BRIDGED_S = 0.5;

  private static final double ROUNDING_S = 1e-6;

  interface Grid {
    /**
     * @param afterBreak this is the first point, or the first after a gap that was skipped
     */
    void point(long tick, Vector accelG, Vector rateDps, boolean afterBreak);
  }

  private final Grid grid;
  private @Nullable Sample previous;
  private long nextTick;
  private boolean afterBreak;
  private Vector accelSum = Vector.ZERO;
  private Vector rateSum = Vector.ZERO;
  private double summedSeconds;

  Resampler(Grid grid) {
    this.grid = grid;
  }

  /** Takes samples whose times increase. */
  void accept(Sample sample) {
    Sample from = previous;
    previous = sample;
    if (from == null || sample.t() - from.t() > MAX_BRIDGED_S) {
      nextTick = Math.max(nextTick, (long) Math.floor((sample.t() + ROUNDING_S) / STEP_S) + 1);
      afterBreak = true;
      clear();
      return;
    }
    double start = from.t();
    while (nextTick * STEP_S <= sample.t() + ROUNDING_S) {
      double end = Math.min(nextTick * STEP_S, sample.t());
      add(from, sample, start, end);
      double scale = 1 / summedSeconds;
      grid.point(nextTick++, accelSum.times(scale), rateSum.times(scale), afterBreak);
      afterBreak = false;
      clear();
      start = end;
    }
    if (sample.t() > start) {
      add(from, sample, start, sample.t());
    }
  }

  private void add(Sample from, Sample to, double start, double end) {
    double seconds = Math.max(end - start, 1e-9);
    double share = ((start + end) / 2 - from.t()) / (to.t() - from.t());
    Vector accel = Vector.accelerationOf(from).toward(Vector.accelerationOf(to), share);
    Vector rate = Vector.rotationOf(from).toward(Vector.rotationOf(to), share);
    accelSum = accelSum.plus(accel.times(seconds));
    rateSum = rateSum.plus(rate.times(seconds));
    summedSeconds += seconds;
  }

  private void clear() {
    accelSum = Vector.ZERO;
    rateSum = Vector.ZERO;
    summedSeconds = 0;
  }
}
