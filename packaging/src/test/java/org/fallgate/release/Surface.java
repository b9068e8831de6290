package org.fallgate.release;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.fallgate.rules.Threshold;

/**
 * What a build lets people type, each thing under a name such as "config key http.port".
 *
 * @param offers may grow, and never shrink
 * @param ranges may widen, and never narrow
 * @param required the flags that each command insists on, which may only become fewer
 */
record Surface(Set<String> offers, Map<String, Range> ranges, Map<String, Set<String>> required) {

  record Range(double min, double max) {
    boolean covers(Range other) {
      return min <= other.min && max >= other.max;
    }

    @Override
    public String toString() {
      return Threshold.plain(min) + " to " + Threshold.plain(max);
    }
  }

  static Surface empty() {
    return new Surface(new TreeSet<>(), new TreeMap<>(), new TreeMap<>());
  }

  void offer(String name) {
    offers.add(name);
  }

  void offer(String name, double min, double max) {
    offer(name);
    ranges.put(name, new Range(min, max));
  }

  /** What worked with this surface and does not with the next. */
  List<String> brokenBy(Surface next) {
    List<String> breaks = new ArrayList<>();
    for (String name : offers) {
      Range before = ranges.get(name);
      Range after = next.ranges.get(name);
      if (!next.offers.contains(name)) {
        breaks.add(name + " is gone");
      } else if (before != null && after != null && !after.covers(before)) {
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
}
