package org.fallgate.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one statement fared. Times are on the wearer's clock.
 *
 * @param t when it first matched, or else came closest; null if nothing reached it
 * @param misses the conditions that failed when it came closest; empty if it matched
 */
public record Explanation(
    String rule, String file, int line, long matches, @Nullable Double t, List<Miss> misses) {

  /**
   * A condition that did not hold. One that compares numbers has the two, and the gap between them.
   */
  public record Miss(
      String condition, @Nullable Double value, @Nullable Double limit, @Nullable Double margin) {}
}
