package org.fallgate.gateway.signal;

import static org.fallgate.gateway.signal.Resampler.STEP_S;

/**
 * Tracks which way is up, and the wearer's speed, in the sensor's own axes. The gyroscope carries
 * gravity along, and the mean of acceleration pulls it back: a body's own accelerations cancel in
 * that mean. Every integral leaks, so that a sensor's offset and scale errors cannot build up.
 */
final class Trajectory {
  private static final double GRAVITY_S = 2.5;
  private static final double GRAVITY_WITHOUT_GYRO_S = 0.4;
  private static final double REST_S = 8;
  private static final double DESCENT_S = 1.5;
  private static final double HORIZONTAL_S = 1;
  private static final double DROP_S = 2;
  // At rest the accelerometer shows gravity alone and every speed is zero.
  private static final double AT_REST_S = 0.25;

  private Vector gravity = Vector.ZERO;
  private Vector up = Vector.ZERO.unit();
  private Vector horizontalG = Vector.ZERO;
  private Vector horizontalMps = Vector.ZERO;
  // What this sensor reads at rest in this posture, which offset and scale errors move away from 1.
  private double restG = 1;
  private double verticalG;
  private double descentMps;
  private double dropM;
  private long ticks;

  /** Forgets the past, and takes gravity afresh from the next points. */
  void restart() {
    ticks = 0;
    horizontalMps = Vector.ZERO;
    descentMps = 0;
    dropM = 0;
  }

  /** Takes gravity from a mean that is known to be good. */
  void reseat(Vector meanAccelG) {
    // While up was far wrong, so was all that was measured along it.
    if (meanAccelG.unit().dot(up) < 0.9) {
      restG = 1;
      descentMps = 0;
      dropM = 0;
    }
    gravity = meanAccelG;
    horizontalMps = Vector.ZERO;
    ticks = Math.min(ticks, 100);
  }

  void step(Vector accelG, Vector rateDps, boolean withGyro, boolean atRest) {
    ticks++;
    double gravitySeconds = atRest ? AT_REST_S : withGyro ? GRAVITY_S : GRAVITY_WITHOUT_GYRO_S;
    gravity =
        gravity
            .afterTurning(rateDps, STEP_S)
            .toward(accelG, Math.max(1.0 / ticks, STEP_S / gravitySeconds));
    up = gravity.unit();
    // With no gyroscope, up lags behind a quick turn, and the lag would read as a plunge.
    double alongG = withGyro ? accelG.dot(up) : accelG.length();
    // A plain mean at first, as if one second at exactly 1 g had gone before.
    double restShare = Math.max(1.0 / (ticks + 100), STEP_S / (atRest ? AT_REST_S : REST_S));
    restG += (alongG - restG) * restShare;
    verticalG = alongG - restG;
    horizontalG = accelG.across(up);

    double gain = Sample.STANDARD_GRAVITY * STEP_S;
    descentMps = descentMps * kept(atRest ? AT_REST_S : DESCENT_S) - verticalG * gain;
    dropM = dropM * kept(DROP_S) + descentMps * STEP_S;
    horizontalMps =
        horizontalMps
            .afterTurning(rateDps, STEP_S)
            .across(up)
            .times(kept(atRest ? AT_REST_S : HORIZONTAL_S))
            .plus(horizontalG.times(gain));
  }

  private static double kept(double leakSeconds) {
    return 1 - STEP_S / leakSeconds;
  }

  Vector up() {
    return up;
  }

  double verticalG() {
    return verticalG;
  }

  Vector horizontalG() {
    return horizontalG;
  }

  double descentMps() {
    return descentMps;
  }

  double horizontalMps() {
    return horizontalMps.length();
  }

  double dropM() {
    return dropM;
  }
}
