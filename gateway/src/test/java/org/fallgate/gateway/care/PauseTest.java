package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.Alerts;
import org.junit.jupiter.api.Test;

class PauseTest extends WithCareFixture {

  private void pause(int minutes) {
    bench.run(() -> bench.loop.pauses.start("room-1", "away", Duration.ofMinutes(minutes), CARER));
  }

  @Test
  void itSilencesOneResidentsHealthAlertsAndNothingElse() {
    pause(10);
    List.of("signal_lost", "signal_restored", "not_worn", "battery_low", "sensor_fault")
        .forEach(bench::raise);
    bench.raise(Alerts.of("not_worn", "room-2", bench.wall));
    bench.raise("out_of_bed");
    bench.raise("fall");
    help();
    assertThat(bench.told())
        .containsExactly(
            "0 family not_worn", "0 family out_of_bed", "0 family fall", "0 family help");
  }

  @Test
  void itSurvivesAKillEndsByItselfAndThenTellsOfASensorThatIsStillMissing() {
    pause(10);
    bench.raise("signal_lost");
    bench.raise("battery_low");
    bench.lasting.add("signal_lost");
    kill(Duration.ofMinutes(4));
    assertThat(care().pause()).hasFieldOrPropertyWithValue("until", bench.wall.plusSeconds(360));
    bench.pass(700);
    bench.raise("signal_restored");

    assertThat(care().pause()).isNull();
    assertThat(bench.told())
        .containsExactly(
            "0 family hub_was_off", "360 family signal_lost", "700 family signal_restored");
  }

  @Test
  void aLossFromBeforeThePauseIsToldAgainWhenItIsEndedEarly() {
    bench.raise("signal_lost");
    bench.lasting.add("signal_lost");
    pause(10);
    bench.pass(5);
    bench.run(() -> bench.loop.endPause("room-1"));
    bench.run(() -> bench.loop.endPause("room-1"));
    assertThat(bench.told()).containsExactly("0 family signal_lost", "5 family signal_lost");
  }

  @Test
  void oneThatRanOutWhileTheHubWasOffWaitsForTheRulesToMissTheSensor() {
    pause(1);
    bench.raise("signal_lost");
    kill(Duration.ofHours(1));
    bench.pass(3);
    bench.lasting.add("signal_lost");
    bench.pass(3);
    assertThat(bench.told()).containsExactly("0 family hub_was_off", "5 family signal_lost");
  }
}
