package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.simulator.recording.dataset.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreTest {
  @Test
  void onlyAWarningInTheLastSecondAndAHalfCounts() {
    Score score =
        Score.of(
            List.of(
                trial(Kind.FALL, at("pre_impact", 8.4)),
                trial(Kind.FALL, at("pre_impact", 10.1)),
                trial(Kind.FALL, at("pre_impact", 3), at("pre_impact", 9.5), at("pre_impact", 9.8)),
                trial(Kind.FALL, at("pre_impact", 9.9))));

    assertThat(score.warned().brief()).isEqualTo("2/4");
    assertThat(score.warnedInTime().brief()).isEqualTo("1/4");
    assertThat(score.meanLeadMs()).isCloseTo(300, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "D13, LYING",
    "A017, LYING",
    "LyingDown_OnABed, LYING",
    "going to bed, LYING",
    "D08, SITTING",
    "Sitting_GettingUpOnAChair, SITTING",
    "A028, BENDING",
    "picking up, BENDING",
    "handling, HANDLING",
    "HandsUp, OTHER",
    "visitors, OTHER",
    "D01, OTHER"
  })
  void dailyActivityIsGroupedByItsCodeOrAWordInItsName(String activity, ActivityGroup group) {
    assertThat(ActivityGroup.of(Kind.DAILY, activity)).isEqualTo(group);
    assertThat(ActivityGroup.of(Kind.FALL, activity)).isEqualTo(ActivityGroup.FALLS);
  }

  @Test
  void aConfirmationCountsFromOneSecondBeforeToFiveAfter() {
    Score score =
        Score.of(
            List.of(
                trial(Kind.FALL, at("fall", 8.9)),
                trial(Kind.FALL, at("fall", 9.1)),
                trial(Kind.FALL, at("fall", 14.9)),
                trial(Kind.FALL, at("fall", 15.1))));

    assertThat(score.confirmed().brief()).isEqualTo("2/4");
  }

  @Test
  void falseAlertsCountPerRecordingAndPerHourWithNearFallsAmongThem() {
    Score score =
        Score.of(
            List.of(
                trial(Kind.DAILY, at("fall", 1), at("fall", 9)),
                trial(Kind.NEAR_FALL, at("pre_impact", 1), at("near_fall", 4))));

    assertThat(score.falselyConfirmed().brief()).isEqualTo("1/2");
    assertThat(score.falseFallsPerHour()).isEqualTo(2);
    assertThat(score.falselyWarned().brief()).isEqualTo("1/2");
    assertThat(score.nearFallsFound().brief()).isEqualTo("1/1");
    assertThat(score.falseNearFalls().brief()).isEqualTo("0/1");
  }

  @Test
  void theIntervalIsWilsons() {
    assertThat(Share.wilson(81, 263).text()).isEqualTo("81/263, 30.8% (25.5–36.6)");
    assertThat(Share.wilson(0, 20).text()).isEqualTo("0/20, 0.0% (0.0–16.1)");
  }

  private static Decision at(String type, double t) {
    return Decision.plain(type, t, "rule", "version", null);
  }

  private static TrialResult trial(Kind kind, Decision... decisions) {
    double impactT = kind == Kind.FALL ? 10 : Double.NaN;
    return new TrialResult(
        "set", "file", true, "A", "young", kind, 1800, impactT, 0, List.of(decisions));
  }
}
