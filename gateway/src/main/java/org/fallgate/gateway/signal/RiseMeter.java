package org.fallgate.gateway.signal;

import static org.fallgate.gateway.signal.Resampler.STEP_S;

/**
 * Measures the height that one brisk movement gains, such as standing up. The speeds just before
 * and after the movement are taken to be zero, which cancels a steady error in the acceleration.
 * Over longer times, and across a blow, a sensor's errors swamp any height.
 */
final class RiseMeter {
  private static final int MOVEMENT_TICKS = 120;
  private static final int REST_TICKS = 60;
  // Without it, the ripple of someone who shifts about would be magnified into a rise.
  private static final double SMOOTH_S = 0.15;
  private static final int SPAN_TICKS = MOVEMENT_TICKS + 2 * REST_TICKS;

  // The integrals drift, but only differences within the span are used.
  private final double[] heightsM = new double[SPAN_TICKS + 1];
  private double speedMps;
  private double smoothMps;
  private double heightM;
  private long ticks;

  void restart() {
    ticks = 0;
    speedMps = 0;
    smoothMps = 0;
    heightM = 0;
  }

  void step(double verticalG) {
    speedMps += verticalG * Sample.STANDARD_GRAVITY * STEP_S;
    smoothMps += (speedMps - smoothMps) * STEP_S / SMOOTH_S;
    heightM += smoothMps * STEP_S;
    heightsM[(int) (ticks++ % heightsM.length)] = heightM;
  }

  /** Zero until the whole span has been seen without a break. */
  double riseM() {
    if (ticks <= SPAN_TICKS) {
      return 0;
    }
    double startM = ago(REST_TICKS + MOVEMENT_TICKS);
    double endM = ago(REST_TICKS);
    double driftM = (startM - ago(SPAN_TICKS)) + (ago(0) - endM);
    return endM - startM - driftM * MOVEMENT_TICKS / (2 * REST_TICKS);
  }

  private double ago(int age) {
    return heightsM[(int) ((ticks - 1 - age) % heightsM.length)];
  }
}
