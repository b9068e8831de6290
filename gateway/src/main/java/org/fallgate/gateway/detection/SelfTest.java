package org.fallgate.gateway.detection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;

/**
 * Whether the rules and models raise a fall, tried on a made-up one that nobody hears of. It shows
 * that they are joined up and switched on; it says nothing of accuracy.
 *
 * @param failed the ids of the residents for whom no fall was confirmed
 * @param detail a sentence for the installer
 */
public record SelfTest(boolean passed, Set<String> failed, String detail) {

  /** Tries each resident's own rules and parameters, on the calling thread. */
  public static SelfTest run(Detectors detectors, Map<String, WearerSetup> residents) {
    Map<WearerSetup, Boolean> tried = new HashMap<>();
    List<String> failed =
        residents.keySet().stream()
            .filter(id -> !tried.computeIfAbsent(residents.get(id), it -> confirms(detectors, it)))
            .toList();
    return failed.isEmpty()
        ? new SelfTest(true, Set.of(), "The rules and models confirmed a made-up fall.")
        : new SelfTest(
            false,
            Set.copyOf(failed),
            "A made-up fall was not confirmed for %s. Check their parameters, the site's rules and the models, and try 'fallgate simulate'."
                .formatted(String.join(", ", failed)));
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
