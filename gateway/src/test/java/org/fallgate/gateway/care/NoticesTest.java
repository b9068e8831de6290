package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoticesTest extends WithCareFixture {
  private void lose() {
    bench.lasting.add("signal_lost");
    bench.raise("signal_lost");
  }

  private void restore() {
    bench.lasting.remove("signal_lost");
    bench.raise("signal_restored");
  }

  private void flap(int times) {
    for (int i = 0; i < times; i++) {
      lose();
      bench.pass(10);
      restore();
      bench.pass(50);
    }
  }

  @Test
  void flappingIsOneMessageAndItsEndIsToldOnceTheSignalHolds() {
    flap(8);
    assertThat(bench.last().text()).contains("keeps dropping out");
    bench.pass(300);
    assertThat(bench.told())
        .containsExactly(
            "0 family signal_lost",
            "10 family signal_restored",
            "60 family signal_lost",
            "70 family signal_restored",
            "120 family signal_lost",
            "700 family signal_restored");
  }

  @Test
  void aLossThatLastsIsToldAfterAnyNumberOfShortOnesAndAcrossARestart() {
    flap(8);
    lose();
    bench.pass(100);
    bench.crash();
    bench.start();
    bench.pass(900);
    restore();
    assertThat(bench.told())
        .endsWith(
            "120 family signal_lost", "750 family signal_lost", "1480 family signal_restored");
  }

  @ParameterizedTest
  @ValueSource(strings = {"not_worn", "sensor_fault", "battery_low"})
  void anyHealthStateThatTheLimitHeldBackIsToldIfItLasts(String type) {
    for (int i = 0; i < 7; i++) {
      bench.raise(type);
    }
    bench.pass(600);
    assertThat(bench.told()).as("it has ended").hasSize(5);
    bench.lasting.add(type);
    bench.raise(type);
    bench.pass(600);
    assertThat(bench.told()).hasSize(6).endsWith("870 family " + type);
  }

  @Test
  void whoeverHeardOfTheLossHearsOfItsEndAndNobodyElse() {
    restartWith(
        yaml ->
            yaml.replace(
                "escalation:",
                "  - {id: upkeep, type: webhook, url: 'http://127.0.0.1/', alerts: [signal_lost]}\nescalation:"));
    restore();
    lose();
    bench.crash();
    bench.start();
    restore();
    assertThat(bench.told())
        .containsExactly(
            "0 family signal_lost",
            "0 upkeep signal_lost",
            "0 family signal_restored",
            "0 upkeep signal_restored");
  }

  @Test
  void aDayOfNoticesLeavesFallsHalfOfWhatNtfyAllows() {
    bench.lasting.addAll(List.of("not_worn", "sensor_fault", "battery_low"));
    for (int round = 0; round < 24 * 12; round++) {
      List.of("not_worn", "sensor_fault", "battery_low", "out_of_bed").forEach(bench::raise);
      bench.skip(Duration.ofMinutes(5));
      if (round % 50 == 49) {
        bench.crash();
        bench.start();
      }
    }
    assertThat(bench.told()).hasSizeBetween(100, 125);
    assertThat(bench.attempts.get(bench.attempts.size() - 1).second())
        .as("lasting states still get out")
        .isGreaterThan(22 * 3600);
    bench.raise("fall");
    assertThat(bench.last().type()).isEqualTo("fall");
  }

  @Test
  void aSiteWithItsOwnNtfyServerCanRaiseTheBudget() {
    restartWith(yaml -> yaml.replace("type: ntfy,", "type: ntfy, notices_per_day: 1000,"));
    for (int i = 0; i < 200; i++) {
      bench.raise("site_" + i);
    }
    assertThat(bench.told()).hasSize(200);
  }
}
