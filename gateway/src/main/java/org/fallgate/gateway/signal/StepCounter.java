package org.fallgate.gateway.signal;

import static org.fallgate.gateway.signal.Resampler.STEP_S;

/** Counts regular footfalls that are taken in one posture. */
final class StepCounter {
  private static final double STEP_G = 0.045;
  private static final int MIN_STEP_TICKS = 25;
  private static final int MAX_STEP_TICKS = 130;
  private static final double MAX_SWAY_DEGREES = 20;
  // A trunk that walks tips a few degrees between two footfalls. One that rocks tips far.
  private static final double ROCKING_DEGREES = 15;
  // A thigh swings as far as a rocking trunk, but faster.
  private static final int SLOW_STEP_TICKS = 75;
  private static final int MAX_COUNT = 1000;

  private Vector posture = Vector.ZERO.unit();
  private double bounceG;
  private boolean risen;
  private int sinceStepTicks;
  private double swingDegrees;
  private double meanSwingDegrees;
  private double meanStepTicks;
  private int count;

  /** Takes one grid point; true if it is a footfall. */
  boolean step(double verticalG, Vector up) {
    bounceG += (verticalG - bounceG) * STEP_S / 0.06;
    sinceStepTicks = Math.min(sinceStepTicks + 1, MAX_STEP_TICKS);
    if (sinceStepTicks == MAX_STEP_TICKS) {
      count = 0;
    }
    if (count > 0) {
      swingDegrees = Math.max(swingDegrees, up.degreesTo(posture));
    }
    if (bounceG < -STEP_G / 2) {
      risen = false;
    } else if (!risen && bounceG > STEP_G && sinceStepTicks >= MIN_STEP_TICKS) {
      risen = true;
      footfall(up);
      return true;
    }
    return false;
  }

  private void footfall(Vector up) {
    meanStepTicks += (sinceStepTicks - meanStepTicks) / Math.max(1, Math.min(count, 5));
    sinceStepTicks = 0;
    if (count == 0 || posture.degreesTo(up) > MAX_SWAY_DEGREES) {
      count = 0;
      posture = up;
    }
    meanSwingDegrees =
        count == 0 ? 0 : meanSwingDegrees + (swingDegrees - meanSwingDegrees) / Math.min(count, 5);
    swingDegrees = 0;
    count = Math.min(count + 1, MAX_COUNT);
    posture = posture.toward(up, 0.2).unit();
  }

  /** Starts the count afresh. */
  void forget() {
    count = 0;
  }

  /** How many footfalls there have been without a pause or a change of posture. */
  int count() {
    return count;
  }

  /** Which way was up during them. */
  Vector posture() {
    return posture;
  }

  boolean rocking() {
    return meanSwingDegrees > ROCKING_DEGREES;
  }

  boolean rockingSlowly() {
    return rocking() && meanStepTicks > SLOW_STEP_TICKS;
  }
}
