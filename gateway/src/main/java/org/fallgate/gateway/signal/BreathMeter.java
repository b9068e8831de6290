package org.fallgate.gateway.signal;

/**
 * Measures slow tilting, at the pace of breathing, against the sensor's own noise. A noisy sensor
 * on a table wavers as far as a good one on a sleeper, so no amount in degrees tells them apart.
 * But noise is as strong at every pace, and breathing is not.
 */
final class BreathMeter {
  private static final int BLOCK_TICKS = 30;
  private static final double BLOCK_S = BLOCK_TICKS * Resampler.STEP_S;

  /** With the blocks' own mean, this passes about 4 to 45 breaths a minute. */
  private static final double POSTURE_S = 3;

  /** A minute. A fading mean would take many minutes to forget being set down. */
  private static final int WINDOW_BLOCKS = 200;

  /** The power of white noise in the slow band, for each unit of it in the quick one. */
  private static final double WHITE_NOISE_SHARE = 0.142;

  /** About a hundredth of a degree, which keeps a sensor with no noise from seeming alive. */
  private static final double LEAST_NOISE_G = 2e-4;

  private final float[] slowPower = new float[WINDOW_BLOCKS];
  private final float[] quickPower = new float[WINDOW_BLOCKS];
  private Vector sum = Vector.ZERO;
  private Vector last = Vector.ZERO;
  private Vector beforeLast = Vector.ZERO;
  private Vector posture = Vector.ZERO;
  private boolean started;
  private int ticks;
  private int next;
  private double ratio;

  /** Keeps a change of posture across a gap from counting. */
  void restart() {
    started = false;
    sum = Vector.ZERO;
    ticks = 0;
  }

  void step(Vector accelG) {
    sum = sum.plus(accelG);
    if (++ticks == BLOCK_TICKS) {
      block(sum.times(1.0 / BLOCK_TICKS));
      sum = Vector.ZERO;
      ticks = 0;
    }
  }

  private void block(Vector mean) {
    if (!started) {
      started = true;
      posture = mean;
      last = mean;
      beforeLast = mean;
    }
    posture = posture.toward(mean, BLOCK_S / POSTURE_S);
    slowPower[next] = tiltPower(mean.minus(posture));
    quickPower[next] = tiltPower(mean.minus(last.times(2)).plus(beforeLast));
    next = (next + 1) % WINDOW_BLOCKS;
    beforeLast = last;
    last = mean;
    double noise = WHITE_NOISE_SHARE * mean(quickPower) + LEAST_NOISE_G * LEAST_NOISE_G;
    ratio = Math.sqrt(mean(slowPower) / noise);
  }

  private float tiltPower(Vector changeG) {
    Vector tilt = changeG.across(posture.unit());
    return (float) tilt.dot(tilt);
  }

  private static double mean(float[] values) {
    double total = 0;
    for (float value : values) {
      total += value;
    }
    return total / values.length;
  }

  /** About 1 for noise alone. */
  double ratio() {
    return ratio;
  }
}
