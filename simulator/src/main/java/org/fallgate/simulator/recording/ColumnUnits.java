package org.fallgate.simulator.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fallgate.gateway.BadInputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The unit of each column of a table: from its header, else from an option, else ours. Values that
 * contradict an assumed unit are refused with the option that settles it, and never rescaled on a
 * guess. A sensor that is merely stuck or biased passes, because detection reports those itself.
 */
final class ColumnUnits {
  private static final Logger LOG = LoggerFactory.getLogger(ColumnUnits.class);

  /** Averaged over a second, anything a person does reads between these two. */
  private static final double LEAST_GRAVITY_G = 0.3;

  private static final double MOST_GRAVITY_G = 5;

  /** A gyroscope's range ends at 2000 °/s, which is 35 rad/s. */
  private static final double MOST_RADIANS_PER_S = 35;

  private final String name;
  private final Header header;
  private final List<double[]> rows;
  private final Unit[] units = new Unit[SensorTable.WIDTH];

  ColumnUnits(
      String name, Header header, boolean clockTimes, List<double[]> rows, ReadOptions options) {
    this.name = name;
    this.header = header;
    this.rows = rows;
    Arrays.fill(units, Unit.G);
    Unit time = clockTimes || header.time() == null ? Unit.SECONDS : header.timeUnit();
    time = time == null ? options.timeUnit() : time;
    units[0] = time == null ? secondsIfPlausible() : time;
    for (Map.Entry<MeasuredQuantity, HeaderCell[]> sensor : header.sensors().entrySet()) {
      MeasuredQuantity role = sensor.getKey();
      for (HeaderCell axis : sensor.getValue()) {
        Unit unit = header.unit(role, axis);
        if (unit == null && role == MeasuredQuantity.GYROSCOPE) {
          unit = Objects.requireNonNullElse(options.gyroscopeUnit(), Unit.DEGREES_PER_SECOND);
        } else if (unit == null) {
          unit = Objects.requireNonNullElse(options.accelerationUnit(), Unit.G);
        }
        units[SensorTable.offset(role) + axis.axis()] = unit;
      }
    }
    checkAcceleration(options);
    if (options.gyroscopeUnit() == null) {
      checkGyroscope();
    }
  }

  double convert(int column, double value) {
    return units[column].convert(value);
  }

  private Unit secondsIfPlausible() {
    double[] steps =
        IntStream.range(1, rows.size())
            .mapToDouble(i -> rows.get(i)[0] - rows.get(i - 1)[0])
            .filter(step -> step > 0)
            .toArray();
    double step = steps.length < 3 ? 0 : median(steps);
    if (step >= 1) {
      throw bad(
          "rows are %.0f apart in time, too far for seconds; pass --time-unit %s, or name the unit"
              + " in the header, as in 'Time (ms)'",
          step, step < 1e3 ? "ms" : step < 1e6 ? "us" : "ns");
    }
    return Unit.SECONDS;
  }

  private void checkAcceleration(ReadOptions options) {
    MeasuredQuantity role =
        header.sensors().containsKey(MeasuredQuantity.TOTAL)
            ? MeasuredQuantity.TOTAL
            : MeasuredQuantity.GRAVITY;
    HeaderCell[] axes = header.sensors().get(role);
    if (axes == null) {
      return;
    }
    int at = SensorTable.offset(role);
    double[] seconds = meanPerSecondG(at);
    double g = seconds.length == 0 ? 1 : median(seconds);
    boolean stated = header.unit(role, axes[0]) != null;
    boolean chosen = !stated && options.accelerationUnit() != null;
    // A stuck axis rests at zero or at the end of its range: 2, 4, 8 or 16 g, never 9.8 or 1000.
    boolean likeAnotherUnit = Math.abs(g - 9.8) < 0.5 || g > 100;
    boolean stuck = IntStream.range(at, at + 3).anyMatch(this::constant);
    if (g > MOST_GRAVITY_G && !chosen && (likeAnotherUnit || !stuck)) {
      throw bad(
          "accelerations average %.1f g where gravity gives 1; %s",
          g,
          stated
              ? "correct the unit in the header"
              : "pass --accel-unit "
                  + (g > 100 ? "mg" : "m/s2")
                  + ", or name the unit in the header");
    }
    boolean dead = IntStream.range(at, at + 3).allMatch(this::constant);
    if (g < LEAST_GRAVITY_G && seconds.length > 2 && !dead && !options.gravityIncluded()) {
      throw bad(
          "accelerations average %.2f g where gravity gives 1; record with gravity, check the unit"
              + " (%s), or pass --gravity-included to read them as they are",
          g, units[at]);
    }
  }

  private void checkGyroscope() {
    HeaderCell[] axes = header.sensors().get(MeasuredQuantity.GYROSCOPE);
    if (axes == null || header.unit(MeasuredQuantity.GYROSCOPE, axes[0]) != null) {
      return;
    }
    int at = SensorTable.offset(MeasuredQuantity.GYROSCOPE);
    double peak =
        rows.stream()
            .flatMapToDouble(row -> Arrays.stream(row, at, at + 3))
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
    boolean ourNames = axes[0].sensor().equals("g");
    boolean metric =
        units[SensorTable.offset(MeasuredQuantity.TOTAL)] == Unit.METRES_PER_SECOND_SQUARED;
    if (peak == 0 || peak > MOST_RADIANS_PER_S || ourNames && !metric) {
      return;
    }
    if (metric && !ourNames) {
      throw bad("the gyroscope columns name no unit; pass --gyro-unit rad/s or --gyro-unit deg/s");
    }
    LOG.warn("{}: the gyroscope is read as deg/s; if it is not, pass --gyro-unit rad/s", name);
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
      if (count > 0 && Math.abs(convert(0, row[0] - start)) >= 1) {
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
