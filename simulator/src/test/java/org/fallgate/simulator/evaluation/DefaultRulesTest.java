package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.Preset;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order and timing of alerts, on synthetic motion. Accuracy is {@link AccuracyIT}'s job. */
class DefaultRulesTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());

  private final List<Decision> decisions = new ArrayList<>();
  private double impactT;

  @AfterAll
  static void close() {
    DETECTORS.close();
  }

  @Test
  void oneFallGivesOneWarningAndOneConfirmationWithinThreeSeconds() {
    play(script("stand:1,walk:4,fall:20"));

    assertThat(types()).containsExactly("pre_impact", "fall");
    assertThat(decisions.get(0).t()).isBetween(impactT - 1.5, impactT);
    Decision fall = decisions.get(1);
    assertThat(fall.t()).isBetween(impactT, impactT + 3);
    assertThat(fall.impactT()).isCloseTo(impactT, within(0.2));
    assertThat(fall.warningT()).isCloseTo(decisions.get(0).t(), within(0.011));
  }

  @Test
  void aFallWithNoWarningIsStillConfirmed() {
    play(with("warn_confidence", 1), script("stand:1,walk:4,fall:8"), pipeline -> {});

    assertThat(types()).containsExactly("fall");
    assertThat(decisions.get(0).warningT()).isNull();
  }

  @Test
  void stayingDownIsALongLieAndGettingUpIsARecovery() {
    play(script("stand:1,walk:4,fall:70,get-up:2,walk:6"));

    assertThat(types()).containsExactly("pre_impact", "fall", "long_lie", "recovered");
    assertThat(decisions.get(2).t() - decisions.get(1).t()).isCloseTo(60, within(0.1));
  }

  @Test
  void gettingUpFromTheFloorIsARecoveryWithoutAWalk() {
    play(script("fall"));

    assertThat(types()).containsExactly("pre_impact", "fall", "recovered");
  }

  @Test
  void someoneWhoGetsUpHasStillFallenAndCanFallAgain() {
    play(script("stand:1,walk:4,fall:2,get-up:2,walk:70,fall:5"));

    assertThat(types()).containsExactly("pre_impact", "fall", "recovered", "pre_impact", "fall");
  }

  @Test
  void aStumbleIsOneNearFall() {
    play(script("stand:1,walk:4,stumble:10"));

    assertThat(types()).containsOnlyOnce("near_fall").doesNotContain("fall");
  }

  @Test
  void aWarningThatEndsUprightIsANearFall() {
    WearerSetup eager =
        new WearerSetup(
            "default",
            Preset.BALANCED,
            Placement.WAIST,
            Map.of(
                "screen_confidence",
                0.0,
                "warn_confidence",
                0.0,
                "warn_descent_mps",
                0.0,
                "near_fall_confidence",
                1.0,
                "jolt_confidence",
                1.0));
    play(eager, script("stand:2,stumble:1,stand:8"), pipeline -> {});

    assertThat(types()).startsWith("pre_impact").endsWith("near_fall").doesNotContain("fall");
  }

  @Test
  void anOrdinaryDayRaisesNothing() {
    play(script("daily"));

    assertThat(types()).isEmpty();
  }

  @Test
  void anImpactFollowedBySilenceIsAnUnconfirmedFallAndThenALongLie() {
    List<Sample> samples = script("stand:1,walk:4,fall:8");
    play(WearerSetup.DEFAULT, until(samples, impactT + 0.2), pipeline -> pipeline.quietFor(90));

    assertThat(types()).containsExactly("pre_impact", "fall", "signal_lost", "long_lie");
    assertThat(decisions.get(1).unconfirmed()).isTrue();
  }

  @Test
  void aSensorThatDiesAtTheFirstBlowStillGivesAnUnconfirmedFall() {
    List<Sample> samples = script("stand:1,walk:4,fall:8");
    Sample blow =
        samples.stream()
            .filter(sample -> sample.t() > impactT - 0.1 && sample.magnitudeG() > 2)
            .findFirst()
            .orElseThrow();
    play(with("sink_mps", 3), until(samples, blow.t()), pipeline -> pipeline.quietFor(3));

    assertThat(types()).containsExactly("pre_impact", "fall");
    assertThat(decisions.get(1).unconfirmed()).isTrue();
  }

  @Test
  void anUnwarnedFallIsUnconfirmedWheneverTheSensorDiesAfterIt() {
    List<Sample> samples = script("stand:1,walk:4,fall:8");
    WearerSetup thresholdsOnly =
        new WearerSetup(
            "default",
            Preset.BALANCED,
            Placement.WAIST,
            Map.of("warn_confidence", 1.0, "fall_confidence", 1.0, "hard_fall_confidence", 1.0));
    for (double after = 0.05; after < 2; after += 0.17) {
      decisions.clear();
      play(thresholdsOnly, until(samples, impactT + after), pipeline -> pipeline.quietFor(3));

      assertThat(decisions).as("%.2f s", after).singleElement().matches(Decision::unconfirmed);
    }
  }

  @Test
  void silenceInTheMiddleOfAWalkIsOnlyALostSignal() {
    play(WearerSetup.DEFAULT, script("stand:1,walk:6"), pipeline -> pipeline.quietFor(90));

    assertThat(types()).containsExactly("signal_lost");
  }

  @Test
  void theEndOfARecordingRaisesNothing() {
    List<Sample> samples = script("stand:1,walk:4,fall:8");
    play(until(samples, impactT + 0.2));

    assertThat(types()).containsExactly("pre_impact");
  }

  @Test
  void withoutAGyroscopeOrInAPocketFallsAreConfirmedButNotWarnedOf() {
    List<Sample> samples = script("stand:1,walk:4,fall:8");
    play(
        WearerSetup.DEFAULT,
        Device.NO_GYRO.record(samples, new Random(1)),
        pipeline -> assertThat(pipeline.cannotWarn()).contains("no gyroscope"));
    play(
        WearerSetup.DEFAULT.withPlacement(Placement.POCKET),
        samples,
        pipeline -> assertThat(pipeline.cannotWarn()).contains("pocket"));

    assertThat(types()).containsExactly("fall", "fall");
    assertThat(decisions).extracting(Decision::model).containsOnly("confirm-plain");
  }

  @Test
  void onTheChestAFallIsFollowedThroughAndTheStatusSaysThatNoWarningComes() {
    play(
        WearerSetup.DEFAULT.withPlacement(Placement.CHEST),
        script("stand:1,walk:4,fall:70,get-up:2,walk:8"),
        pipeline -> assertThat(pipeline.cannotWarn()).contains("chest"));

    assertThat(types()).containsExactly("fall", "long_lie", "recovered");
  }

  @Test
  void whenTheModelsFailThresholdsRaiseTheFallMarkedDegraded() {
    try (Detectors failing = Detectors.open(Sources.installed());
        Pipeline pipeline = failing.start(WearerSetup.DEFAULT, decisions::add)) {
      failing.models().close();
      script("stand:1,walk:4,stumble:6,fall:8").forEach(pipeline::accept);
    }

    assertThat(decisions).filteredOn(it -> it.type().equals("fall")).hasSize(1);
    assertThat(decisions.get(decisions.size() - 1).degraded()).isTrue();
  }

  @Test
  void aSensorOnATableIsNotWornButAfterAFallStillnessIsTheWearers() {
    WearerSetup soon = with("not_worn_min", 1);
    play(soon, thenStill(script("stand:1,walk:4"), 150), pipeline -> {});
    assertThat(types()).containsExactly("not_worn");

    decisions.clear();
    play(soon, thenStill(script("stand:1,walk:4,fall:5"), 150), pipeline -> {});
    assertThat(types()).containsExactly("pre_impact", "fall", "long_lie");
  }

  @Test
  void aLowBatteryIsToldOncePerCharge() {
    play(
        WearerSetup.DEFAULT,
        script("stand:1"),
        pipeline -> List.of(50, 20, 19, 21, 18, 90, 10).forEach(pipeline::battery));

    assertThat(decisions)
        .extracting(Decision::detail)
        .containsExactly("The battery is at 20%.", "The battery is at 10%.");
  }

  @Test
  void aFaultySensorIsAnAlertWithItsCause() {
    play(script("stand:15").stream().map(s -> Sample.of(s.t(), 0, 0, 1, 0, 0, 0)).toList());

    assertThat(types()).containsExactly("sensor_fault");
    assertThat(decisions.get(0).detail()).contains("stuck");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1.8, 2.6, 4})
  void aStillSensorThatReadsFarFromOneGIsAFaultAndNoFall(double readsG) {
    play(new MadeMotion().move(25, 0, readsG).samples());

    assertThat(types()).containsExactly("sensor_fault");
  }

  private List<Sample> script(String script) {
    Scenario scenario = Scenario.once(Step.parse(script), 100, 1);
    List<Sample> samples = scenario.remaining();
    impactT = scenario.lastImpactT() == null ? Double.NaN : scenario.lastImpactT();
    return samples;
  }

  private static List<Sample> until(List<Sample> samples, double t) {
    return samples.stream().filter(sample -> sample.t() <= t).toList();
  }

  private static List<Sample> thenStill(List<Sample> samples, int seconds) {
    List<Sample> longer = new ArrayList<>(samples);
    Sample last = samples.get(samples.size() - 1);
    Random noise = new Random(1);
    for (int i = 1; i <= seconds * 100; i++) {
      double n = 0.004 * noise.nextGaussian();
      longer.add(Sample.of(last.t() + i / 100.0, last.ax() + n, last.ay(), last.az(), n, n, n));
    }
    return longer;
  }

  private static WearerSetup with(String parameter, double value) {
    return new WearerSetup("default", Preset.BALANCED, Placement.WAIST, Map.of(parameter, value));
  }

  private void play(List<Sample> samples) {
    play(WearerSetup.DEFAULT, samples, pipeline -> {});
  }

  private void play(WearerSetup setup, List<Sample> samples, Consumer<Pipeline> then) {
    try (Pipeline pipeline = DETECTORS.start(setup, decisions::add)) {
      samples.forEach(pipeline::accept);
      then.accept(pipeline);
    }
  }

  private List<String> types() {
    return decisions.stream().map(Decision::type).toList();
  }
}
