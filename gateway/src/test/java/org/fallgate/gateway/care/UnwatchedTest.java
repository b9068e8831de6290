package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.history.DayStrip;
import org.fallgate.gateway.history.Period;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.ScreenMessage;
import org.fallgate.gateway.situation.Situation;
import org.fallgate.gateway.storage.CoverTable;
import org.junit.jupiter.api.Test;

/** The fixture's clock starts at noon on a Saturday. */
class UnwatchedTest extends WithCareFixture {
  private void begin(String keys) {
    restartWith(
        yaml -> CareFixture.withTwoSensors(keys).apply(yaml).replace("unwatched_after: never", ""));
    bench.sensor("blue", "unworn");
    bench.sensor("green", "lost spare");
    bench.pass(1);
  }

  private void minutes(int count) {
    IntStream.range(0, 2 * count).forEach(half -> bench.skip(Duration.ofSeconds(30)));
  }

  private List<String> toldByMinute() {
    return bench.attempts.stream()
        .map(it -> it.second() / 60 + it.toString().replaceFirst("\\d+", ""))
        .filter(it -> !it.endsWith("hub_was_off"))
        .toList();
  }

  private void reply(String text) {
    AckLinks.Reply reply = AckLinks.open(folder).verified(text).orElseThrow();
    bench.run(() -> bench.loop.reply(reply, CARER));
  }

  private ResidentFacts facts() {
    Config.Resident resident = bench.config.residents().get(0);
    return new ResidentFacts(
        "Room 1",
        care(),
        bench.sensors("room-1"),
        resident.offHours(),
        null,
        true,
        bench.wall.atZone(bench.config.hub().zone()));
  }

  @Test
  void theResidentIsAskedFirstThenEachStepInTurnUntilASensorIsBack() {
    begin("");
    assertThat(ScreenMessage.of(facts()).headline()).isEqualTo("Please put your sensor on");
    assertThat(Situation.of(facts()).headline()).isEqualTo("Not worn");
    minutes(30);
    kill(Duration.ZERO);
    minutes(31);
    kill(Duration.ZERO);
    minutes(60);
    assertThat(bench.last().urgency()).isEqualTo(Urgency.NORMAL);
    assertThat(bench.last().callsForHelp()).isFalse();
    bench.sensor("green", "fine flat");
    minutes(120);

    assertThat(ScreenMessage.of(facts()).headline()).startsWith("Time to swap");
    assertThat(toldByMinute())
        .containsExactly(
            "60 family unwatched",
            "61 neighbour unwatched",
            "120 family unwatched again",
            "120 neighbour unwatched again",
            "121 family watched_again",
            "121 neighbour watched_again");
  }

  @Test
  void aPromiseToCheckHoldsItForHalfAnHourAndWorksOnce() {
    begin("");
    minutes(60);
    String check = bench.last().buttons().ackReply();
    reply(check);
    assertThat(Situation.of(facts()).advice()).endsWith("Someone will check.");
    kill(Duration.ZERO);
    minutes(31);
    reply(check);
    minutes(1);

    assertThat(toldByMinute())
        .containsExactly("60 family unwatched", "90 family unwatched", "91 neighbour unwatched");
  }

  @Test
  void sayingThatTheyAreOutPausesUntilASensorIsBack() {
    begin("");
    minutes(60);
    reply(bench.last().buttons().outReply());
    minutes(180);
    assertThat(care().pause().reason()).isEqualTo("out");
    bench.sensor("blue", "fine");
    minutes(1);

    assertThat(care().pause()).isNull();
    assertThat(toldByMinute()).containsExactly("60 family unwatched", "240 family watched_again");
  }

  @Test
  void offHoursAreAPlannedRestInWhichOnlyFallsAreToldAndAfterWhichTheWaitBegins() {
    begin(", off_hours: 'Fri-Sat 11:00-15:00'");
    bench.raiseFrom("blue", "not_worn");
    bench.sensor("blue", "lost");
    bench.raiseFrom("blue", "signal_lost");
    assertThat(Situation.of(facts()).headline()).isEqualTo("Planned rest");
    assertThat(Situation.of(facts()).advice()).startsWith("Until 15:00.");
    assertThat(ScreenMessage.of(facts()).kind()).isEqualTo(ScreenMessage.Kind.CALM);
    arrive(bench.raiseFrom("green", "fall"));
    minutes(241);

    assertThat(toldByMinute())
        .containsExactly("0 family fall", "0 family arrived", "240 family unwatched");
  }

  @Test
  void aStripShowsEachPartOfTheDayAlsoAfterARestartAndASettingOfTheClock() {
    begin(", off_hours: '13:00-13:30'");
    minutes(10);
    bench.sensor("blue", "fine");
    minutes(20);
    bench.close();
    bench.start();
    bench.wall = bench.wall.plus(Duration.ofMinutes(15));
    bench.sensor("blue", "lost");
    bench.pass(90 * 60);
    bench.run(() -> bench.loop.pauses.start("room-1", "away", Duration.ofHours(1), CARER));
    bench.pass(10 * 60);

    LocalDate today = LocalDate.of(2025, 3, 1);
    Period period = new Period(Scope.EVERYONE, "", "", today, today, bench.config.hub().zone());
    List<CoverTable.Span> spans =
        bench.answer(() -> bench.loop.history.cover().spans(period)).orElseThrow();
    List<DayStrip.Part> parts = DayStrip.of(period, spans, id -> true, bench.wall).get(0).parts();
    assertThat(parts)
        .extracting(DayStrip.Part::state)
        .containsExactly(
            "hub_off",
            "not_worn",
            "watched",
            "hub_off",
            "no_signal",
            "planned",
            "no_signal",
            "paused");
    assertThat(parts)
        .extracting(it -> Math.round(it.minutes() / 5.0) * 5)
        .containsExactly(720L, 10L, 20L, 15L, 15L, 30L, 45L, 10L);

    assertThat(bench.answer(() -> bench.loop.erase("room-1"))).isTrue();
    assertThat(bench.number("SELECT count(*) FROM cover WHERE resident = 'room-1'")).isZero();
  }
}
