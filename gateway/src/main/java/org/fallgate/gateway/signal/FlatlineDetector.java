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
  private double magnitudeSum;
  private double summedSeconds;
  private boolean noGravity;
  private double restSum;
  private double restSeconds;
  private boolean offAtRest;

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
    magnitudeSum += sample.magnitudeG() * seconds;
    summedSeconds += seconds;
    if (summedSeconds >= GRAVITY_SPAN_S) {
      double meanG = magnitudeSum / summedSeconds;
      noGravity = meanG < 0.6 || meanG > 3;
      magnitudeSum = 0;
      summedSeconds = 0;
    }
    if (activityG < AT_REST_G) {
      restSum += sample.magnitudeG() * seconds;
      restSeconds += seconds;
    }
    if (restSeconds >= GRAVITY_SPAN_S) {
      offAtRest = Math.abs(restSum / restSeconds - 1) > MOST_OFFSET_G;
      restSum = 0;
      restSeconds = 0;
    }
  }

  boolean stuck() {
    return accelSameSeconds >= STUCK_S;
  }

  boolean gyroStuck() {
    return gyroSameSeconds >= GYRO_STUCK_WHILE_MOVING_S;
  }

  boolean noGravity() {
    return noGravity || offAtRest;
  }
}
