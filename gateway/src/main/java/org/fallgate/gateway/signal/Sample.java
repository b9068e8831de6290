package org.fallgate.gateway.signal;

/**
 * One reading in the sensor's own right-handed axes: seconds on any steady clock, g with gravity,
 * and degrees per second. Without a gyroscope the three rates are zero.
 */
public record Sample(
    double t, double ax, double ay, double az, double gx, double gy, double gz, boolean hasGyro) {

  /** Metres per second squared in one g. */
  public static final double STANDARD_GRAVITY = 9.80665;

  public static Sample of(
      double t, double ax, double ay, double az, double gx, double gy, double gz) {
    return new Sample(t, ax, ay, az, gx, gy, gz, true);
  }

  /** A reading from a sensor that has no gyroscope. */
  public static Sample of(double t, double ax, double ay, double az) {
    return new Sample(t, ax, ay, az, 0, 0, 0, false);
  }

  /** The same reading at another time. */
  public Sample at(double seconds) {
    return new Sample(seconds, ax, ay, az, gx, gy, gz, hasGyro);
  }

  public double magnitudeG() {
    return Math.sqrt(ax * ax + ay * ay + az * az);
  }

  /** As the API has it: the time, the accelerations, and the rates if there are any. */
  public double[] row() {
    return hasGyro ? new double[] {t, ax, ay, az, gx, gy, gz} : new double[] {t, ax, ay, az};
  }
}
