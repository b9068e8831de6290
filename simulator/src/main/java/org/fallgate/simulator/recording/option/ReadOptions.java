package org.fallgate.simulator.recording.option;

import java.util.List;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.simulator.recording.column.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. One that a file overrules is reported.
 *
 * @param rateHz for a file with no usable time column
 * @param gravityIncluded read accelerations that look as if gravity had been taken out
 * @param placement which sensor to read from a file that holds several; by default the waist
 * @param columns a name for each column, in place of the file's header; empty to use the header
 * @param device which one to read from a file that names several
 * @param countsPerG for accelerations in raw counts
 * @param countsPerDegreePerSecond for a gyroscope in raw counts
 */
public record ReadOptions(
    @Nullable Unit timeUnit,
    @Nullable Unit accelerationUnit,
    @Nullable Unit gyroscopeUnit,
    @Nullable Double rateHz,
    boolean gravityIncluded,
    @Nullable Placement placement,
    List<String> columns,
    @Nullable String device,
    @Nullable Double countsPerG,
    @Nullable Double countsPerDegreePerSecond) {

  public static final ReadOptions DEFAULT =
      new ReadOptions(null, null, null, null, false, null, List.of(), null, null, null);

  public ReadOptions {
    columns = List.copyOf(columns);
  }

  /** These, and the {@code other}'s where these give none. */
  public ReadOptions or(ReadOptions other) {
    return new ReadOptions(
        timeUnit == null ? other.timeUnit : timeUnit,
        accelerationUnit == null ? other.accelerationUnit : accelerationUnit,
        gyroscopeUnit == null ? other.gyroscopeUnit : gyroscopeUnit,
        rateHz == null ? other.rateHz : rateHz,
        gravityIncluded || other.gravityIncluded,
        placement == null ? other.placement : placement,
        columns.isEmpty() ? other.columns : columns,
        device == null ? other.device : device,
        countsPerG == null ? other.countsPerG : countsPerG,
        countsPerDegreePerSecond == null
            ? other.countsPerDegreePerSecond
            : countsPerDegreePerSecond);
  }

  public ReadOptions withPlacement(@Nullable Placement other) {
    return new ReadOptions(
        timeUnit,
        accelerationUnit,
        gyroscopeUnit,
        rateHz,
        gravityIncluded,
        other,
        columns,
        device,
        countsPerG,
        countsPerDegreePerSecond);
  }
}
