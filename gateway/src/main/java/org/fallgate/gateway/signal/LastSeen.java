package org.fallgate.gateway.signal;

import java.util.Objects;

/**
 * The wearer as a gap in the samples began. Directions are up, in the sensor's axes.
 *
 * @param walking in the last second
 * @param earlierUp 1.5 s before the last sample, before any fall had begun
 * @param peakG the hardest blow of the last second
 * @param peakAgoSeconds how long before the last sample that was
 */
public record LastSeen(
    boolean walking, Vector earlierUp, Vector lastUp, double peakG, double peakAgoSeconds) {
  public LastSeen {
    Objects.requireNonNull(earlierUp);
    Objects.requireNonNull(lastUp);
  }
}
