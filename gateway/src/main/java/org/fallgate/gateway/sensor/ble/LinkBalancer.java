package org.fallgate.gateway.sensor.ble;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Spreads wearables over the adapters, each of which holds only a few links. It chooses when a link
 * is made, and never moves one that works. Any thread may call.
 */
final class LinkBalancer {
  private final Set<Route> claimed = new HashSet<>();

  /**
   * Takes a place on the adapter where the wearable has failed least, and of those on the emptiest.
   * An adapter does not say how many links it can hold; a full one shows only by failing.
   *
   * @param heard the wearable as each adapter that hears it sees it
   * @param awaited adapters that may yet hear it; nothing is claimed while one would be better
   * @param failures the wearable's recent failures, by adapter
   */
  synchronized Optional<Route> claim(
      String address,
      Map<String, Radio.Device> heard,
      Collection<String> awaited,
      Map<String, Integer> failures) {
    Comparator<String> byProspects =
        Comparator.<String>comparingInt(adapter -> failures.getOrDefault(adapter, 0))
            .thenComparingLong(this::links);
    Map.Entry<String, Radio.Device> best =
        Collections.min(
            heard.entrySet(),
            // A link left from an earlier run keeps the wearable from advertising to the others.
            Comparator.<Map.Entry<String, Radio.Device>, Boolean>comparing(
                    it -> !it.getValue().connected())
                .thenComparing(Map.Entry::getKey, byProspects)
                .thenComparingInt(it -> -it.getValue().rssiDbm()));
    if (!best.getValue().connected()
        && awaited.stream().anyMatch(other -> byProspects.compare(other, best.getKey()) < 0)) {
      return Optional.empty();
    }
    Route route = new Route(best.getKey(), address);
    claimed.add(route);
    return Optional.of(route);
  }

  synchronized void release(Route route) {
    claimed.remove(route);
  }

  /** Those that are up and those being made. */
  synchronized long links(String adapter) {
    return claimed.stream().filter(route -> route.adapter().equals(adapter)).count();
  }
}
