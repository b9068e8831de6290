package org.fallgate.simulator.recording;

import org.fallgate.gateway.detection.Placement;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. A unit named in a header wins over one given here.
 *
 * @param rateHz for a file with no time column
 * @param gravityIncluded read accelerations that look as if gravity had been taken out
 * @param placement which sensor to read from a file that holds several; by default the waist
 */
public record ReadOptions(
    @Nullable Unit timeUnit,
    @Nullable Unit accelerationUnit,
    @Nullable Unit gyroscopeUnit,
    @Nullable Double rateHz,
    boolean gravityIncluded,
    @Nullable Placement placement) {

  public static final ReadOptions DEFAULT = new ReadOptions(null, null, null, null, false, null);

  public ReadOptions withPlacement(@Nullable Placement other) {
    return new ReadOptions(
        timeUnit, accelerationUnit, gyroscopeUnit, rateHz, gravityIncluded, other);
  }
}
