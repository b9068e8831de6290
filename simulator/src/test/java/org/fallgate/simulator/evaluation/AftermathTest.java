package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Who is still down after a fall, on made-up motion. */
class AftermathTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());

  private final MadeMotion wearer = new MadeMotion().still(2).walk(8, 1.8).still(1);
  private final List<Decision> decisions = new ArrayList<>();

  @AfterAll
  static void close() {
    DETECTORS.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"WAIST", "CHEST"})
  void someoneWhoLandsSittingIsStillDownHoweverTheyShiftAbout(Placement placement) {
    wearer.dropTo(12).still(4).shiftAbout(120);

    assertThat(play(placement)).containsExactly("fall", "long_lie");
    assertThat(decisions.get(1).detail()).contains("sitting or kneeling");
  }

  @Test
  void someoneWhoLayAndSatUpIsStillDown() {
    wearer.dropTo(85).still(8).rise(0.1, -75, 1.5).shiftAbout(120);

    assertThat(play(Placement.WAIST)).containsExactly("fall", "long_lie");
    assertThat(decisions.get(1).detail()).contains("sat up");
  }

  @Test
  void sittingUpLiftsTheChestFurtherAndIsStillNoRecovery() {
    wearer.dropTo(85).still(8).rise(0.4, -75, 1.3).shiftAbout(70);

    assertThat(play(Placement.CHEST)).containsExactly("fall", "long_lie");
  }

  @Test
  void standingUpIsARecoveryWithoutAStep() {
    wearer.dropTo(12).still(8).rise(0.6, -12, 1.6).still(70);

    assertThat(play(Placement.WAIST)).containsExactly("fall", "recovered");
  }

  @Test
  void risingAndSinkingBackIsNoRecovery() {
    wearer.dropTo(12).still(8).rise(0.35, 0, 1.2).still(0.3).rise(-0.35, 0, 0.9).still(60);

    assertThat(play(Placement.WAIST)).containsExactly("fall", "long_lie");
  }

  @ParameterizedTest
  @EnumSource(names = {"WAIST", "CHEST"})
  void aRiseTooSlowToMeasureIsARecoveryOnceTheyWalk(Placement placement) {
    wearer.dropTo(85).still(8).rise(0.8, -85, 12).still(3).walk(12, 1.2);

    assertThat(play(placement)).containsExactly("fall", "recovered");
    assertThat(decisions.get(1).t()).isGreaterThan(wearer.seconds() - 12);
  }

  @Test
  void aPendantThatFlippedInTheFallStillShowsTheRecovery() {
    wearer.dropTo(100).still(8).rise(0.4, -30, 2).still(1).rise(0.7, -22, 1.4).still(5);

    assertThat(play(Placement.CHEST)).containsExactly("fall", "recovered");
  }

  private List<String> play(Placement placement) {
    try (Pipeline pipeline =
        DETECTORS.start(WearerSetup.DEFAULT.withPlacement(placement), decisions::add)) {
      wearer.samples().forEach(pipeline::accept);
    }
    decisions.removeIf(it -> it.type().equals("pre_impact"));
    return decisions.stream().map(Decision::type).toList();
  }
}
