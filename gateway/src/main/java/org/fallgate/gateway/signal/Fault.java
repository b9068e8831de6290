package org.fallgate.gateway.signal;

/** What can be wrong with a sensor, and what to do about it. */
public enum Fault {
  GYRO_MIRRORED("The gyroscope's axes are mirrored. This is now corrected; negate them at source."),
  GYRO_RADIANS("The gyroscope reports rad/s. This is now corrected; send degrees per second."),
  GYRO_DISAGREES(
      "The gyroscope disagrees with gravity, so no warnings are given; check its axes and units."),
  GYRO_STUCK("The gyroscope is stuck, so no warnings are given; restart the sensor."),
  STUCK("The sensor is stuck on one reading, so falls cannot be seen; restart it."),
  NO_GRAVITY(
      "Acceleration is not about 1 at rest, so falls may be missed; send g, with gravity, or calibrate the sensor.");

  private final String detail;

  Fault(String detail) {
    this.detail = detail;
  }

  public String detail() {
    return detail;
  }
}
