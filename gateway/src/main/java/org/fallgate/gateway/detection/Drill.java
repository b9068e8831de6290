package org.fallgate.gateway.detection;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.rules.Preset;
import org.fallgate.rules.Threshold;

/**
 * Plays made-up falls to a throw-away wearer.
 *
 * @deprecated the gateway runs a self-test, and reports it in its status
 */
@Deprecated
public final class Drill {
  /** The most rounds that are played. */
  public static final int ROUNDS = 60;

  private Drill() {}

  /** Plays one fall on the calling thread. */
  public static void run(Detectors detectors, String profile, Consumer<Alert> listener) {
    try (Pipeline pipeline = start(detectors, profile, listener)) {
      play(pipeline, 0, MadeUpFall.DOWN_TICKS);
    }
  }

  /** Like {@link #run}, but the wearer gets up and falls again in each of the {@link #rounds}. */
  public static void repeat(
      Detectors detectors, String profile, Duration limit, Consumer<Alert> listener) {
    try (Pipeline pipeline = start(detectors, profile, listener)) {
      rounds(limit, round -> play(pipeline, round * MadeUpFall.TICKS, MadeUpFall.TICKS));
    }
  }

  /** Plays round 0, and more until {@code limit} has passed. */
  public static void rounds(Duration limit, IntConsumer work) {
    long start = System.nanoTime();
    int round = 0;
    do {
      work.accept(round++);
    } while (round < ROUNDS && System.nanoTime() - start < limit.toNanos());
  }

  /** Every probability is at its lowest, so that each stage is reached. */
  private static Pipeline start(Detectors detectors, String profile, Consumer<Alert> listener) {
    Map<String, Double> lowest =
        detectors.rules(profile).thresholds().values().stream()
            .filter(threshold -> threshold.unit().equals("probability"))
            .collect(Collectors.toMap(Threshold::name, Threshold::min));
    AlertTimer timer = new AlertTimer("drill");
    return detectors.start(
        new WearerSetup(profile, Preset.BALANCED, Placement.WAIST, lowest),
        decision -> listener.accept(timer.stamp(decision, System.nanoTime(), 0, false)));
  }

  private static void play(Pipeline pipeline, int fromTick, int ticks) {
    IntStream.range(fromTick, fromTick + ticks)
        .mapToObj(MadeUpFall::sample)
        .forEach(pipeline::accept);
  }
}
