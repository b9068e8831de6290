package org.fallgate.gateway.relay.wire;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.jspecify.annotations.Nullable;

/**
 * From a relay. Wearables go by their addresses.
 *
 * @param run differs each time that the relay starts, and its entries are numbered afresh
 * @param problem why its Bluetooth cannot be used; null if it can
 * @param places how many links its adapters can be counted on for
 * @param heard the signal strength of each wearable that has been heard since the last report
 * @param held the links that are up or being made
 * @param links what each supervisor last said
 * @param lost how many entries of this run it had no room to keep for the hub
 * @param scanned null unless a scan has just ended
 */
public record Report(
    long run,
    @Nullable String problem,
    int places,
    Map<String, Integer> heard,
    Set<String> held,
    Map<String, String> links,
    long lost,
    @Nullable Scanned scanned) {
  /** The answer to {@link Orders.Scan}. */
  public record Scanned(long number, List<BleScan.Found> found) {
    public Scanned {
      found = List.copyOf(found);
    }
  }

  public Report {
    heard = Map.copyOf(heard);
    held = Set.copyOf(held);
    links = Map.copyOf(links);
  }
}
