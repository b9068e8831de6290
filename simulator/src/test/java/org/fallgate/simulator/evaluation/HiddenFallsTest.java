package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Falls that the models miss, or that a gap hides, on synthetic motion. */
class HiddenFallsTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());
  private static final WearerSetup DOUBTING =
      new WearerSetup(
          "default",
          Preset.BALANCED,
          Placement.WAIST,
          Map.of("warn_confidence", 1.0, "fall_confidence", 1.0, "hard_fall_confidence", 1.0));

  private final MadeMotion made = new MadeMotion();
  private double impactT;

  @AfterAll
  static void close() {
    DETECTORS.close();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 1.9", "-0.1, 1", "-0.5, 0.5", "-1, 2", "-1, 9", "-0.1, 0.3"})
  void aGapAroundTheImpactStillGivesOneFallAndItsLongLie(double from, double to) {
    List<Sample> samples = script("stand:1,walk:6,fall:80");
    List<Decision> falls =
        play(
            WearerSetup.DEFAULT,
            without(samples, impactT + from, impactT + to),
            "fall",
            "long_lie");

    assertThat(falls).extracting(Decision::type).containsExactly("fall", "long_lie");
    assertThat(falls.get(0).unconfirmed() || to - from < 0.5).isTrue();
  }

  @Test
  void aSensorThatDiesBetweenTheWarningAndTheBlowGivesAFall() {
    List<Decision> decisions = new ArrayList<>();
    List<Sample> samples = script("stand:1,walk:4,fall:8");
    try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, decisions::add)) {
      without(samples, impactT - 0.1, 99).forEach(pipeline::accept);
      pipeline.quietFor(5);
    }
    assertThat(decisions).extracting(Decision::type).containsExactly("pre_impact", "fall");
  }

  @Test
  void aLinkThatComesBackOnlyForAMomentStillShowsTheFall() {
    List<Decision> decisions = new ArrayList<>();
    List<Sample> samples = script("stand:1,walk:6,fall:8");
    try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, decisions::add)) {
      without(without(samples, impactT - 1, impactT + 1), impactT + 1.3, 99)
          .forEach(pipeline::accept);
      pipeline.quietFor(5);
    }
    assertThat(decisions)
        .singleElement()
        .matches(it -> it.type().equals("fall") && it.unconfirmed());
  }

  @Test
  void noSecondThatIsMissingFromAnOrdinaryDayMakesAFall() {
    List<Sample> day = script("daily");
    for (double t = 1; t < day.size() / 100.0; t += 0.7) {
      assertThat(play(WearerSetup.DEFAULT, without(day, t, t + 1), "fall"))
          .as("%.1f s", t)
          .isEmpty();
    }
  }

  @Test
  void goingToBedOutOfRangeIsNoFall() {
    List<Sample> samples = script("stand:1,walk:60,lie-down:30");
    assertThat(play(WearerSetup.DEFAULT, without(samples, 20, 80), "fall")).isEmpty();
  }

  @Test
  void aHardToppleIsAFallHoweverUnsureTheModelsAre() {
    made.move(20, 0, 1).move(0.7, 125, 0.55).move(0.06, 0, 4.5).move(8, 0, 1);

    assertThat(play(DOUBTING, made.samples(), "fall"))
        .singleElement()
        .satisfies(
            fall -> {
              assertThat(fall.rule()).isEqualTo("fall-safety-net");
              assertThat(fall.impactT()).isCloseTo(20.7, within(0.1));
              assertThat(fall.t()).isLessThan(20.7 + 5);
            });
  }

  @Test
  void droppingBackOntoABedFromSittingIsNoFallHoweverHard() {
    made.still(2).walk(6, 1.8).still(1).rise(-0.45, 0, 1.6).still(1);
    made.move(0.8, 110, 1).move(0.04, 0, 4.5).still(8);

    assertThat(play(DOUBTING, made.samples(), "fall")).isEmpty();
    assertThat(play(WearerSetup.DEFAULT, made.samples(), "fall")).isEmpty();
  }

  @Test
  void aFallSoonAfterAHandlingSaysThatTheSensorMayBeOff() {
    made.still(2).rise(0.35, 130, 1).move(0.03, 0, 3).still(0.6).rise(-0.3, -130, 0.9);
    made.move(0.02, 0, 3.2).still(2).walk(8, 1.8).dropTo(85).still(8);

    assertThat(play(WearerSetup.DEFAULT, made.samples(), "fall"))
        .singleElement()
        .matches(it -> String.valueOf(it.detail()).contains("sensor may be off"));
  }

  @Test
  void theSafetyNetAddsNoSecondFallToOneThatTheModelsConfirm() {
    WearerSetup eager =
        new WearerSetup("default", Preset.BALANCED, Placement.WAIST, Map.of("safety_net_g", 2.0));
    assertThat(play(eager, script("stand:1,walk:4,fall:20"), "fall"))
        .extracting(Decision::rule)
        .containsExactly("fall");
  }

  @Test
  void gettingUpAtOnceIsLeftToTheModels() {
    made.move(5, 0, 1)
        .move(0.7, 125, 0.55)
        .move(0.06, 0, 4.5)
        .move(0.5, 0, 1)
        .move(1, -87, 1)
        .move(8, 0, 1);
    assertThat(play(DOUBTING, made.samples(), "fall")).isEmpty();
  }

  @Test
  void freeFlightShowsThatTheSensorWasDropped() {
    made.move(5, 0, 1).move(0.4, 220, 0.03).move(0.04, 0, 9).move(8, 0, 1);
    assertThat(play(DOUBTING, made.samples(), "fall")).isEmpty();
  }

  @Test
  void aSharpKnockShowsThatTheSensorWasPutDown() {
    made.move(5, 0, 1).move(1, 90, 1).move(0.01, 0, 6).move(8, 0, 1);
    assertThat(play(DOUBTING, made.samples(), "fall")).isEmpty();
  }

  @Test
  void aDroppedSensorRaisesNothingOrSaysThatItMayBeOff() {
    made.still(2).walk(5, 1.8).move(0.45, 220, 0.03).move(0.02, 0, 16).move(0.15, -300, 0.05);
    made.move(0.02, 0, 5).still(8);

    assertThat(play(WearerSetup.DEFAULT, made.samples(), "fall"))
        .allSatisfy(fall -> assertThat(fall.detail()).contains("sensor may be off"));
  }

  @Test
  void aPlungeWithNoFreeFlightIsAFallEvenIfItLooksLikeHandling() {
    made.still(2).walk(6, 1.8).still(1).dropTo(12).still(8);

    assertThat(play(DOUBTING, made.samples(), "fall"))
        .singleElement()
        .matches(it -> it.unconfirmed() && it.detail().contains("sensor may be off"));
  }

  @ParameterizedTest
  @EnumSource
  void aPhoneThatIsLiftedOutAndLaidOnATableIsNoFall(Placement placement) {
    made.still(2).walk(6, 1.8).rise(0.35, 130, 1).move(0.03, 0, 3).still(0.6);
    made.rise(-0.3, -40, 0.9).move(0.02, 0, 3.2).still(8);

    assertThat(play(WearerSetup.DEFAULT.withPlacement(placement), made.samples(), "fall"))
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void perfectStillnessAfterAFallCancelsNothing(Placement placement) {
    made.still(2).walk(6, 1.8).dropTo(85).still(70);

    assertThat(
            play(WearerSetup.DEFAULT.withPlacement(placement), made.samples(), "fall", "long_lie"))
        .extracting(Decision::type)
        .containsExactly("fall", "long_lie");
  }

  private List<Sample> script(String script) {
    Scenario scenario = Scenario.once(Step.parse(script), 100, 1);
    List<Sample> samples = scenario.remaining();
    impactT = Objects.requireNonNullElse(scenario.lastImpactT(), Double.NaN);
    return samples;
  }

  private static List<Sample> without(List<Sample> samples, double fromT, double toT) {
    return samples.stream().filter(sample -> sample.t() < fromT || sample.t() > toT).toList();
  }

  private static List<Decision> play(WearerSetup setup, List<Sample> samples, String... types) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = DETECTORS.start(setup, decisions::add)) {
      samples.forEach(pipeline::accept);
    }
    return decisions.stream().filter(it -> List.of(types).contains(it.type())).toList();
  }
}
