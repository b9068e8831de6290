package org.fallgate.gateway.detection.live;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.AlertTypes;

/**
 * One resident's sensors at one moment.
 *
 * @param byName in the config's order; empty for someone who has left it
 */
public record ResidentSensors(Map<String, WearerStatus> byName) {
  public static final ResidentSensors NONE = new ResidentSensors(Map.of());

  /** Best first. Of those that do not watch, the resident probably has the one that did last. */
  private static final Comparator<WearerStatus> BY_COVER =
      Comparator.comparing((WearerStatus it) -> !it.watching())
          .thenComparingLong(it -> it.watching() ? 0 : -it.lastWatched())
          .thenComparing(it -> !it.reporting())
          .thenComparing(it -> !it.down())
          .thenComparing(it -> !it.faults().isEmpty())
          .thenComparing(WearerStatus::poorSignal)
          .thenComparing(WearerStatus::batteryLow);

  /** The name of the sensor that speaks for the resident. */
  public Optional<String> leadName() {
    return byName.entrySet().stream()
        .min(Map.Entry.comparingByValue(BY_COVER))
        .map(Map.Entry::getKey);
  }

  public Optional<WearerStatus> lead() {
    return leadName().flatMap(this::named);
  }

  public Optional<WearerStatus> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** Whether a fall would be seen now. */
  public boolean watched() {
    return byName.values().stream().anyMatch(WearerStatus::watching);
  }

  public boolean several() {
    return byName.size() > 1;
  }

  /** Whether a sensor that is on the resident says that they have not got up from a fall. */
  public boolean seenDown() {
    return byName.values().stream().anyMatch(it -> it.watching() && it.down());
  }

  public ResidentSensors without(String name) {
    Map<String, WearerStatus> others = new LinkedHashMap<>(byName);
    others.remove(name);
    return new ResidentSensors(others);
  }

  /**
   * The sensor for which a health alert of this type is true, if that is about the resident. A
   * spare's battery is, too.
   */
  public Optional<String> showing(String alertType) {
    Stream<String> names =
        alertType.equals(AlertTypes.BATTERY_LOW) ? byName.keySet().stream() : leadName().stream();
    return names.filter(name -> named(name).orElseThrow().shows(alertType)).findFirst();
  }
}
