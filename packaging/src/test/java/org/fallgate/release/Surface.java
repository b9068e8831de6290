package org.fallgate.release;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a build lets people type and read, each thing under a name such as "config key http.port".
 * The name of a part starts with the name of its whole.
 *
 * @param offers may grow, and never shrink
 * @param ranges may widen, and never narrow
 * @param required the flags that each command insists on, which may only become fewer
 */
public record Surface(
    Set<String> offers, Map<String, Range> ranges, Map<String, Set<String>> required) {

  record Range(double min, double max) {
    boolean covers(Range other) {
      return min <= other.min && max >= other.max;
    }

    @Override
    public String toString() {
      return plain(min) + " to " + plain(max);
    }

    private static String plain(double value) {
      return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
  }

  public static Surface empty() {
    return new Surface(new TreeSet<>(), new TreeMap<>(), new TreeMap<>());
  }

  void offer(String name) {
    offers.add(name);
  }

  void offer(String name, double min, double max) {
    offer(name);
    ranges.put(name, new Range(min, max));
  }

  /**
   * What worked with this surface and does not with the next. Of a whole that is gone, no parts.
   */
  List<String> brokenBy(Surface next) {
    List<String> breaks = new ArrayList<>();
    List<String> gone = offers.stream().filter(name -> !next.offers.contains(name)).toList();
    gone.stream()
        .filter(name -> gone.stream().noneMatch(whole -> isPart(name, whole)))
        .forEach(name -> breaks.add(name + " is gone"));
    for (String name : ranges.keySet()) {
      Range before = ranges.get(name);
      Range after = next.ranges.get(name);
      if (after != null && !after.covers(before)) {
        breaks.add(name + " took " + before + ", and now takes " + after);
      }
    }
    required.forEach(
        (command, flags) ->
            next.required.getOrDefault(command, Set.of()).stream()
                .filter(flag -> !flags.contains(flag))
                .forEach(flag -> breaks.add(command + " now requires " + flag)));
    return breaks.stream().sorted().toList();
  }

  private static boolean isPart(String name, String whole) {
    return name.length() > whole.length()
        && name.startsWith(whole)
        && " .:[(".indexOf(name.charAt(whole.length())) >= 0;
  }
}
