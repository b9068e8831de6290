package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.config.Scope;
import org.junit.jupiter.api.Test;

class AlertLogTest extends OnBench {
  private List<String> logged() {
    return bench
        .answer(() -> bench.coordinator.alerts.list(Scope.EVERYONE, "", Long.MAX_VALUE, 100))
        .stream()
        .map(alert -> alert.path("type").asText() + alert.path("repeats").asText())
        .toList();
  }

  private void raiseInTurn(String... types) {
    for (String type : types) {
      bench.raise(type);
      bench.pass(1);
    }
  }

  @Test
  void alertsOfNoIncidentOutliveARestartAndARunawayRuleIsOneRow() {
    raiseInTurn(
        "out_of_bed",
        "out_of_bed",
        "out_of_bed",
        "fall",
        "signal_lost",
        "signal_restored",
        "signal_lost");
    bench.close();
    bench.start();
    assertThat(logged())
        .containsExactly("signal_lost", "signal_restored", "signal_lost", "out_of_bed2");
  }

  @Test
  void theyGoWithTheResidentsDataAndWithAge() {
    raiseInTurn("battery_low", "not_worn", "out_of_bed");
    bench.answer(() -> bench.coordinator.erase("room-1"));
    bench.pass(3);
    assertThat(logged()).isEmpty();

    raiseInTurn("battery_low");
    bench.pass(3);
    assertThat(logged()).containsExactly("battery_low");
    bench.skip(Duration.ofDays(61));
    assertThat(logged()).isEmpty();
  }

  @Test
  void whatTheDiskRefusedIsSavedOnceItIsBack() {
    bench.sql(database -> database.script("PRAGMA query_only = ON"));
    bench.run(() -> bench.coordinator.alerts.add(Alerts.of("out_of_bed", "room-1", bench.wall)));
    bench.pass(5);
    assertThat(bench.coordinator.disk.problem()).isNotNull();
    assertThat(logged()).containsExactly("storage_fault", "out_of_bed");

    bench.sql(database -> database.script("PRAGMA query_only = OFF"));
    bench.pass(5);
    assertThat(bench.coordinator.disk.problem()).isNull();
    assertThat(bench.<Long>sql(db -> db.number("SELECT count(*) FROM alert"))).isEqualTo(2);
  }
}
