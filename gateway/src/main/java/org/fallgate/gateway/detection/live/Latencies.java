package org.fallgate.gateway.detection.live;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.HistogramSnapshot;
import io.micrometer.core.instrument.distribution.ValueAtPercentile;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Json;

/** Time per stage, over all wearers. Safe for any thread. */
final class Latencies {
  private final Map<LatencyStage, Timer> timers = new EnumMap<>(LatencyStage.class);

  Latencies(MeterRegistry registry) {
    for (LatencyStage stage : LatencyStage.values()) {
      timers.put(
          stage,
          Timer.builder("fallgate.stage.latency")
              .description("Time that a packet spent in each stage, by a monotonic clock")
              .tag("stage", Json.word(stage))
              .publishPercentiles(0.5, 0.99)
              .distributionStatisticExpiry(Duration.ofMinutes(10))
              .distributionStatisticBufferLength(2)
              .register(registry));
    }
  }

  void record(LatencyStage stage, long nanos) {
    Objects.requireNonNull(timers.get(stage)).record(Math.max(0, nanos), TimeUnit.NANOSECONDS);
  }

  Map<String, LatencySummary> summaries() {
    Map<String, LatencySummary> summaries = new LinkedHashMap<>();
    timers.forEach(
        (stage, timer) -> {
          HistogramSnapshot snapshot = timer.takeSnapshot();
          ValueAtPercentile[] percentiles = snapshot.percentileValues();
          double maxMs = snapshot.max(TimeUnit.MILLISECONDS);
          // A percentile is the top of its bucket, which may lie above anything measured.
          summaries.put(
              Json.word(stage),
              new LatencySummary(
                  snapshot.count(),
                  Math.min(maxMs, percentiles[0].value(TimeUnit.MILLISECONDS)),
                  Math.min(maxMs, percentiles[1].value(TimeUnit.MILLISECONDS)),
                  maxMs));
        });
    return summaries;
  }
}
