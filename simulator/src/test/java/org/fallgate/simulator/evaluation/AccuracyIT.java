package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Guards the shipped rules and models against getting worse. The limits are the figures of
 * docs/accuracy.md, less a recording or two for processors that round differently; they are not the
 * project's targets.
 */
class AccuracyIT {
  private static final String DEFAULT = WearerSetup.DEFAULT_PROFILE;

  @Test
  void sisFall() {
    Score score = Unseen.of("sisfall").score(DEFAULT, null);

    assertThat(score.warned().percent()).isGreaterThan(95.5);
    assertThat(score.meanLeadMs()).isGreaterThan(425);
    assertThat(score.falselyWarned().percent()).isLessThan(2.7);
    assertThat(score.confirmed().percent()).isGreaterThan(99);
    assertThat(score.longestConfirmationMs()).isLessThan(3000);
    assertThat(score.falselyConfirmed().percent()).isLessThan(0.3);
    assertThat(score.nearFallsFound().percent()).isGreaterThanOrEqualTo(90);
    assertThat(score.falseNearFalls().count()).isLessThanOrEqualTo(1);
  }

  @Test
  void sisFallThroughACheapSensor() {
    Score score = Unseen.of("sisfall").score(DEFAULT, Device.CHEAP);

    assertThat(score.warned().percent()).isGreaterThan(92.9);
    assertThat(score.falselyWarned().percent()).isLessThan(3.1);
    assertThat(score.confirmed().percent()).isGreaterThan(98.5);
    assertThat(score.falselyConfirmed().percent()).isLessThan(0.3);
  }

  @Test
  void fallAllD() {
    Score score = Unseen.of("fallalld").score(DEFAULT, null);

    assertThat(score.warned().percent()).isGreaterThan(93.5);
    assertThat(score.meanLeadMs()).isGreaterThan(500);
    assertThat(score.falselyWarned().percent()).isLessThan(5.1);
    assertThat(score.confirmed().percent()).isGreaterThan(95);
    assertThat(score.falselyConfirmed().percent()).isLessThan(1.2);
  }

  @Test
  void hapt() {
    Score score = Unseen.of("hapt").score(DEFAULT, null);

    assertThat(score.hoursWithoutFalls()).isGreaterThan(4);
    assertThat(score.falseWarningsPerHour()).isLessThan(3.3);
    assertThat(score.falselyConfirmed().count()).isZero();
    assertThat(score.falseNearFallsPerHour()).isLessThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"assist-iot", "motionsense", "dsa"})
  void stairsSportAndLiftsRaiseNothing(String dataset) {
    Score score =
        Unseen.of(dataset, it -> !it.activity().matches("basketball|jumping")).score(DEFAULT, null);

    assertThat(score.falselyConfirmed().count()).isZero();
    assertThat(score.falseNearFalls().count()).isLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "HANDLING,   5, 0,  0",
    "LYING,    222, 3,  3",
    "SITTING,  399, 2, 15",
    "BENDING,  128, 0,  3",
    "STUMBLES,  28, 0,  5"
  })
  void eachKindOfActivityStaysQuiet(ActivityGroup group, int of, int falls, int warnings) {
    List<Trial> trials =
        Stream.of(
                "sisfall",
                "fallalld",
                "fallalld-neck",
                "umafall",
                "umafall-chest",
                "dsa",
                "motionsense",
                "daphnet")
            .map(set -> Unseen.of(set, it -> ActivityGroup.of(it.kind(), it.activity()) == group))
            .flatMap(set -> set.trials().stream())
            .toList();
    Score score = new Unseen(trials).score(DEFAULT, null);

    assertThat(trials).hasSize(of);
    assertThat(score.falselyConfirmed().count()).isLessThanOrEqualTo(falls);
    assertThat(score.falselyWarned().count()).isLessThanOrEqualTo(warnings);
  }

  @Test
  void fallsThatEndSittingOrKneeling() {
    Score score =
        Unseen.of("erciyes", it -> it.activity().matches("90[39].*")).score(DEFAULT, null);

    assertThat(score.confirmed().of()).isEqualTo(20);
    assertThat(score.confirmed().count()).isGreaterThanOrEqualTo(19);
  }

  @ParameterizedTest
  @CsvSource({"erciyes, 95", "fallalld-neck, 97", "umafall-chest, 93"})
  void onTheChest(String dataset, double percent) {
    // That recording reads a quarter of the true acceleration, and is refused.
    Predicate<Trial> readable = it -> !it.path().toString().contains("p05_ADL_HandsUp_4_");
    Score score =
        Unseen.of(dataset, readable.and(it -> it.placement() == Placement.CHEST))
            .score(DEFAULT, null);

    assertThat(score.confirmed().percent()).isGreaterThanOrEqualTo(percent);
    assertThat(score.falselyConfirmed().percent()).isLessThanOrEqualTo(1);
    assertThat(score.warned().count() + score.falselyWarned().count()).isZero();
  }

  @Test
  void aPhoneInAPocket() {
    Score score = Unseen.inPocket().score(DEFAULT, null);

    assertThat(score.confirmed().percent()).isGreaterThan(96);
    assertThat(score.falselyConfirmed().percent()).isLessThan(3);
    assertThat(score.warned().count() + score.falselyWarned().count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 1.9, 90", "-0.1, 1, 90", "-0.5, 0.5, 90", "-1, 2, 90"})
  void sisFallsFallsWithAGap(double fromSeconds, double toSeconds, double percent) {
    GapScore score =
        Unseen.of("sisfall", it -> it.kind() == Kind.FALL)
            .score(new Dropout(fromSeconds, toSeconds));
    assertThat(score.raised().percent()).isGreaterThanOrEqualTo(percent);
  }

  @Test
  void sisFallsDailyActivityWithAGap() {
    GapScore score =
        Unseen.of("sisfall", it -> it.kind() != Kind.FALL).score(new Dropout(-0.5, 0.5));
    assertThat(score.falselyRaised().percent()).isLessThanOrEqualTo(8);
  }
}
