package org.fallgate.simulator.recording.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * The unit of each sensor of a table: from its header, else from an option, else from the app that
 * wrote it, else ours. A header that gravity contradicts gives way to an option. Values that
 * contradict an assumed unit are refused with the option that settles it, and never rescaled on a
 * guess. A sensor that is merely stuck or biased passes, because detection reports those itself.
 */
final class ColumnUnits {
  /** Averaged over a second, anything a person does reads between these two. */
  private static final double LEAST_GRAVITY_G = 0.3;

  private static final double MOST_GRAVITY_G = 5;

  /** A gyroscope's range ends at 2000 °/s, which is 35 rad/s. */
  private static final double MOST_RADIANS_PER_S = 35;

  /** The widest range of any gyroscope. */
  private static final double MOST_DEGREES_PER_S = 4000;

  private static final double MOST_OFF_FACTOR = 1.6;

  private final String name;
  private final Header header;
  private final Unit timeUnit;
  private final List<double[]> rows;
  private final ReadContext context;
  private final ReadOptions options;
  private final Unit[] units = new Unit[SensorTable.WIDTH];
  private final double[] countsPerUnit = new double[SensorTable.WIDTH];
  private boolean headerOverruled;

  ColumnUnits(String name, Header header, Unit timeUnit, List<double[]> rows, ReadContext context) {
    this.name = name;
    this.header = header;
    this.timeUnit = timeUnit;
    this.rows = List.copyOf(rows);
    this.context = context;
    this.options = context.options();
    settle();
    if (accelerationGiven() && Math.abs(Math.log(gravityG())) > Math.log(MOST_OFF_FACTOR)) {
      headerOverruled = true;
      settle();
    }
    tellOfUnusedOptions();
    checkAcceleration();
    checkGyroscope();
  }

  double convert(int column, double value) {
    return units[column].convert(value / countsPerUnit[column]);
  }

  private boolean accelerationGiven() {
    return options.accelerationUnit() != null || options.countsPerG() != null;
  }

  private MeasuredQuantity withGravity() {
    return header.sensors().containsKey(MeasuredQuantity.TOTAL)
        ? MeasuredQuantity.TOTAL
        : MeasuredQuantity.GRAVITY;
  }

  /** What gravity reads as, under the units so far. */
  private double gravityG() {
    double[] seconds = meanPerSecondG(SensorTable.offset(withGravity()));
    return seconds.length == 0 ? 1 : median(seconds);
  }

  private @Nullable Unit stated(MeasuredQuantity role, HeaderCell axis) {
    return headerOverruled && role != MeasuredQuantity.GYROSCOPE ? null : header.unit(role, axis);
  }

  private void tellOfUnusedOptions() {
    header
        .sensors()
        .forEach(
            (role, axes) -> {
              boolean gyroscope = role == MeasuredQuantity.GYROSCOPE;
              Unit stated = stated(role, axes[0]);
              Unit given = gyroscope ? options.gyroscopeUnit() : options.accelerationUnit();
              boolean scaled =
                  (gyroscope ? options.countsPerDegreePerSecond() : options.countsPerG()) != null;
              String why =
                  "the header says "
                      + stated
                      + "; if that is wrong, "
                      + context.advice(ReadOption.COLUMNS, "NAMES");
              if (stated != null && scaled) {
                context.unused(
                    name, gyroscope ? ReadOption.GYRO_SCALE : ReadOption.ACCEL_SCALE, why);
              } else if (given != null && (scaled || (stated != null && stated != given))) {
                context.unused(
                    name,
                    gyroscope ? ReadOption.GYRO_UNIT : ReadOption.ACCEL_UNIT,
                    scaled ? "a scale is given too" : why);
              }
            });
  }

  private void settle() {
    Arrays.fill(units, Unit.G);
    Arrays.fill(countsPerUnit, 1);
    header.sensors().forEach((role, axes) -> Stream.of(axes).forEach(axis -> settle(role, axis)));
  }

  private void settle(MeasuredQuantity role, HeaderCell axis) {
    int column = SensorTable.offset(role) + axis.axis();
    boolean gyroscope = role == MeasuredQuantity.GYROSCOPE;
    Double scale = gyroscope ? options.countsPerDegreePerSecond() : options.countsPerG();
    Unit unit = stated(role, axis);
    if (unit == null && scale != null) {
      countsPerUnit[column] = scale;
    } else if (unit == null) {
      unit = gyroscope ? options.gyroscopeUnit() : options.accelerationUnit();
      unit = unit == null && !axis.inCounts() ? header.exporter().unit(role, axis) : unit;
    }
    Unit ours = gyroscope ? Unit.DEGREES_PER_SECOND : Unit.G;
    units[column] = unit == null ? ours : unit;
  }

