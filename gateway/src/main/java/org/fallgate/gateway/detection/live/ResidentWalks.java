package org.fallgate.gateway.detection.live;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.rules.event.Walk;

/**
 * Sums each resident's walks until they are taken. One that two sensors see counts once. Any thread
 * may call.
 */
final class ResidentWalks {
  private record Last(SensorId sensor, long endNanos) {}

  private final Map<String, Mobility> untaken = new HashMap<>();
  private final Map<String, Last> last = new HashMap<>();

  synchronized void add(SensorId sensor, Walk walk, long endNanos) {
    Last before = last.put(sensor.resident(), new Last(sensor, endNanos));
    double share =
        before == null || before.sensor.equals(sensor)
            ? 1
            : Math.min(1, (endNanos - before.endNanos) / 1e9 / walk.durationS());
    untaken.merge(sensor.resident(), Mobility.of(walk, share), Mobility::plus);
  }

  synchronized Mobility take(String resident) {
    return Objects.requireNonNullElse(untaken.remove(resident), Mobility.NONE);
  }
}
