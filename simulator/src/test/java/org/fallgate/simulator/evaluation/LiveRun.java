package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.detection.live.WearerMemories;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;

/** One resident's live detection, started and stopped at will. Its memory is kept as JSON. */
final class LiveRun implements WearerMemories {
  static final SensorId ID = SensorId.parse("ann");

  private static final Pattern WALL_TIME = Pattern.compile("(?<=epoch_ms\":)\\d+");

  private final Detectors detectors;
  private final WearerSetup setup;
  private final List<Decision> decisions = new CopyOnWriteArrayList<>();
  private volatile String stored = "";

  LiveRun(Detectors detectors, WearerSetup setup) {
    this.detectors = detectors;
    this.setup = setup;
  }

  /** Starts detection, hands it to {@code work}, and stops it cleanly. */
  LiveRun run(Consumer<Detection> work) {
    try (Detection detection =
        new Detection(
            it -> decisions.add(it.decision()),
            resident -> {},
            new SimpleMeterRegistry(),
            Clock.systemDefaultZone())) {
      detection.add(detectors, Map.of(ID, setup), SensorId::name, this);
      work.accept(detection);
      assertThat(detection.ruleError()).isNull();
    }
    return this;
  }

  LiveRun play(List<Sample> samples) {
    return run(detection -> send(detection, samples));
  }

  static void send(Detection detection, List<Sample> samples) {
    assertThat(detection.sink(ID).offer(Packet.decoded(samples, System.nanoTime()))).isTrue();
  }

  /** Makes what is stored this much older, as if the hub had been off. */
  LiveRun off(double seconds) {
    long ms = Math.round(seconds * 1000);
    stored = WALL_TIME.matcher(stored).replaceAll(it -> "" + (Long.parseLong(it.group()) - ms));
    return this;
  }

  /** All but the warnings. */
  List<Decision> decisions() {
    return decisions.stream().filter(it -> !it.type().equals("pre_impact")).toList();
  }

  List<String> types() {
    return decisions().stream().map(Decision::type).toList();
  }

  @Override
  public Optional<WearerMemory> recall(String resident, String device) {
    return stored.isEmpty() ? Optional.empty() : Optional.of(Json.read(stored, WearerMemory.class));
  }

  @Override
  public void keep(String resident, String device, WearerMemory memory) {
    stored = Json.write(memory);
  }
}
