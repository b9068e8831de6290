package org.fallgate.gateway.signal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Samples that arrived together, oldest first.
 *
 * @param arrivedNanos {@link System#nanoTime} when the bytes reached the gateway; latency counts
 *     from here
 * @param decodedNanos {@link System#nanoTime} when they had become samples
 * @param heardBy the relay that held the link; null if there was none
 */
public record Packet(
    List<Sample> samples, long arrivedNanos, long decodedNanos, @Nullable String heardBy) {

  /** A packet whose decoding has just ended. */
  public static Packet decoded(List<Sample> samples, long arrivedNanos) {
    return new Packet(samples, arrivedNanos, System.nanoTime(), null);
  }
}
