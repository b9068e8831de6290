package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.fallgate.gateway.alert.Urgency;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls for help, and the resident's "I'm OK". */
class ResidentsVoiceTest extends WithCareFixture {

  private void withWindow() {
    restartWith(
        yaml ->
            yaml.replace("name: Room 1,", "name: Room 1, cancel_window: 20s,")
                .replace(
                    "channels:",
                    "mqtt: {url: 'mqtt://127.0.0.1'}\nchannels:\n  - {id: home, type: mqtt}"));
  }

  @Test
  void aCallForHelpEscalatesLikeAFallAndRepeatedPressesJoinIt() {
    String id = help();
    assertThat(bench.last().text()).isEqualTo("Room 1 called for help at 12:00 on 1 Mar.");
    assertThat(help()).isEqualTo(id);
    bench.pass(30);
    assertThat(help()).isEqualTo(id);
    bench.pass(100);

    assertThat(bench.told())
        .containsExactly(
            "0 family help",
            "90 neighbour help",
            "120 family help again",
            "120 neighbour help again");
    assertThat(bench.timeline(id)).filteredOn("help"::equals).hasSize(2);
    assertThat(bench.raised).containsExactly("help");
    assertThat(bench.incident(id).type()).isEqualTo("help");
  }

  @Test
  void aCallForHelpDoesNotWaitForADelayedFirstStep() {
    restartWith(yaml -> yaml.replace("after: 0s", "after: 30s"));
    help();
    bench.pass(60);
    assertThat(bench.told()).containsExactly("0 family help", "60 neighbour help");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPressAfterAnAnswerOrAnArrivalCallsAgain(boolean arrived) {
    String id = help();
    acknowledge(id);
    if (arrived) {
      arrive(id);
    }
    bench.pass(200);
    assertThat(help()).isEqualTo(id);
    assertThat(bench.last().buttons().ackUrl()).isNotNull();
    bench.pass(90);

    assertThat(state(id)).isEqualTo("open");
    assertThat(bench.told()).endsWith("200 family help", "290 neighbour help");
  }

  @Test
  void aPressAfterACloseIsANewIncident() {
    String first = help();
    resolve(first);
    assertThat(bench.last().text()).startsWith("The call for help of Room 1 was closed");
    assertThat(help()).isNotEqualTo(first);
  }

  @Test
  void aPressJoinsAnOpenFallAndGettingUpDoesNotQuietenIt() {
    String fall = bench.raise("fall");
    assertThat(help()).isEqualTo(fall);
    bench.raise("recovered");
    bench.pass(90);

    assertThat(bench.told())
        .containsExactly(
            "0 family fall", "0 family help", "0 family recovered", "90 neighbour fall");
    assertThat(bench.last().text()).endsWith("They have called for help.");
    assertThat(bench.last().urgency()).isEqualTo(Urgency.HIGH);
  }

  @Test
  void aCancelWithinTheWindowIsRecordedAndTellsNoChannel() {
    withWindow();
    String id = bench.raise("fall");
    assertThat(care().askingUntil()).isEqualTo(bench.wall.plusSeconds(20));
    bench.pass(10);
    bench.raise("recovered");
    cancel();
    bench.pass(600);

    assertThat(bench.attempts).isEmpty();
    assertThat(bench.timeline(id)).containsExactly("fall", "recovered", "cancelled", "resolved");
    assertThat(care().askingUntil()).isNull();
    assertThat(bench.raised).containsExactly("cancelled");
  }

  @Test
  void whatAsksTheResidentAlsoHearsThatHelpIsOnItsWay() {
    withWindow();
    String id = bench.raise("fall");
    bench.pass(20);
    assertThat(care().calling()).isTrue();
    acknowledge(id);
    assertThat(care().comingSince()).isEqualTo(bench.wall);
    arrive(id);

    assertThat(bench.raised).containsExactly("acknowledged", "arrived");
    assertThat(bench.details).startsWith("Help is on its way.");
  }

  @Test
  void noAnswerCallsEveryoneAsUsualAcrossARestart() {
    withWindow();
    bench.raise("fall");
    bench.pass(5);
    kill(Duration.ofSeconds(5));
    bench.pass(110);
    assertThat(bench.told())
        .containsExactly("15 home fall", "15 family fall", "105 neighbour fall");
  }

  @Test
  void aCallForHelpEndsTheWaitAndSparesTheNextFallIt() {
    withWindow();
    bench.raise("fall");
    bench.pass(3);
    help();
    assertThat(bench.told())
        .containsExactlyInAnyOrder("3 family fall", "3 home fall", "3 family help", "3 home help");

    String second = bench.raise("fall");
    assertThat(bench.last().incident()).isEqualTo(second);
  }

  @Test
  void aLongLieWithinTheWindowCallsEveryoneAtItsEnd() {
    withWindow();
    bench.raise("fall");
    bench.raise("long_lie");
    bench.pass(20);
    assertThat(bench.told()).contains("20 neighbour long_lie").allMatch(it -> it.startsWith("20 "));
  }

  @Test
  void aLateCancelIsPassedOnOnceAndChangesNoTimerWhileTheResidentIsDown() {
    String id = bench.raise("fall");
    bench.pass(30);
    cancel();
    cancel();
    assertThat(bench.last().text()).endsWith("that they are all right. They have not got up.");
    bench.pass(90);

    assertThat(state(id)).isEqualTo("open");
    assertThat(bench.told())
        .containsExactly(
            "0 family fall",
            "30 family cancelled",
            "90 neighbour fall",
            "120 family fall again",
            "120 neighbour fall again");
  }

  @Test
  void aLateCancelFromSomeoneWhoIsUpClosesIt() {
    String fall = bench.raise("fall");
    bench.raise("recovered");
    cancel();
    String call = help();
    cancel();
    assertThat(state(fall)).isEqualTo("resolved");
    assertThat(state(call)).isEqualTo("resolved");
    assertThat(bench.told()).endsWith("0 family help", "0 family cancelled", "0 family resolved");
  }

  @Test
  void aPressAfterALateCancelIsToldAgain() {
    bench.raise("fall");
    help();
    cancel();
    help();
    assertThat(bench.told()).endsWith("0 family help", "0 family cancelled", "0 family help");
  }

  @Test
  void aCancelledFallOpensAgainWhenTheResidentStaysDown() {
    withWindow();
    String id = bench.raise("fall");
    bench.pass(10);
    cancel();
    bench.pass(60);

    assertThat(state(id)).isEqualTo("open");
    assertThat(bench.told())
        .containsExactly("70 home long_lie", "70 family long_lie", "70 neighbour long_lie");
    assertThat(bench.last().text()).endsWith("all right, but have not got up.");
  }
}
