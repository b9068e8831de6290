package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the fewest keys, no call is lost, left unheard or left running. */
class SafeCallsTest extends WithCareFixture {
  private static final SendException DOWN = new SendException("cannot connect");

  private static SendException answered(int status) {
    return SendException.answered(status, Duration.ZERO);
  }

  private static String withNoReminders(String yaml) {
    return yaml.replace("url:", "max_reminders: 0, url:");
  }

  private Stream<CareFixture.Attempt> attempts(String channel, String type) {
    return bench.attempts.stream()
        .filter(it -> it.message().channel().equals(channel) && it.message().type().equals(type));
  }

  private void minutes(int count) {
    for (int minute = 0; minute < count; minute++) {
      bench.skip(Duration.ofMinutes(1));
    }
  }

  @Test
  void anAnswerHoldsTheCallsBackForTenMinutesByDefault() {
    acknowledge(bench.raise("fall"));
    minutes(10);
    assertThat(bench.told()).endsWith("600 family not_arrived", "600 neighbour fall");
  }

  @Test
  void aPressAMinuteAfterTheLastCallStartsANewRoundOnEveryChannel() {
    restartWith(SafeCallsTest::withNoReminders);
    help();
    bench.pass(59);
    help();
    assertThat(bench.told()).containsExactly("0 family help");

    bench.pass(1);
    help();
    bench.pass(30);
    help();
    assertThat(bench.told())
        .containsExactly("0 family help", "60 family help", "60 neighbour help");

    kill(Duration.ofSeconds(40));
    help();
    assertThat(bench.told()).endsWith("90 family help", "90 neighbour help");
  }

  @Test
  void whenEveryChannelHasUsedUpItsRemindersEachStillGetsOneAnHour() {
    restartWith(SafeCallsTest::withNoReminders);
    bench.raise("fall");
    minutes(150);
    assertThat(attempts("family", "fall")).hasSize(3);

    bench.raise("recovered");
    minutes(150);
    assertThat(attempts("family", "fall")).as("for someone who is up again").hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 401, 404, 410})
  void aPermanentRefusalGoesOnToTheNextStepAtOnceAndIsRetriedRarely(int status) {
    bench.fail("family", answered(status));
    bench.raise("fall");
    bench.pass(100);

    assertThat(bench.told()).startsWith("1 neighbour fall");
    assertThat(attempts("family", "fall")).hasSize(1);
    minutes(60);
    assertThat(attempts("family", "fall").count()).isBetween(2L, status == 410 ? 40L : 8L);
  }

  @ParameterizedTest
  @ValueSource(ints = {408, 500, 503})
  void aPassingFailureIsRetriedSoon(int status) {
    bench.fail("family", answered(status));
    bench.raise("fall");
    bench.pass(10);

    assertThat(attempts("family", "fall")).hasSize(4);
    assertThat(bench.told()).isEmpty();
  }

  @Test
  void aCallIsWithdrawnWhenItsIncidentIsOverAndNoLongerStopsTheHeartbeat() {
    restartWith(yaml -> yaml.replace("type: ntfy", "type: webhook"));
    bench.fail("family", answered(401));
    String fall = bench.raise("fall");
    bench.raise("recovered");
    bench.pass(70);
    resolve(fall);
    bench.answers.clear();
    kill(Duration.ZERO);
    minutes(20);

    assertThat(attempts("family", "fall")).noneMatch(CareFixture.Attempt::taken);
    assertThat(bench.timeline(fall)).contains("delivery_failed");
    assertThat(bench.loop.reachesPeople()).isTrue();
  }

  @Test
  void aStoredCallForAnIncidentThatIsOverIsNotSentAtTheStart() {
    String fall = bench.raise("fall");
    Message call = bench.last();
    resolve(fall);
    bench.raise("recovered");
    bench.run(() -> bench.loop.store.put(call));
    kill(Duration.ZERO);
    bench.pass(5);

    assertThat(attempts("family", "fall")).hasSize(1);
  }

  @Test
  void anAllClearThatWasStuckDoesNotArriveAfterANewCall() {
    String fall = bench.raise("fall");
    bench.fail("family", DOWN);
    resolve(fall);
    bench.pass(61);
    bench.answers.clear();
    bench.pass(20);

    assertThat(bench.told()).anyMatch(it -> it.endsWith("family long_lie"));
    assertThat(attempts("family", "resolved")).noneMatch(CareFixture.Attempt::taken);
  }

  @Test
  void aDayOfRemindersLeavesALaterFallItsShareOfNtfysMessages() {
    for (int each = 0; each < 4; each++) {
      bench.raise("fall");
    }
    minutes(23 * 60);
    String later = bench.raise(Alerts.of("fall", "room-2", bench.wall));
    minutes(10);

    List<Message> toNtfy =
        bench.attempts.stream()
            .map(CareFixture.Attempt::message)
            .filter(it -> it.channel().equals("family"))
            .toList();
    assertThat(toNtfy).hasSizeLessThan(200);
    assertThat(toNtfy).filteredOn(it -> later.equals(it.incident())).hasSize(6);
  }

  @Test
  void theFloorWatchOfAResidentWhoIsBrieflyOutOfTheConfigGoesOn() {
    resolve(bench.raise("fall"));
    bench.pass(55);
    bench.reconfigure(yaml -> yaml.replaceAll(".*id: room-1.*\n", ""));
    bench.pass(8);
    bench.reconfigure(yaml -> yaml);
    bench.pass(1);

    assertThat(bench.told()).contains("64 family long_lie");
  }

  @Test
  void aSignalThatComesBackWithTheWearerLyingIsToldAtOnceEvenWhileItFlaps() {
    for (int loss = 0; loss < 3; loss++) {
      bench.raise("signal_lost");
      bench.raise("signal_restored");
    }
    bench.raise("signal_lost");
    bench.raise(Alert.fromHub("signal_restored", "room-1", bench.wall, "The wearer is now lying."));
    assertThat(bench.last().text()).contains("now lying");
  }
}
