package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.incident.Resolution;
import org.junit.jupiter.api.Test;

/**
 * Who is called for whom and when, and what they are told. The bench starts at noon in the hub's
 * zone.
 */
class RoutingTest extends WithCareFixture {
  private static final String FAMILY = "id: family,";
  private static final String NEIGHBOUR = "id: neighbour,";

  @Test
  void aStepWithNobodyOnDutyIsSkippedAtOnceAndSoAreItsNotices() {
    restartWith(yaml -> yaml.replace(FAMILY, FAMILY + " hours: 22:00-06:00,"));
    bench.raise("fall");
    bench.raise("battery_low");
    bench.raise("long_lie");
    assertThat(bench.told())
        .containsExactly("0 neighbour fall", "0 neighbour battery_low", "0 neighbour long_lie");
  }

  @Test
  void aChannelThatNoStepNamesDoesNotStandInForTheStepThatIsOffDuty() {
    restartWith(
        yaml ->
            yaml.replace(FAMILY, FAMILY + " hours: 22:00-06:00,")
                .replace(
                    "escalation:",
                    "  - {id: log, type: webhook, url: 'http://127.0.0.1/'}\nescalation:"));
    bench.raise("fall");
    assertThat(bench.told()).containsExactlyInAnyOrder("0 log fall", "0 neighbour fall");
  }

  @Test
  void aChannelHearsNothingOfAnotherResident() {
    restartWith(
        yaml ->
            yaml.replace(FAMILY, FAMILY + " residents: [room-2], alerts: [resolved, not_worn],"));
    resolve(bench.raise("fall"));
    bench.raise("not_worn");
    bench.raise(Alerts.of("fall", "room-2", bench.wall));
    assertThat(bench.told())
        .containsExactly("0 neighbour fall", "0 neighbour not_worn", "0 family fall");
  }

  @Test
  void atAChangeOfShiftTheNewOneIsCalledAndTheOldOneHearsOnlyTheEnd() {
    restartWith(
        yaml ->
            yaml.replace(FAMILY, FAMILY + " hours: 06:00-12:01,")
                .replace(NEIGHBOUR, NEIGHBOUR + " hours: 12:01-06:00,"));
    String id = bench.raise("fall");
    bench.pass(130);
    acknowledge(id);
    assertThat(bench.told())
        .containsExactly(
            "0 family fall",
            "60 neighbour fall",
            "120 neighbour fall again",
            "130 family acknowledged");
  }

  @Test
  void aChannelGetsNoMoreRemindersThanItsLimitEvenAcrossARestart() {
    restartWith(yaml -> yaml.replace(FAMILY, FAMILY + " max_reminders: 1,"));
    bench.raise("fall");
    bench.pass(130);
    kill(Duration.ZERO);
    bench.pass(300);
    assertThat(bench.told())
        .contains("360 neighbour fall again")
        .filteredOn(it -> it.contains("family"))
        .containsExactly("0 family fall", "120 family fall again");
  }

  @Test
  void callsCarryTheLocationAndOnlyAChannelThatAsksGetsNotes() {
    restartWith(
        yaml ->
            yaml.replace("name: Room 1,", "name: Room 1, location: Flat 2, notes: Key in the safe,")
                .replace(NEIGHBOUR, NEIGHBOUR + " notes: true, alerts: [resolved],"));
    String id = bench.raise("fall");
    assertThat(bench.last().text()).endsWith("1 Mar. Where: Flat 2.");
    assertThat(bench.last().whereabouts().notes()).isNull();
    bench.pass(90);
    assertThat(bench.last().text()).endsWith("Where: Flat 2. Notes: Key in the safe.");

    bench.run(
        () ->
            bench.loop.answers.resolve(
                bench.incident(id), CARER, new Resolution(null, "Bruised.")));
    assertThat(bench.attempts)
        .filteredOn(it -> it.message().toString().contains("Bruised."))
        .extracting(CareFixture.Attempt::toString)
        .containsExactly("90 neighbour resolved");
  }
}
