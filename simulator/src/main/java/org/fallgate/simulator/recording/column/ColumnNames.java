package org.fallgate.simulator.recording.column;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What programs call their columns, in lower case and with letters and digits only. */
public final class ColumnNames {
  /** Xsens's counter of 32 bits. */
  public static final String SAMPLE_TIME_FINE = "sampletimefine";

  private static final String ACC = "a(cc(el(eration|erometer)?)?)?";
  private static final Pattern AXIS_LAST = Pattern.compile("(.*?)([xyz])(?:axis)?");
  private static final Pattern AXIS_FIRST = Pattern.compile("([xyz])(?:axis)?(.+)");
  private static final Pattern LOW_NOISE = Pattern.compile("accelln|lownoise" + ACC);
  private static final Pattern DEVICE =
      Pattern.compile(
          "(device|sensor|imu|node|tag)(name|id|tag|address|mac|serial)|device|sensor(type)?"
              + "|(mac)?address|mac|serial(number|no)");

  /** Of two sensors that measure the same, the earlier is read. */
  private static final List<Sensor> SENSORS =
      List.of(
          new Sensor(MeasuredQuantity.TOTAL, "(total|raw)?" + ACC + "|gf(orce)?"),
          new Sensor(
              MeasuredQuantity.TOTAL, "accelerometeracceleration|" + ACC + "includinggravity"),
          new Sensor(MeasuredQuantity.TOTAL, "accelwr|widerange" + ACC),
          new Sensor(MeasuredQuantity.TOTAL, "accelhighg|highg" + ACC),
          new Sensor(MeasuredQuantity.TOTAL, LOW_NOISE.pattern()),
          new Sensor(MeasuredQuantity.LINEAR, "(lin(ear)?|(motion)?user|body)" + ACC),
          new Sensor(MeasuredQuantity.LINEAR, "free" + ACC),
          new Sensor(MeasuredQuantity.GRAVITY, "(motion)?grav(ity)?"),
          new Sensor(
              MeasuredQuantity.GYROSCOPE,
              "g|w|gyr(o(scope)?)?|omega|(gyro)?rot(ation)?rate|ang(ular)?vel(ocity)?"),
          new Sensor(MeasuredQuantity.GYROSCOPE, "as|motionrotationrate|angular(rate|speed)"),
          new Sensor(MeasuredQuantity.GYROSCOPE, "gyrorotation"));

  /** Clocks in the sensor itself. They have no delays of the radio in them, but may not be set. */
  private static final List<String> SENSOR_CLOCKS =
      List.of(
          "chiptime",
          "sensortimestamp",
          SAMPLE_TIME_FINE,
          "accelerometertimestampsincereboot",
          "motiontimestampsincereboot");

  /** Best first: a clock that an export's files share beats one that starts anew in each. */
  private static final List<String> TIMES =
      List.of(
          ("chiptime t secondselapsed epoch epoc time timestamp ts seconds millis micros ms elapsed"
                  + " elapsedtime timeelapsed datetime sensortimestamp sampletimefine"
                  + " accelerometertimestampsincereboot motiontimestampsincereboot timesincestart"
                  + " timestampsyncunix timestampunix timestampsyncformattedunix"
                  + " timestampformattedunix timestampsyncshimmer timestampshimmer timestampsync"
                  + " phonetimestamp loggingtime yyyymoddhhmisssss")
              .split(" "));

  /**
   * @param sensor empty for a bare x, y or z
   * @param index 0 for x to 2 for z
   */
  record Axis(String sensor, int index) {}

  private record Sensor(MeasuredQuantity quantity, Pattern names) {
    Sensor(MeasuredQuantity quantity, String names) {
      this(quantity, Pattern.compile(names));
    }
  }

  private ColumnNames() {}

  /** How good a clock this is, from 0; negative if it is none. */
  static int timeRank(String name) {
    return TIMES.indexOf(name);
  }

  public static boolean isSensorClock(String name) {
    return SENSOR_CLOCKS.contains(name);
  }

  /** Whether such a column says which device each row comes from. */
  public static boolean isDevice(String name) {
    return DEVICE.matcher(name).matches();
  }

  /** Shimmer's second accelerometer, whose range ends at 2 g. */
  public static boolean isLowNoise(String sensor) {
    return LOW_NOISE.matcher(sensor).matches();
  }

  static @Nullable Axis axis(String name) {
    Matcher last = AXIS_LAST.matcher(name);
    if (last.matches() && (last.group(1).isEmpty() || quantity(last.group(1)) != null)) {
      return new Axis(last.group(1), last.group(2).charAt(0) - 'x');
    }
    Matcher first = AXIS_FIRST.matcher(name);
    // "x_g" is an acceleration in g, not a gyroscope.
    if (first.matches() && first.group(2).length() > 1 && quantity(first.group(2)) != null) {
      return new Axis(first.group(2), first.group(1).charAt(0) - 'x');
    }
    return null;
  }

  static @Nullable MeasuredQuantity quantity(String sensor) {
    int rank = sensorRank(sensor);
    return rank < SENSORS.size() ? SENSORS.get(rank).quantity() : null;
  }

  /** Bare x, y and z come last: beside named sensors they are something else, like a position. */
  static int sensorRank(String sensor) {
    int rank = 0;
    while (rank < SENSORS.size() && !SENSORS.get(rank).names().matcher(sensor).matches()) {
      rank++;
    }
    return rank;
  }
}
