package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The shipped rules about slow changes, on simulated days. */
class DeclineTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());
  private static final LocalDate FIRST = LocalDate.of(2030, 1, 1);
  private static final int RESIDENTS = Integer.getInteger("decline.residents", 200);
  private static final int DAYS = 60;

  /** The first 21 days only make a baseline. */
  private static final int JUDGED_DAYS = DAYS - 21;

  private static final int DROP_DAY = 40;

  @AfterAll
  static void closeModels() {
    DETECTORS.close();
  }

  private static DayRecord day(int index, double hours, double steps, int nearFalls) {
    return new DayRecord(
        FIRST.plusDays(index),
        hours,
        nearFalls,
        new Mobility(hours * 3600, steps, steps * 0.6, steps, 60, 0));
  }

  /**
   * docs/accuracy.md describes such a resident. {@code share} of the steps is left from the drop
   * on.
   */
  private static List<DayRecord> resident(int seed, double share) {
    SplittableRandom random = new SplittableRandom(seed);
    double usual = Math.exp(random.nextDouble(Math.log(1000), Math.log(8000)));
    double spread = random.nextDouble(0.15, 0.35);
    double[] weekdays =
        DoubleStream.generate(() -> random.nextGaussian(0, 0.06)).limit(7).toArray();
    List<DayRecord> days = new ArrayList<>();
    for (int i = 0; i < DAYS; i++) {
      double kind = random.nextDouble();
      double hours =
          kind < 0.05
              ? random.nextDouble(0, 5)
              : kind < 0.1 ? random.nextDouble(7, 12) : random.nextDouble(13, 15);
      double steps = usual * Math.exp(random.nextGaussian(weekdays[i % 7], spread)) * hours / 14;
      days.add(day(i, hours, i < DROP_DAY ? steps : steps * share, 0));
    }
    return days;
  }

  /** The days of which this was told. The hub restarts every so many days. */
  private static List<Integer> told(String type, List<DayRecord> days, int restartEvery) {
    List<Integer> told = new ArrayList<>();
    WearerMemory memory = null;
    for (int from = 0; from < days.size(); from += restartEvery) {
      List<Decision> decisions = new ArrayList<>();
      try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, decisions::add)) {
        if (memory != null) {
          pipeline.resume(Json.read(Json.write(memory), WearerMemory.class), 0);
        }
        for (int i = from; i < Math.min(days.size(), from + restartEvery); i++) {
          pipeline.day(DayRecord.event(days.get(i).date(), days));
          if (decisions.removeIf(it -> it.type().equals(type))) {
            told.add(i);
          }
        }
        assertThat(pipeline.ruleProblems()).isEmpty();
        memory = pipeline.memory(0);
      }
    }
    return told;
  }

  private static List<Integer> declines(List<DayRecord> days) {
    return told(AlertTypes.MOBILITY_DECLINE, days, DAYS);
  }

  private static List<DayRecord> days(IntFunction<DayRecord> each) {
    return IntStream.range(0, DAYS).mapToObj(each).toList();
  }

  @Test
  void aSteadyResidentGetsAtMostOneNoticeAYearAndADropOfAThirdIsToldWithinTenDays() {
    int falseNotices =
        IntStream.range(0, RESIDENTS).map(seed -> declines(resident(seed, 1)).size()).sum();
    long inTime =
        IntStream.range(RESIDENTS, 2 * RESIDENTS)
            .filter(
                seed ->
                    declines(resident(seed, 2.0 / 3)).stream()
                        .anyMatch(day -> day >= DROP_DAY && day < DROP_DAY + 10))
            .count();
    double perYear = falseNotices * 365.0 / (RESIDENTS * JUDGED_DAYS);
    System.out.printf(
        "mobility_decline: %d false, %.2f a year; %d of %d in time%n",
        falseNotices, perYear, inTime, RESIDENTS);

    assertThat(perYear).isLessThanOrEqualTo(1);
    assertThat(inTime).isGreaterThanOrEqualTo(RESIDENTS * 9L / 10);
  }

  @Test
  void itIsToldOnceAWeekAtMostAndRestartsChangeNothing() {
    List<DayRecord> days = days(i -> day(i, 14, i < DROP_DAY ? 4000 : 1000, 0));

    assertThat(declines(days))
        .startsWith(43, 50)
        .isEqualTo(told(AlertTypes.MOBILITY_DECLINE, days, 1));
  }

  @Test
  void wearingTheSensorLessOrMoreAndTwoDaysInBedAreNoDecline() {
    assertThat(declines(days(i -> i < DROP_DAY ? day(i, 14, 4000, 0) : day(i, 7, 2000, 0))))
        .isEmpty();
    assertThat(declines(days(i -> day(i, i < DROP_DAY ? 14 : 24, 4000, 0)))).isEmpty();
    assertThat(declines(days(i -> day(i, 14, i / 2 == DROP_DAY / 2 ? 0 : 4000, 0)))).isEmpty();
  }

  @Test
  void aRiseInNearFallsIsToldOnceAndASteadyRateNever() {
    assertThat(told(AlertTypes.NEAR_FALL_RISE, days(i -> day(i, 12, 4000, i % 2)), DAYS)).isEmpty();
    assertThat(
            told(
                AlertTypes.NEAR_FALL_RISE,
                days(i -> day(i, 12, 4000, i == DROP_DAY ? 8 : i % 2)),
                1))
        .containsExactly(DROP_DAY);
  }
}
