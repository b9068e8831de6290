package org.fallgate.gateway.detection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;

/**
 * Whether the rules and models raise a fall, tried on a made-up one that nobody hears of. It shows
 * that they are joined up and switched on; it says nothing of accuracy.
 *
 * @param failed the ids of the residents for whom no fall was confirmed
 * @param detail a sentence for the installer
 */
public record SelfTest(boolean passed, Set<String> failed, String detail) {

  /** Tries each sensor's own rules and parameters, on the calling thread. */
  public static SelfTest run(Detectors detectors, Map<SensorId, WearerSetup> sensors) {
    Map<WearerSetup, Boolean> tried = new HashMap<>();
    List<SensorId> failed =
        sensors.keySet().stream()
            .filter(id -> !tried.computeIfAbsent(sensors.get(id), it -> confirms(detectors, it)))
            .toList();
    return failed.isEmpty()
        ? new SelfTest(true, Set.of(), "The rules and models confirmed a made-up fall.")
        : new SelfTest(
            false,
            failed.stream().map(SensorId::resident).collect(Collectors.toUnmodifiableSet()),
            "A made-up fall was not confirmed for %s. Check their parameters, the site's rules and the models, and try 'fallgate simulate'."
                .formatted(
                    failed.stream().map(SensorId::toString).collect(Collectors.joining(", "))));
  }

  /** A fall that only a fallback raised proves nothing of the models. */
  private static boolean confirms(Detectors detectors, WearerSetup setup) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = detectors.start(setup, decisions::add)) {
      IntStream.range(0, MadeUpFall.TICKS).mapToObj(MadeUpFall::sample).forEach(pipeline::accept);
    }
    return decisions.stream()
        .anyMatch(it -> it.type().equals(AlertTypes.FALL) && !it.degraded() && !it.unconfirmed());
  }
}
