package org.fallgate.cli.option;

import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a recording's header leaves open. */
public final class ReadFlags {
  @Option(
      names = "--time-unit",
      paramLabel = "s|ms|us|ns",
      description = "Unit of a time column that names none (default: s).")
  private @Nullable String timeUnit;

  @Option(
      names = "--accel-unit",
      paramLabel = "g|mg|m/s2",
      description = "Unit of acceleration columns that name none (default: g).")
  private @Nullable String accelerationUnit;

  @Option(
      names = "--gyro-unit",
      paramLabel = "deg/s|rad/s",
      description = "Unit of gyroscope columns that name none (default: deg/s).")
  private @Nullable String gyroscopeUnit;

  @Option(names = "--rate", paramLabel = "HZ", description = "Rate of a file with no time column.")
  private @Nullable Double rateHz;

  @Option(
      names = "--gravity-included",
      description = "Read accelerations that look as if gravity had been taken out.")
  private boolean gravityIncluded;

  @Option(
      names = "--columns",
      paramLabel = "NAMES",
      description =
          "The columns in order, in place of a header, such as t,-,ax,ay,az; - skips one.")
  private @Nullable String columns;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "Which device to read from a file that holds several.")
  private @Nullable String device;

  @Option(
      names = "--accel-scale",
      paramLabel = "COUNTS",
      description = "The counts in 1 g, for accelerations in raw counts.")
  private @Nullable String countsPerG;

  @Option(
      names = "--gyro-scale",
      paramLabel = "COUNTS",
      description = "The counts in 1 deg/s, for a gyroscope in raw counts.")
  private @Nullable String countsPerDegreePerSecond;

  public ReadOptions options() {
    return ReadOption.parse(this::given, ReadOption::flag);
  }

  private @Nullable String given(ReadOption option) {
    return switch (option) {
      case TIME_UNIT -> timeUnit;
      case ACCEL_UNIT -> accelerationUnit;
      case GYRO_UNIT -> gyroscopeUnit;
      case RATE -> rateHz == null ? null : rateHz.toString();
      case GRAVITY_INCLUDED -> Boolean.toString(gravityIncluded);
      case COLUMNS -> columns;
      case DEVICE -> device;
      case ACCEL_SCALE -> countsPerG;
      case GYRO_SCALE -> countsPerDegreePerSecond;
    };
  }
}
