package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.detection.live.DetectionFixture;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CausalityTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());

  @AfterAll
  static void close() {
    DETECTORS.close();
  }

  @ParameterizedTest
  @ValueSource(doubles = {25, 52, 100, 128, 238, 400})
  void aRecordingCutOffAtAnAlertGivesThatAlert(double rateHz) {
    assertThat(checkCuts(Scenario.once(Step.parse("fall"), rateHz, 2).remaining())).isPositive();
  }

  @Test
  void soDoRealFalls() {
    List<Trial> falls =
        Datasets.find(Needs.dataset("sisfall").resolve("SisFall_dataset/SA04")).stream()
            .filter(trial -> trial.kind() == Kind.FALL && trial.toString().contains("R01"))
            .toList();

    assertThat(falls).hasSize(15).allMatch(trial -> checkCuts(trial.load().samples()) > 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 64, 100_000})
  void aLiveRunDecidesAsAReplayWhateverTheBatchSize(int batch) {
    List<Sample> samples = Scenario.once(Step.parse("demo"), 128, 3).remaining();
    List<Decision> replayed = replay(samples);
    List<Decision> live = new CopyOnWriteArrayList<>();

    try (Detection detection =
        DetectionFixture.start(
            DETECTORS,
            Map.of(SensorId.parse("room-1"), WearerSetup.DEFAULT),
            alert -> live.add(alert.decision()))) {
      long arrived = System.nanoTime();
      for (int from = 0; from < samples.size(); from += batch) {
        List<Sample> part = samples.subList(from, Math.min(samples.size(), from + batch));
        assertThat(detection.sink(SensorId.parse("room-1")).offer(Packet.decoded(part, arrived)))
            .isTrue();
      }
      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> detection.status(SensorId.parse("room-1")).samples() == samples.size());
    }

    assertThat(replayed).extracting(Decision::type).contains("pre_impact", "fall");
    assertThat(live).isEqualTo(replayed);
  }

  /** Returns the number of alerts that were checked. */
  private static int checkCuts(List<Sample> samples) {
    List<Decision> whole = replay(samples);
    for (Decision decision : whole) {
      assertThat(replay(samples.stream().filter(sample -> sample.t() <= decision.t()).toList()))
          .isEqualTo(whole.stream().filter(other -> other.t() <= decision.t()).toList());
    }
    return whole.size();
  }

  private static List<Decision> replay(List<Sample> samples) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, decisions::add)) {
      samples.forEach(pipeline::accept);
    }
    return decisions;
  }
}
