package org.fallgate.gateway.detection.live;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;

/** Each resident's counters. Safe for any thread. */
final class DetectionMeters {
  /** Counted from zero, since Prometheus sees no increase in a counter that begins at one. */
  private static final List<String> FALL_TYPES =
      List.of(
          AlertTypes.PRE_IMPACT,
          AlertTypes.FALL,
          AlertTypes.NEAR_FALL,
          AlertTypes.LONG_LIE,
          AlertTypes.RECOVERED);

  private static final String ALERTS = "fallgate.alerts";
  private static final String RESIDENT = "resident";
  private static final Map<String, ToDoubleFunction<WearerStatus>> COUNTS =
      Map.of(
          "fallgate.samples", WearerStatus::samples,
          "fallgate.samples.dropped", WearerStatus::droppedSamples,
          "fallgate.frames.bad", WearerStatus::badFrames);

  private final MeterRegistry registry;

  DetectionMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  void add(String resident, LiveWearer wearer) {
    FALL_TYPES.forEach(type -> alerts(resident, type));
    COUNTS.forEach(
        (name, value) ->
            FunctionCounter.builder(name, wearer, it -> value.applyAsDouble(it.status()))
                .tag(RESIDENT, resident)
                .register(registry));
  }

  void remove(String resident) {
    Stream.concat(Stream.of(ALERTS), COUNTS.keySet().stream())
        .flatMap(name -> registry.find(name).tag(RESIDENT, resident).meters().stream())
        .forEach(registry::remove);
  }

  void count(Alert alert) {
    alerts(alert.resident(), alert.type()).increment();
  }

  private Counter alerts(String resident, String type) {
    return registry.counter(ALERTS, RESIDENT, resident, "type", type);
  }
}
