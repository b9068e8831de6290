package org.fallgate.simulator.recording.column;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.simulator.recording.column.Unit.Quantity;
import org.jspecify.annotations.Nullable;

/** What three x, y and z columns measure. */
public enum MeasuredQuantity {
  /** Acceleration with gravity in it. */
  TOTAL,
  /** Acceleration with gravity taken out. */
  LINEAR,
  GRAVITY,
  GYROSCOPE;

  private static final Pattern SENSOR_NAME =
      Pattern.compile(
          "(?<![a-z])(?:(total ?acceleration|accelerometer|acceleration|accel|acc)"
              + "|(linear[ _]?acceler(?:ation|ometer))|(gravity)|(gyroscope|gyro|gyr))(?![a-z])");
  private static final Pattern MAGNETOMETER =
      Pattern.compile("(?i)(?<![a-z])magn(etometer|etic)?(?![a-z])");
  private static final Pattern RATE = Pattern.compile("[\\d.]+hz");

  public Quantity quantity() {
    return this == GYROSCOPE ? Quantity.ROTATION : Quantity.ACCELERATION;
  }

  /** The sensor that a name such as Gyroscope.csv speaks of, if any. */
  public static @Nullable MeasuredQuantity ofFile(String fileName) {
    Matcher name = SENSOR_NAME.matcher(inWords(fileName));
    MeasuredQuantity last = null;
    while (name.find()) {
      for (MeasuredQuantity role : values()) {
        last = name.group(role.ordinal() + 1) == null ? last : role;
      }
    }
    return last;
  }

  /** Sensor Logger joins two words to a sensor's name, as in WatchGyroscopeUncalibrated.csv. */
  private static String inWords(String fileName) {
    return fileName.toLowerCase(Locale.ROOT).replaceAll("^watch|uncalibrated", " $0 ");
  }

  /** Its bare x, y and z, in gauss, would pass for accelerations in G. */
  static boolean isMagnetometer(String fileName) {
    return MAGNETOMETER.matcher(fileName).find();
  }

  /** What is left of a file's name without its sensor and rate; the same across one recording. */
  public static String recordingOf(String fileName) {
    String rest = SENSOR_NAME.matcher(inWords(fileName)).replaceAll("");
    return RATE.matcher(rest).replaceAll("");
  }
}
