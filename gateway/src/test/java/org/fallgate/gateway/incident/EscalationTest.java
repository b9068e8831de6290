package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.delivery.SendException;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.situation.Urgency;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EscalationTest extends OnBench {
  private static final SendException DOWN = new SendException("cannot connect");

  @Test
  void stepsAndRemindersGoOnUntilSomeoneAcknowledges() {
    restartWith(yaml -> yaml + "arrive_within: never\n");
    bench.raise("pre_impact");
    String id = bench.raise("fall");
    assertThat(bench.last().text()).isEqualTo("Room 1 fell at 12:00 on 1 Mar.");
    bench.pass(130);
    acknowledge(id);
    acknowledge(id);
    bench.pass(600);
    assertThat(bench.told())
        .containsExactly(
            "0 family fall",
            "90 neighbour fall",
            "120 family fall again",
            "120 neighbour fall again",
            "130 family acknowledged");
    assertThat(bench.timeline(id))
        .startsWith("pre_impact", "fall", "delivered")
        .containsOnlyOnce("acknowledged");
  }

  @Test
  void stepsRemindersAndRetriesDoNotWaitForTheNextWholeSecond() {
    Duration half = Duration.ofMillis(500);
    bench.skip(half);
    bench.raise("fall");
    bench.skip(half);
    bench.pass(89);
    assertThat(bench.told()).hasSize(1);

    bench.skip(half);
    assertThat(bench.told()).endsWith("90 neighbour fall");

    bench.skip(half);
    bench.pass(29);
    bench.fail("family", DOWN);
    bench.skip(half);
    assertThat(bench.told()).endsWith("120 neighbour fall again");
    bench.answers.clear();
    bench.skip(half);
    bench.skip(half);
    assertThat(bench.told()).endsWith("121 family fall again");
  }

  @Test
  void aCloseStopsTheEscalation() {
    resolve(bench.raise("fall"));
    bench.raise("recovered");
    bench.pass(300);
    assertThat(bench.told()).containsExactly("0 family fall", "0 family resolved");
  }

  @Test
  void recoveryLowersTheUrgencyButTheCarerIsStillTold() {
    String id = bench.raise("fall");
    bench.pass(10);
    bench.raise("recovered");
    bench.pass(300);
    assertThat(bench.told())
        .containsExactly("0 family fall", "10 family recovered", "90 neighbour fall");
    assertThat(bench.last().urgency()).isEqualTo(Urgency.NORMAL);
    assertThat(bench.incident(id).status().state().word()).isEqualTo("open");
  }

  @Test
  void aLongLieCallsEveryoneAtOnce() {
    bench.raise("fall");
    bench.pass(30);
    bench.raise("long_lie");
    bench.pass(120);
    assertThat(bench.told())
        .containsExactly(
            "0 family fall",
            "30 family long_lie",
            "30 neighbour long_lie",
            "150 family fall again",
            "150 neighbour fall again");
    assertThat(bench.last().urgency()).isEqualTo(Urgency.CRITICAL);
    assertThat(bench.listed()).hasSize(1);
  }

  @Test
  void aLongLieAfterAnAnswerIsToldToThoseWhoKnow() {
    restartWith(yaml -> yaml + "arrive_within: never\n");
    acknowledge(bench.raise("fall"));
    bench.raise("long_lie");
    bench.pass(3600);
    assertThat(bench.told()).endsWith("0 family acknowledged", "0 family long_lie");
  }

  @Test
  void aLongLieWithNoFallOpensAnIncident() {
    assertThat(bench.incident(bench.raise("long_lie")).status().state().word()).isEqualTo("open");
    assertThat(bench.told()).containsExactly("0 family long_lie", "0 neighbour long_lie");
  }

  @Test
  void healthAndSiteAlertsGoToTheFirstStepAndAFloodIsCut() {
    bench.raise("battery_low");
    for (int i = 0; i < 50; i++) {
      bench.raise("out_of_bed");
    }
    assertThat(bench.last().title()).isEqualTo("Out of bed: Room 1");
    bench.raise("fall");
    assertThat(bench.told())
        .hasSize(7)
        .startsWith("0 family battery_low", "0 family out_of_bed")
        .endsWith("0 family fall");
  }

  @ParameterizedTest
  @ValueSource(ints = {-4000, 4000})
  void settingTheClockMovesNoTimer(int days) {
    bench.raise("fall");
    bench.pass(10);
    bench.wall = bench.wall.plus(Duration.ofDays(days));
    bench.pass(100);
    assertThat(bench.told()).containsExactly("0 family fall", "90 neighbour fall");
  }

  @Test
  void timeSpentSwitchedOffCounts() {
    bench.raise("fall");
    bench.pass(10);
    bench.crash();
    bench.wall = bench.wall.plusSeconds(50);
    bench.start();
    bench.pass(40);
    assertThat(bench.told()).containsExactly("0 family fall", "40 neighbour fall");
  }

  @Test
  void aRestartIntoThePastKeepsTheTimeAlreadyWaited() {
    bench.raise("fall");
    bench.pass(60);
    bench.crash();
    bench.wall = bench.wall.minus(Duration.ofDays(4000));
    bench.start();
    bench.pass(40);
    assertThat(bench.told()).containsExactly("0 family fall", "90 neighbour fall");
  }

  @Test
  void aFallIsRetriedWithOneIdAtLeastEvery15SecondsAndAcrossARestart() {
    bench.fail("family", DOWN);
    String id = bench.raise("fall");
    bench.pass(50);
    assertThat(bench.attempts)
        .extracting(Bench.Attempt::second)
        .containsExactly(0L, 1L, 3L, 7L, 15L, 30L, 45L);
    bench.crash();
    bench.answers.clear();
    bench.start();
    assertThat(bench.told()).containsExactly("50 family fall");
    assertThat(bench.attempts).extracting(a -> a.message().id()).containsOnly(bench.last().id());
    assertThat(bench.timeline(id)).containsExactly("fall", "delivery_delayed", "delivered");
    bench.crash();
    bench.start();
    assertThat(bench.told()).hasSize(1);
  }

  @Test
  void retryAfterIsRespected() {
    bench.fail("family", SendException.answered(429, Duration.ofSeconds(40)));
    bench.raise("fall");
    bench.answers.clear();
    bench.pass(50);
    assertThat(bench.told()).containsExactly("40 family fall");
  }

  @Test
  void aReceiverThatIsGoneIsNotRetried() {
    bench.fail("family", SendException.answered(410, Duration.ZERO));
    String id = bench.raise("fall");
    bench.pass(50);
    assertThat(bench.attempts).filteredOn(it -> it.message().channel().equals("family")).hasSize(1);
    assertThat(bench.timeline(id)).contains("delivery_failed");
  }

  @Test
  void aFailingChannelIsReportedOnAnotherAndGetsNoPileOfReminders() {
    bench.fail("family", DOWN);
    bench.raise("fall");
    bench.raise("recovered");
    bench.pass(1000);
    assertThat(bench.told()).startsWith("60 neighbour fall", "60 neighbour channel_failing");
    assertThat(bench.raised).containsExactly("channel_failing");
    bench.answers.clear();
    bench.pass(15);
    assertThat(bench.told().stream().filter(line -> line.contains("family")))
        .containsExactly("1005 family fall", "1005 family recovered");
  }

  @Test
  void aChannelThatHangsDelaysNeitherAnotherChannelNorANewFall() {
    bench.answers.put("family", message -> new CompletableFuture<>());
    for (int i = 0; i < 10; i++) {
      bench.raise("site_" + i);
    }
    bench.raise("fall");
    assertThat(bench.last().type()).isEqualTo("fall");
    bench.pass(90);
    assertThat(bench.told()).containsExactly("60 neighbour fall");
  }

  @Test
  void anAlertSeenTwiceIsOneIncident() {
    Alert fall = Alerts.of("fall");
    bench.raise(fall);
    bench.raise(fall);
    assertThat(bench.listed()).containsExactly(fall.id());
    assertThat(bench.told()).hasSize(1);
  }

  @Test
  void aFallThatNobodyAnswersStaysWithinBounds() {
    String id = bench.raise("fall");
    for (int minutes = 0; minutes < 48 * 60; minutes += 2) {
      bench.skip(Duration.ofMinutes(2));
    }
    assertThat(bench.told().stream().filter(line -> line.contains("family")))
        .hasSizeBetween(100, 250);
    assertThat(bench.timeline(id)).hasSize(200).startsWith("fall");
  }
}
