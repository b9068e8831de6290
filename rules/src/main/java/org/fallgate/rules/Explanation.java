package org.fallgate.rules;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one statement fared. Times are on the wearer's clock.
 *
 * @param t when it first matched, or else came closest; null if nothing reached it
 * @param misses the conditions that failed when it came closest; empty if it matched
 * @param margins the conditions that held when it matched
 */
public record Explanation(
    String rule,
    String file,
    int line,
    long matches,
    @Nullable Double t,
    List<Margin> misses,
    List<Margin> margins) {

  /** A condition. One that compares numbers has the two, and the gap between them. */
  public record Margin(
      String condition, @Nullable Double value, @Nullable Double limit, @Nullable Double margin) {}

  /**
   * One of the statements that led to an alert.
   *
   * @param values the numbers in the event that it inserted
   */
  public record Cause(
      String rule, String file, int line, List<Margin> margins, Map<String, Double> values) {}
}
