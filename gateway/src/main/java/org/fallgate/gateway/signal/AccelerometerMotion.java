package org.fallgate.gateway.signal;

import static org.fallgate.gateway.signal.Resampler.STEP_S;

/** What acceleration alone tells, so it holds with no gyroscope or a faulty one. */
final class AccelerometerMotion {
  private static final double MEAN_S = 0.3;
  private static final double ACTIVITY_S = 0.4;
  private static final double REST_S = 3;
  private static final double DESCENT_S = 0.8;

  private Vector mean = Vector.ZERO;
  private Vector up = Vector.ZERO.unit();
  private double restG = 1;
  private double descentMps;
  private double activityG;
  private long ticks;

  void restart() {
    ticks = 0;
    descentMps = 0;
  }

  void step(Vector accelG) {
    mean = mean.toward(accelG, Math.max(1.0 / ++ticks, STEP_S / MEAN_S));
    up = mean.unit();
    activityG += (accelG.minus(mean).length() - activityG) * STEP_S / ACTIVITY_S;
    double excessG = accelG.length() - restG;
    restG += excessG * STEP_S / REST_S;
    descentMps -= (descentMps / DESCENT_S + excessG * Sample.STANDARD_GRAVITY) * STEP_S;
  }

  Vector up() {
    return up;
  }

  double descentMps() {
    return descentMps;
  }

  double activityG() {
    return activityG;
  }
}
