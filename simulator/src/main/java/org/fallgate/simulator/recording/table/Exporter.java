package org.fallgate.simulator.recording.table;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.fallgate.simulator.recording.clock.TimeSteps;
import org.fallgate.simulator.recording.column.ColumnNames;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.text.NumberParser;
import org.jspecify.annotations.Nullable;

/** The programs whose units and signs are known, though their headers may not state them. */
public enum Exporter {
  SENSOR_LOGGER(Unit.METRES_PER_SECOND_SQUARED, Unit.RADIANS_PER_SECOND),
  PHYSICS_TOOLBOX(Unit.METRES_PER_SECOND_SQUARED, Unit.RADIANS_PER_SECOND),
  /** Keeps the signs of iOS, where a phone that lies on its back reads -1 g. */
  SENSOR_LOG(Unit.G, Unit.RADIANS_PER_SECOND),
  /** Apple's own units and signs, as Sensor Logger keeps them for a watch and for raw sensors. */
  CORE_MOTION(Unit.G, Unit.RADIANS_PER_SECOND),
  /** Android's own units, in columns named like {@code accel_x_list}. */
  ANDROID_LISTS(Unit.METRES_PER_SECOND_SQUARED, Unit.RADIANS_PER_SECOND),
  SHIMMER(Unit.METRES_PER_SECOND_SQUARED, Unit.DEGREES_PER_SECOND),
  XSENS_DOT(Unit.METRES_PER_SECOND_SQUARED, Unit.DEGREES_PER_SECOND),
  /** Has the columns of a DOT, but radians, and a counter that ticks every 100 µs. */
  XSENS_MT(Unit.METRES_PER_SECOND_SQUARED, Unit.RADIANS_PER_SECOND),
  UNKNOWN(null, null);

  /** A DOT samples at 120 Hz at most, and an MT's counter would need 5 Hz for such a step. */
  private static final double LEAST_DOT_STEP = 2000;

  private final @Nullable Unit acceleration;
  private final @Nullable Unit rotation;

  Exporter(@Nullable Unit acceleration, @Nullable Unit rotation) {
    this.acceleration = acceleration;
    this.rotation = rotation;
  }

  /**
   * @param rows the first below the header
   */
  public static Exporter of(
      List<HeaderCell> headings, DeviceNotes notes, List<List<String>> rows, String fileName) {
    if (any(headings, h -> h.name().equals("secondselapsed"))) {
      ColumnSizes sizes = new ColumnSizes(headings, rows, fileName);
      boolean hasOwnUnits = sizes.linearBesideGravity() || isUncalibrated(fileName);
      return hasOwnUnits && sizes.gravityIsAboutOne() ? CORE_MOTION : SENSOR_LOGGER;
    }
    if (any(headings, h -> h.text().matches("(?i)(accel|gyro)[_ ]x[_ ]list"))) {
      return new ColumnSizes(headings, rows, fileName).gravityIsAboutOne()
          ? UNKNOWN
          : ANDROID_LISTS;
    }
    if (any(headings, h -> h.sensor().equals("gf"))) {
      return PHYSICS_TOOLBOX;
    }
    if (any(headings, h -> h.name().matches("accelerometeraccelerationx|.+timestampsincereboot"))) {
      return SENSOR_LOG;
    }
    if (any(headings, h -> h.sensor().matches("accel(wr|ln)") && h.text().endsWith("_CAL"))) {
      return SHIMMER;
    }
    if (notes.text().contains("// ") && any(headings, h -> h.name().equals("packetcounter"))) {
      return XSENS_MT;
    }
    return headings.stream()
        .filter(h -> h.name().equals(ColumnNames.SAMPLE_TIME_FINE))
        .map(h -> rows.stream().mapToDouble(row -> NumberParser.orNaN(h.in(row))).toArray())
        .map(ticks -> TimeSteps.of(ticks).median())
        .filter(Double::isFinite)
        .map(step -> step >= LEAST_DOT_STEP ? XSENS_DOT : XSENS_MT)
        .findFirst()
        .orElse(UNKNOWN);
  }

  @Nullable Unit unit(MeasuredQuantity role, HeaderCell axis) {
    if (role == MeasuredQuantity.GYROSCOPE) {
      return rotation;
    }
    return axis.sensor().equals("gf") ? Unit.G : acceleration;
  }

  /** Whether it keeps the signs of iOS. */
  public boolean negatesAcceleration() {
    return this == SENSOR_LOG || this == CORE_MOTION;
  }

  private static boolean isUncalibrated(String fileName) {
    return fileName.toLowerCase(Locale.ROOT).contains("uncalibrated");
  }

  /** Two apps give the plain name to acceleration without gravity. */
  boolean removedGravity(HeaderCell axis, String fileName) {
    return this == PHYSICS_TOOLBOX && axis.sensor().equals("a")
        || this == SENSOR_LOGGER
            && fileName.regionMatches(true, 0, "Accelerometer", 0, 13)
            && !isUncalibrated(fileName);
  }

  private static boolean any(List<HeaderCell> headings, Predicate<HeaderCell> test) {
    return headings.stream().anyMatch(test);
  }
}
