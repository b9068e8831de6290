package org.fallgate.simulator.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.dataset.Kind;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;

class AugmentationTest {
  private final Scenario scenario = Scenario.once(Step.parse("stand:1,walk:6,fall:6"), 200, 1);
  private final DecomposedMotion fall = new DecomposedMotion(scenario.remaining());

  @Test
  void aSlowerFallDescendsMoreSlowlyAndKeepsItsGravity() {
    List<Motion> slow = DecomposedMotion.condition(fall.played(0, fall.seconds(), 0.5));

    assertThat(fastestDescent(slow)).isBetween(0.3, 0.6 * fastestDescent(fall.motions()));
    assertThat(slow.get(slow.size() - 1).getMagnitudeG()).isCloseTo(1, within(0.05));
  }

  @Test
  void theImpactLabelStaysOnTheImpact() {
    for (int seed = 0; seed < 10; seed++) {
      Augmentation variations = new Augmentation(new SplittableRandom(seed));
      TrainingExample example = variations.paced(fall, Kind.FALL, scenario.lastImpactT());
      Sample hardest =
          example.samples().stream()
              .max(Comparator.comparingDouble(Sample::magnitudeG))
              .orElseThrow();

      assertThat(hardest.t() - example.samples().get(0).t())
          .isCloseTo(example.eventT(), within(0.2));
    }
  }

  @Test
  void aCaughtFallTipsOverAndEndsUpright() {
    List<TrainingExample> caught =
        LongStream.range(0, 10)
            .mapToObj(
                it -> SyntheticNearFall.of(fall, scenario.lastImpactT(), new SplittableRandom(it)))
            .flatMap(Optional::stream)
            .toList();

    assertThat(caught).isNotEmpty();
    for (TrainingExample example : caught) {
      DecomposedMotion body = new DecomposedMotion(example.samples());
      assertThat(body.motionAt(example.eventT()).getTiltUprightDegrees()).isGreaterThan(8);
      assertThat(body.motionAt(body.seconds()).getTiltUprightDegrees()).isLessThan(15);
    }
  }

  private static double fastestDescent(List<Motion> motions) {
    return motions.stream().mapToDouble(Motion::getDescentMps).max().orElseThrow();
  }
}
