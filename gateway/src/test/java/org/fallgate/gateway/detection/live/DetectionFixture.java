package org.fallgate.gateway.detection.live;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;

/** Starts live detection for residents of whom nothing is remembered. */
public final class DetectionFixture {
  private static final WearerMemories FORGETFUL =
      new WearerMemories() {
        @Override
        public Optional<WearerMemory> recall(String resident, String device) {
          return Optional.empty();
        }

        @Override
        public void keep(String resident, String device, WearerMemory memory) {}
      };

  private DetectionFixture() {}

  public static Detection start(
      Detectors detectors, Map<SensorId, WearerSetup> residents, Consumer<Alert> listener) {
    return start(
        detectors, residents, listener, new SimpleMeterRegistry(), Clock.systemDefaultZone());
  }

  static Detection start(
      Detectors detectors,
      Map<SensorId, WearerSetup> residents,
      Consumer<Alert> listener,
      MeterRegistry registry,
      Clock clock) {
    Detection detection = new Detection(listener, resident -> {}, registry, clock);
    detection.add(detectors, residents, SensorId::name, FORGETFUL);
    return detection;
  }
}
