package org.fallgate.cli;

import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.ReadOptions;
import org.fallgate.simulator.recording.Unit;
import org.fallgate.simulator.recording.Unit.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a recording's header leaves open. */
final class ReadFlags {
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

  ReadOptions options() {
    if (rateHz != null && !(rateHz > 0 && Double.isFinite(rateHz))) {
      throw new BadInputException("--rate: give the samples per second, such as 100");
    }
    return new ReadOptions(
        unit("--time-unit", Quantity.TIME, timeUnit),
        unit("--accel-unit", Quantity.ACCELERATION, accelerationUnit),
        unit("--gyro-unit", Quantity.ROTATION, gyroscopeUnit),
        rateHz,
        gravityIncluded,
        null);
  }

  private static @Nullable Unit unit(String option, Quantity quantity, @Nullable String spelling) {
    Unit unit = spelling == null ? null : quantity.unit(spelling);
    if (spelling != null && unit == null) {
      throw new BadInputException(
          option + ": '" + spelling + "' is not known; use one of " + quantity.choices());
    }
    return unit;
  }
}
