package org.fallgate.simulator.evaluation.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.recording.dataset.Kind;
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

  @Test
  void anUprightFallKeepsItsDropAndLosesItsTipping() {
    for (int seed = 0; seed < 5; seed++) {
      TrainingExample example =
          UprightFall.of(fall, scenario.lastImpactT(), new SplittableRandom(seed)).orElseThrow();
      DecomposedMotion body = new DecomposedMotion(example.samples());

      assertThat(fastestDescent(body.motions()))
          .isCloseTo(fastestDescent(fall.motions()), within(0.4));
      assertThat(body.motionAt(body.seconds()).getTiltUprightDegrees()).isLessThan(55);
    }
  }

  @Test
  void aSwivelledSensorsGyroscopeShowsItsTurn() {
    Swivel swivel = new Swivel();
    List<Sample> turning = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      Sample resting = Sample.of(i / 100.0, 0, 0, 1, 0, 0, 0);
      turning.add(swivel.read(resting, new Vector(i >= 200 && i < 250 ? 180 : 0, 0, 0)));
    }
    Motion turned = new DecomposedMotion(turning).motionAt(2.52);

    assertThat(turned.getTiltRecentDegrees()).isCloseTo(90, within(3.0));
    assertThat(turned.getHorizontalG()).isLessThan(0.05);
  }

  @Test
  void aHandlingStartsFromRealWearingAndItsTimesRunOn() {
    DecomposedMotion walk =
        new DecomposedMotion(Scenario.once(Step.parse("walk:8"), 50, 1).remaining());
    for (int seed = 0; seed < 30; seed++) {
      TrainingExample example = OffBodyMotion.make(walk, new SplittableRandom(seed));

      assertThat(example.samples()).extracting(Sample::t).isSorted().doesNotHaveDuplicates();
      assertThat(example.samples()).allMatch(it -> Double.isFinite(it.magnitudeG()));
      assertThat(example.eventT()).isBetween(1.4, 5.0);
    }
  }

  @Test
  void aSpliceCarriesOnInThePostureInWhichTheFirstPartEnds() {
    List<Sample> lying = fall.played(fall.seconds() - 2, fall.seconds(), 1);
    DecomposedMotion joined = new DecomposedMotion(Splice.of(lying, fall.played(0, 1, 1)));

    assertThat(joined.seconds()).isCloseTo(3, within(0.05));
    assertThat(joined.motions()).allMatch(it -> it.getPlainTiltEarlierDegrees() < 5);
  }

  @Test
  void droppingBackIntoBedKeepsAFallsTippingAndLosesItsDrop() {
    List<Sample> seated = fall.played(0, 1, 1);
    DecomposedMotion body =
        new DecomposedMotion(
            GoingToBed.after(seated, fall, scenario.lastImpactT(), 0, new SplittableRandom(1))
                .samples());

    assertThat(deepestDrop(body)).isLessThan(0.4 * deepestDrop(fall));
    assertThat(body.motionAt(body.seconds()).getTiltUprightDegrees()).isGreaterThan(60);
  }

  @Test
  void aRisenDipGainsHeightAfterItsBlow() {
    SplittableRandom random = new SplittableRandom(1);
    TrainingExample sat = UprightFall.of(fall, scenario.lastImpactT(), random).orElseThrow();
    TrainingExample risen = Dips.risen(sat, random);
    double midwayT = sat.eventT() + 0.55;

    assertThat(risen.kind()).isEqualTo(Kind.NEAR_FALL);
    assertThat(new DecomposedMotion(risen.samples()).motionAt(midwayT).getDescentMps())
        .isLessThan(new DecomposedMotion(sat.samples()).motionAt(midwayT).getDescentMps() - 0.3);
  }

  @Test
  void handlingIsCutOutWhereTheSensorTurnsAndIsGivenAGyroscopeThatAgrees() {
    DecomposedMotion flipped =
        new DecomposedMotion(Device.NO_GYRO.record(fall.samples(), new SplittableRandom(1)));
    List<RealHandling.Span> spans = RealHandling.spans(flipped);

    assertThat(spans)
        .singleElement()
        .satisfies(it -> assertThat(it.fromT()).isCloseTo(scenario.lastImpactT(), within(0.6)));
    List<Sample> turning =
        LongStream.range(0, 10)
            .mapToObj(
                seed ->
                    RealHandling.copy(flipped, spans.get(0), new SplittableRandom(seed)).samples())
            .filter(it -> it.get(0).hasGyro())
            .findFirst()
            .orElseThrow();
    Vector up = Vector.accelerationOf(turning.get(0)).unit();
    for (int i = 1; i < turning.size(); i++) {
      up =
          up.afterTurning(
              Vector.rotationOf(turning.get(i)), turning.get(i).t() - turning.get(i - 1).t());
    }
    assertThat(up.degreesTo(Vector.accelerationOf(turning.get(turning.size() - 1)).unit()))
        .isLessThan(20);
  }

  @Test
  void aToppleEndsLyingAfterAHardBlow() {
    for (int seed = 0; seed < 10; seed++) {
      TrainingExample example = SyntheticTopple.make(new SplittableRandom(seed));
      DecomposedMotion body = new DecomposedMotion(example.samples());

      assertThat(SampleFilters.hardest(body.samples()).t())
          .isCloseTo(example.eventT(), within(0.1));
      assertThat(body.motionAt(body.seconds()).getTiltUprightDegrees()).isBetween(70.0, 100.0);
    }
  }

  private static double deepestDrop(DecomposedMotion body) {
    return body.motions().stream().mapToDouble(Motion::getDropM).max().orElseThrow();
  }

  private static double fastestDescent(List<Motion> motions) {
    return motions.stream().mapToDouble(Motion::getDescentMps).max().orElseThrow();
  }
}
