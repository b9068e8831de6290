package org.fallgate.simulator.wearable.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.rules.event.Motion;
import org.jspecify.annotations.Nullable;

/**
 * What relays cost and can do.
 *
 * @param figures is given each by its key
 */
record RelayCost(
    List<String> launcher, Workload workload, BiConsumer<String, @Nullable Double> figures) {
  private static final int WEARERS = 7;
  private static final int CROWD = 40;
  private static final int CROWD_RELAYS = 8;
  private static final long STAY_MS = 2_000;

  private static void sleep(double seconds) throws InterruptedException {
    Thread.sleep(Math.round(seconds * 1000));
  }

  /** A hub on its own radio and one behind a relay, at once and on the same falls. */
  void againstOwnRadio(double seconds) throws IOException, InterruptedException {
    try (RelayedHome own = new RelayedHome();
        RelayedHome relayed = new RelayedHome()) {
      own.start(launcher, workload.falls().subList(0, WEARERS), 0);
      relayed.start(launcher, workload.falls().subList(0, WEARERS), 1);
      sleep(seconds / 2);
      own.play();
      relayed.play();
      Duration hubBefore = own.process(0).cpu();
      Duration relayBefore = relayed.process(1).cpu();
      sleep(seconds);
      double hubNanos = own.process(0).cpu().minus(hubBefore).toNanos();
      figures.accept(
          "relay_cpu_ratio", relayed.process(1).cpu().minus(relayBefore).toNanos() / hubNanos);
      figures.accept("relay_resident_mb", relayed.process(1).peakResidentMb());
      figures.accept("relay_latency_p50_ms", medianLatencyMs(relayed));
      figures.accept("own_radio_latency_p50_ms", medianLatencyMs(own));
    }
  }

  private static @Nullable Double medianLatencyMs(RelayedHome home) {
    return Benchmark.percentile(
        home.alerts(Set.of(AlertTypes.PRE_IMPACT, AlertTypes.FALL))
            .map(it -> it.path("latency_ms").asDouble())
            .sorted()
            .toList(),
        50);
  }

  void crowd(double seconds) throws IOException, InterruptedException {
    try (RelayedHome home = new RelayedHome()) {
      home.start(launcher, workload.falls().subList(0, CROWD), CROWD_RELAYS);
      sleep(seconds / 2);
      home.play();
      long before = home.samplesTaken();
      long startNanos = System.nanoTime();
      sleep(seconds);
      double sent = (System.nanoTime() - startNanos) / 1e9 * Motion.RATE_HZ * CROWD;
      figures.accept("relay_crowd_share_taken", (home.samplesTaken() - before) / sent);
      figures.accept(
          "relay_crowd_fallen",
          (double)
              home.alerts(Set.of(AlertTypes.FALL))
                  .map(it -> it.path("resident"))
                  .distinct()
                  .count());
    }
  }

  /** One wearer walks round the hub and two relays. */
  void handOvers(int count) throws IOException, InterruptedException {
    try (RelayedHome home = new RelayedHome()) {
      home.start(launcher, List.of(Workload.acted("walk:" + (10 * count + 20), 1)), 2);
      home.play();
      List<Double> waits = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        Thread.sleep(STAY_MS);
        long lostNanos = System.nanoTime();
        home.move(0, (2 + i) % 3);
        home.awaitStreaming();
        for (long taken = home.samplesTaken(); home.samplesTaken() == taken; ) {
          Thread.sleep(20);
        }
        waits.add((System.nanoTime() - lostNanos) / 1e9);
      }
      Collections.sort(waits);
      figures.accept("hand_overs", (double) count);
      figures.accept("hand_over_p50_s", Benchmark.percentile(waits, 50));
      figures.accept("hand_over_max_s", Benchmark.percentile(waits, 100));
      figures.accept("hand_over_falls", (double) home.alerts(Set.of(AlertTypes.FALL)).count());
    }
  }
}
