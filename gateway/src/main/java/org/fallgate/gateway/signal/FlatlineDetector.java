package org.fallgate.gateway.signal;

import org.jspecify.annotations.Nullable;

/** Notices readings that no working sensor gives: no noise at all, or not 1 g. */
final class FlatlineDetector {
  private static final double STUCK_S = 10;
  private static final double GYRO_STUCK_WHILE_MOVING_S = 2;
  private static final double MOVING_G = 0.1;
  private static final double GRAVITY_SPAN_S = 10;
  private static final double AT_REST_G = 0.04;

  /** Far beyond a lift, and beyond the offset of a sound but cheap sensor. */
  private static final double MOST_OFFSET_G = 0.35;

  private @Nullable Sample previous;
  private double accelSameSeconds;
  private double gyroSameSeconds;
  private final MeanMagnitude overall = new MeanMagnitude();
  private final MeanMagnitude atRest = new MeanMagnitude();

  /** The mean of the last whole span; 1 g until there has been one. */
  private static final class MeanMagnitude {
    private double meanG = 1;
    private double sum;
    private double summedSeconds;

    void add(double magnitudeG, double seconds) {
      sum += magnitudeG * seconds;
      summedSeconds += seconds;
      if (summedSeconds >= GRAVITY_SPAN_S) {
        meanG = sum / summedSeconds;
        sum = 0;
        summedSeconds = 0;
      }
    }
  }

  void accept(Sample sample, double activityG) {
    Sample last = previous;
    previous = sample;
    if (last == null) {
      return;
    }
    double seconds = Math.min(sample.t() - last.t(), Resampler.MAX_BRIDGED_S);
    boolean accelSame =
        sample.ax() == last.ax() && sample.ay() == last.ay() && sample.az() == last.az();
    accelSameSeconds = accelSame ? accelSameSeconds + seconds : 0;
    boolean gyroSame =
        sample.gx() == last.gx() && sample.gy() == last.gy() && sample.gz() == last.gz();
    // Some sensors report exactly zero at rest, so only time spent moving counts.
    if (!gyroSame || !sample.hasGyro()) {
      gyroSameSeconds = 0;
    } else if (activityG > MOVING_G) {
      gyroSameSeconds += seconds;
    }
    overall.add(sample.magnitudeG(), seconds);
    if (activityG < AT_REST_G) {
      atRest.add(sample.magnitudeG(), seconds);
    }
  }

  boolean stuck() {
    return accelSameSeconds >= STUCK_S;
  }

  boolean gyroStuck() {
    return gyroSameSeconds >= GYRO_STUCK_WHILE_MOVING_S;
  }

  boolean noGravity() {
    return overall.meanG < 0.6 || overall.meanG > 3 || Math.abs(atRest.meanG - 1) > MOST_OFFSET_G;
  }
}
