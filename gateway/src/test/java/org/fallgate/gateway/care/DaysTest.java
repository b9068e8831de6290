package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.rules.event.Day;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Walk;
import org.junit.jupiter.api.Test;

/** The stored record of each day, and what the rules are told of it. */
class DaysTest extends WithCareFixture {
  private static final Walk WALK = new Walk(0, 60, 90, 90, 0.9);

  private void liveADay(int walks, int hours) {
    IntStream.range(0, walks)
        .forEach(i -> bench.walks.merge("room-1", Mobility.of(WALK, 1), Mobility::plus));
    bench.run(
        () -> bench.loop.history.days().add("room-1", Mobility.watched(hours * 3600, Map.of())));
    bench.pass(2);
    bench.skip(Duration.ofDays(1));
    bench.pass(31);
  }

  private Day lastDay() {
    return bench.days.get(bench.days.size() - 1);
  }

  @Test
  void rulesHearOfYesterdayOnceWithItsMediansAndAHardlyWatchedDayIsLeftOut() {
    IntStream.of(10, 20, 30).forEach(walks -> liveADay(walks, 12));
    assertThat(lastDay().figures())
        .containsEntry(Day.Figure.STEPS, 2700.0)
        .containsEntry(Day.Figure.CADENCE_SPM, 90.0);

    liveADay(0, 2);
    assertThat(lastDay().figures())
        .containsOnlyKeys(Day.Figure.HOURS_WATCHED, Day.Figure.NEAR_FALLS);
    assertThat(lastDay().recent().counted()).isEqualTo(3);
    assertThat(lastDay().recent().medians()).containsEntry(Day.Figure.STEPS, 1800.0);
    assertThat(bench.days).extracting(Day::date).doesNotHaveDuplicates().hasSize(4);
  }

  @Test
  void todaysStepsOutliveARestartThatRepeatsNoDayAndErasureTakesThem() {
    liveADay(10, 12);
    bench.walks.put("room-1", Mobility.of(WALK, 1));
    bench.pass(2);
    bench.close();
    bench.start();
    bench.pass(40);

    assertThat(bench.days).hasSize(1);
    assertThat(bench.loop.residents.days.stepsToday()).containsEntry("room-1", 90L);

    bench.answer(() -> bench.loop.erase("room-1"));
    assertThat(bench.answer(() -> bench.loop.history.days().counts("room-1", 2)).orElseThrow())
        .allMatch(it -> it.mobility() == null);
  }

  @Test
  void rulesLearnOfAPause() {
    bench.run(() -> bench.loop.pauses.start("room-1", "away", Duration.ofHours(1), CARER));
    bench.pass(2);

    assertThat(bench.paused).isEqualTo(Map.of("room-1", true, "room-2", false));
  }

  @Test
  void aRuleSetsTheUrgencyOfANoticeButNotOfACall() {
    for (String type : List.of("slower", "fall")) {
      Decision quiet =
          Decision.of(
              new Finding(type, "site", null, null, null, null, false, false, null, "low"),
              1,
              "r1",
              null);
      bench.raise(Alerts.from(SensorId.parse("room-1"), quiet, bench.wall, false));
    }

    assertThat(bench.attempts)
        .extracting(it -> it.message().urgency())
        .containsExactly(Urgency.LOW, Urgency.HIGH);
  }
}
