package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether a sensor is worn, by the shipped rules. */
class WornTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());
  private static final int RATE_HZ = 25;

  @AfterAll
  static void closeModels() {
    DETECTORS.close();
  }

  /** When the status first says that it is not worn; infinite if it never does. */
  static double notWornAt(Detectors detectors, Iterable<Sample> samples) {
    try (Pipeline pipeline = detectors.start(WearerSetup.DEFAULT, decision -> {})) {
      for (Sample sample : samples) {
        pipeline.accept(sample);
        if ("no".equals(pipeline.states().get("worn"))) {
          return pipeline.seconds();
        }
      }
      return Double.POSITIVE_INFINITY;
    }
  }

  private static List<Sample> lying(double seconds, double noiseG, DoubleUnaryOperator degreesAt) {
    Random random = new Random(28);
    return IntStream.range(0, (int) seconds * RATE_HZ)
        .mapToObj(
            i -> {
              double t = (double) i / RATE_HZ;
              double tilt = Math.toRadians(degreesAt.applyAsDouble(t));
              return Sample.of(
                  t,
                  Math.sin(tilt) + noiseG * random.nextGaussian(),
                  noiseG * random.nextGaussian(),
                  Math.cos(tilt) + noiseG * random.nextGaussian());
            })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {6, 7.5, 10, 12, 15, 20, 24, 30})
  void aSleeperIsWornAtAnyPaceOfBreathing(double perMinute) {
    List<Sample> asleep = lying(900, 0.003, t -> 0.15 * Math.sin(2 * Math.PI * t * perMinute / 60));

    assertThat(notWornAt(DETECTORS, asleep)).isInfinite();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0002, 0.003, 0.012})
  void aTableIsKnownWithinFiveMinutesHoweverNoisyTheSensor(double noiseG) {
    assertThat(notWornAt(DETECTORS, lying(400, noiseG, t -> Math.min(t, 10) * 9)))
        .isBetween(180.0, 300.0);
  }

  @Test
  void aNudgeDoesNotMakeItWornButPickingItUpDoes() {
    List<String> seen = new ArrayList<>();
    try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, it -> seen.add(it.type()))) {
      for (Sample sample :
          lying(2500, 0.003, t -> t < 300 ? 0 : t < 2400 ? 1 : Math.min(40, (t - 2400) * 10))) {
        pipeline.accept(sample);
        String now = pipeline.states().get("worn");
        if (now != null
            && !now.equals(
                seen.stream().filter(it -> !it.equals("not_worn")).reduce("", (a, b) -> b))) {
          seen.add(now);
        }
      }
    }
    assertThat(seen).containsExactly("yes", "no", "not_worn", "yes");
  }

  @Test
  void beingSetDownEndsNoFall() {
    List<String> types = new ArrayList<>();
    try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, it -> types.add(it.type()))) {
      List<Sample> fall = Scenario.once(Step.parse("walk:8,fall:5"), 100, 1).remaining();
      fall.forEach(pipeline::accept);
      Sample last = fall.get(fall.size() - 1);
      Random noise = new Random(1);
      for (int i = 1; i < 200_000; i++) {
        pipeline.accept(
            Sample.of(
                last.t() + i / 100.0,
                last.ax() + noise.nextGaussian() / 300,
                last.ay(),
                last.az(),
                noise.nextGaussian() / 5,
                0,
                0));
      }
      assertThat(pipeline.states()).containsEntry("worn", "no").containsEntry("fall", "down");
    }
    assertThat(types).endsWith("fall", "long_lie");
  }
}
