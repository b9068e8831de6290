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
  private static final int MAX_COUNT = 1000;
  // A limp makes two steps in a row differ, but a stride lasts about as long as the one before.
  private static final double UNEVEN_SHARE = 0.3;
  private static final int MAX_EVEN_STEPS = 12;

  private Vector posture = Vector.ZERO.unit();
  private double bounceG;
  private boolean risen;
  private int sinceStepTicks;
  private double swingDegrees;
  private double meanSwingDegrees;
  private int count;
  // The ticks that the last three steps took, newest first.
  private final int[] stepTicks = new int[3];
  private int evenSteps;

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
    if (count == 0 || posture.degreesTo(up) > MAX_SWAY_DEGREES) {
      count = 0;
      posture = up;
    }
    timeStep(sinceStepTicks);
    sinceStepTicks = 0;
    meanSwingDegrees =
        count == 0 ? 0 : meanSwingDegrees + (swingDegrees - meanSwingDegrees) / Math.min(count, 5);
    swingDegrees = 0;
    count = Math.min(count + 1, MAX_COUNT);
    posture = posture.toward(up, 0.2).unit();
  }

  private void timeStep(int ticks) {
    double stride = ticks + stepTicks[0];
    double before = stepTicks[1] + stepTicks[2];
    boolean even = Math.abs(stride - before) < UNEVEN_SHARE * Math.min(stride, before);
    // The first two strides have nothing to be compared with.
    evenSteps = count <= stepTicks.length ? count + 1 : evenSteps + (even ? 1 : -3);
    evenSteps = Math.max(0, Math.min(evenSteps, MAX_EVEN_STEPS));
    System.arraycopy(stepTicks, 0, stepTicks, 1, stepTicks.length - 1);
    stepTicks[0] = ticks;
  }

  /** How many of the counted footfalls kept an even pace, less three for each that did not. */
  int evenSteps() {
    return Math.min(evenSteps, count);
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
}
