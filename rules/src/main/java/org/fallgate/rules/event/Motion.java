package org.fallgate.rules.event;

/**
 * The wearer's movement at one point of the 100 Hz grid. Esper reads it through the getters, which
 * {@link Signal} describes.
 */
public final class Motion {
  public static final int RATE_HZ = 100;

  private final long tick;
  private final float[] values;
  private final boolean gyroReady;
  private final boolean walking;

  /** Takes ownership of {@code values}, which is in the order of {@link Signal}. */
  public Motion(long tick, float[] values, boolean gyroReady, boolean walking) {
    this.tick = tick;
    this.values = values;
    this.gyroReady = gyroReady;
    this.walking = walking;
  }

  public double value(Signal signal) {
    return values[signal.ordinal()];
  }

  /** Writes every signal, in the order of {@link Signal}. */
  public void copyTo(float[] target, int offset) {
    System.arraycopy(values, 0, target, offset, values.length);
  }

  /** Hundredths of a second since the first sample; {@code tick % 4 = 0} picks 25 a second. */
  public long getTick() {
    return tick;
  }

  /** Seconds since the first sample. */
  public double getT() {
    return (double) tick / RATE_HZ;
  }

  /** Whether there is a gyroscope, its bias is known, and it agrees with gravity. */
  public boolean isGyroReady() {
    return gyroReady;
  }

  /** Whether the last seconds held regular steps. */
  public boolean isWalking() {
    return walking;
  }

  public double getAx() {
    return value(Signal.AX);
  }

  public double getAy() {
    return value(Signal.AY);
  }

  public double getAz() {
    return value(Signal.AZ);
  }

  public double getGx() {
    return value(Signal.GX);
  }

  public double getGy() {
    return value(Signal.GY);
  }

  public double getGz() {
    return value(Signal.GZ);
  }

  public double getUpX() {
    return value(Signal.UP_X);
  }

  public double getUpY() {
    return value(Signal.UP_Y);
  }

  public double getUpZ() {
    return value(Signal.UP_Z);
  }

  public double getMagnitudeG() {
    return value(Signal.MAGNITUDE_G);
  }

  public double getVerticalG() {
    return value(Signal.VERTICAL_G);
  }

  public double getHorizontalG() {
    return value(Signal.HORIZONTAL_G);
  }

  public double getLeanG() {
    return value(Signal.LEAN_G);
  }

  public double getDescentMps() {
    return value(Signal.DESCENT_MPS);
  }

  public double getHorizontalMps() {
    return value(Signal.HORIZONTAL_MPS);
  }

  public double getDropM() {
    return value(Signal.DROP_M);
  }

  public double getTiltRateDps() {
    return value(Signal.TILT_RATE_DPS);
  }

  public double getYawRateDps() {
    return value(Signal.YAW_RATE_DPS);
  }

  public double getTiltRecentDegrees() {
    return value(Signal.TILT_RECENT_DEGREES);
  }

  public double getTiltEarlierDegrees() {
    return value(Signal.TILT_EARLIER_DEGREES);
  }

  public double getTiltUprightDegrees() {
    return value(Signal.TILT_UPRIGHT_DEGREES);
  }

  public double getActivityG() {
    return value(Signal.ACTIVITY_G);
  }

  public double getPlainDescentMps() {
    return value(Signal.PLAIN_DESCENT_MPS);
  }

  public double getPlainAcrossG() {
    return value(Signal.PLAIN_ACROSS_G);
  }

  public double getPlainTiltRecentDegrees() {
    return value(Signal.PLAIN_TILT_RECENT_DEGREES);
  }

  public double getPlainTiltEarlierDegrees() {
    return value(Signal.PLAIN_TILT_EARLIER_DEGREES);
  }

  public double getPeakG() {
    return value(Signal.PEAK_G);
  }

  public double getRiseM() {
    return value(Signal.RISE_M);
  }

  public double getBreathRatio() {
    return value(Signal.BREATH_RATIO);
  }
}