  private void checkAcceleration() {
    MeasuredQuantity role = withGravity();
    HeaderCell[] axes = header.sensors().get(role);
    if (axes == null) {
      return;
    }
    int at = SensorTable.offset(role);
    double[] seconds = meanPerSecondG(at);
    double g = gravityG();
    double written = g / convert(at, 1);
    boolean stated = stated(role, axes[0]) != null;
    boolean scaled = countsPerUnit[at] != 1;
    boolean insisted = !stated && !scaled && options.accelerationUnit() == Unit.G;
    // A stuck axis rests at zero or at the end of its range: 2, 4, 8 or 16 g, never 9.8 or 1000.
    boolean likeAnotherUnit = Math.abs(g - 9.8) < 0.5 || g > 100;
    boolean stuck = IntStream.range(at, at + 3).anyMatch(this::constant);
    if (g > MOST_GRAVITY_G && !insisted && (likeAnotherUnit || !stuck)) {
      throw bad(
          "accelerations average %.1f g where gravity gives 1; %s", g, remedy(written, stated));
    }
    boolean dead = IntStream.range(at, at + 3).allMatch(this::constant);
    if (g < LEAST_GRAVITY_G && seconds.length > 2 && !dead && !options.gravityIncluded()) {
      throw bad(
          "accelerations average %.2f g where gravity gives 1, as if gravity had been taken out;"
              + " record with gravity, check the %s, or %s to read them as they are",
          g,
          scaled ? "scale" : "unit (" + units[at] + ")",
          context.advice(ReadOption.GRAVITY_INCLUDED, ""));
    }
    // Scales differ by factors of two, and a wrong one hides falls or invents them.
    boolean given = !stated && (scaled || options.accelerationUnit() == Unit.MILLI_G);
    if (given
        && !stuck
        && seconds.length > 2
        && (g < 0.6 || g > 1.6)
        && !options.gravityIncluded()) {
      throw bad(
          "accelerations average %.1f g where gravity gives 1; %s", g, remedy(written, false));
    }
  }

  /** For accelerations in which gravity is written as this number. */
  private String remedy(double gravity, boolean stated) {
    boolean milliG = Math.abs(gravity - 1000) < 150;
    boolean counts = gravity > 20 && !milliG;
    if (stated) {
      return (counts ? "they look like raw counts: " : "") + "correct the unit in the header";
    }
    if (counts) {
      long likely = Math.round(Math.pow(2, Math.round(Math.log(gravity) / Math.log(2))));
      return "they look like raw counts: %s, or whatever the sensor counts for 1 g"
          .formatted(context.advice(ReadOption.ACCEL_SCALE, Long.toString(likely)));
    }
    String unit = milliG ? "mg" : gravity > MOST_GRAVITY_G ? "m/s2" : "g";
    return context.advice(ReadOption.ACCEL_UNIT, unit) + ", or name the unit in the header";
  }

  private void checkGyroscope() {
    HeaderCell[] axes = header.sensors().get(MeasuredQuantity.GYROSCOPE);
    if (axes == null
        || header.unit(MeasuredQuantity.GYROSCOPE, axes[0]) != null
        || options.gyroscopeUnit() != null
        || options.countsPerDegreePerSecond() != null) {
      return;
    }
    int at = SensorTable.offset(MeasuredQuantity.GYROSCOPE);
    double[] sizes =
        rows.stream()
            .flatMapToDouble(row -> Arrays.stream(row, at, at + 3))
            .filter(Double::isFinite)
            .map(Math::abs)
            .sorted()
            .toArray();
    double peak = sizes.length == 0 ? 0 : sizes[sizes.length - 1];
    if (peak > 0 && (axes[0].inCounts() || lookLikeCounts(sizes))) {
      throw bad(
          "the gyroscope's values look like raw counts; %s, or whatever the sensor counts for 1 deg/s",
          context.advice(ReadOption.GYRO_SCALE, "16.4"));
    }
    boolean ourNames = axes[0].sensor().equals("g");
    boolean metric =
        units[SensorTable.offset(MeasuredQuantity.TOTAL)] == Unit.METRES_PER_SECOND_SQUARED;
    boolean known = header.exporter() != Exporter.UNKNOWN;
    if (known || peak == 0 || peak > MOST_RADIANS_PER_S || ourNames && !metric) {
      return;
    }
    String radians = context.advice(ReadOption.GYRO_UNIT, "rad/s");
    if (metric && !ourNames) {
      throw bad(
          "the gyroscope columns name no unit; %s or %s",
          radians, context.advice(ReadOption.GYRO_UNIT, "deg/s"));
    }
    context.warn(name, "the gyroscope is read as deg/s; if it is not, " + radians);
  }

  /** Whole numbers, either beside an accelerometer in counts or often beyond any range. */
  private boolean lookLikeCounts(double[] sorted) {
    boolean beyond = sorted[(int) (sorted.length * 0.99)] > MOST_DEGREES_PER_S;
    return (options.countsPerG() != null || beyond)
        && Arrays.stream(sorted).allMatch(value -> value == Math.rint(value));
  }

  /** The size of the mean acceleration in each second, in which movement cancels out. */
  private double[] meanPerSecondG(int at) {
    List<Double> means = new ArrayList<>();
    double[] sum = new double[3];
    int count = 0;
    double start = 0;
    for (double[] row : rows) {
      if (!Double.isFinite(row[0] + row[at] + row[at + 1] + row[at + 2])) {
        continue;
      }
      if (count > 0 && Math.abs(timeUnit.convert(row[0] - start)) >= 1) {
        means.add(length(sum) / count);
        sum = new double[3];
        count = 0;
      }
      start = count++ == 0 ? row[0] : start;
      for (int axis = 0; axis < 3; axis++) {
        sum[axis] += convert(at + axis, row[at + axis]);
      }
    }
    if (count > 0) {
      means.add(length(sum) / count);
    }
    return means.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Over most of the rows, since a sensor can stick at any time. */
  private boolean constant(int column) {
    long repeats =
        IntStream.range(1, rows.size())
            .filter(i -> rows.get(i)[column] == rows.get(i - 1)[column])
            .count();
    return repeats > rows.size() * 0.4;
  }

  private static double length(double[] v) {
    return Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }

  private BadInputException bad(String format, @Nullable Object... values) {
    return header.bad(String.format(Locale.ROOT, format, values));
  }
}
