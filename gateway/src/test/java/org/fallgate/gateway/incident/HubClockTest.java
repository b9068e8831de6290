package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.delivery.SendException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Power cuts, and a clock that is set only after the start, as on a Pi. */
class HubClockTest extends OnBench {
  private List<JsonNode> logged() {
    return List.copyOf(
        bench.answer(() -> bench.coordinator.alerts.list(Scope.EVERYONE, "", Long.MAX_VALUE, 50)));
  }

  private void setClock(Instant time) {
    bench.wall = time;
    bench.pass(5);
  }

  @Test
  void moreThanTwoMinutesOffIsStoredAndSentWithThePeriod() {
    bench.pass(600);
    kill(Duration.ofSeconds(90));
    bench.pass(600);
    assertThat(bench.told()).isEmpty();

    kill(Duration.ofMinutes(45));
    bench.pass(5);

    assertThat(bench.told()).singleElement().asString().endsWith("family hub_was_off");
    assertThat(bench.last().text()).contains("from 12:21 on 1 Mar to 13:06 on 1 Mar");
    assertThat(logged()).singleElement().asString().contains("hub_was_off", "12:21");
  }

  @Test
  void aPowerCutIsToldOnceTheClockHasBeenSet() {
    bench.pass(60);
    Instant cut = bench.wall;
    kill(Duration.ofMinutes(-30));
    bench.pass(60);
    assertThat(bench.told()).isEmpty();

    setClock(cut.plus(Duration.ofHours(3)).plusSeconds(90));
    assertThat(bench.last().text()).contains("from 12:01 on 1 Mar to 15:01 on 1 Mar");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01T00:00:00Z", "2025-01-10T00:00:00Z", "2025-09-01T00:00:00Z"})
  void whatWasStoredUnderAWrongClockGetsItsTrueTime(String wrong) {
    String earlier = bench.raise("near_fall");
    Instant start = bench.wall.plusSeconds(60);
    kill(Duration.between(bench.wall, Instant.parse(wrong)));
    bench.pass(10);
    String fall = bench.raise("fall");
    bench.raise("battery_low");
    bench.pass(20);
    arrive(fall);
    resolve(fall);
    bench.raise("recovered");
    bench.pass(700);

    setClock(start.plusSeconds(730));
    bench.skip(Duration.ofHours(2));
    bench.pass(61);
    kill(Duration.ZERO);

    assertThat(bench.listed()).containsExactly(fall, earlier);
    JsonNode stored = IncidentJson.stored(bench.incident(fall));
    assertThat(stored.path("time").asText()).isEqualTo(start.plusSeconds(10).toString());
    assertThat(stored.path("arrived_at").asText()).isEqualTo(start.plusSeconds(30).toString());
    assertThat(stored.findValuesAsText("time")).allMatch(it -> it.startsWith("2025-03-01"));
    assertThat(bench.incident(earlier).time()).isEqualTo(start.minusSeconds(60));
    assertThat(logged()).allMatch(it -> it.path("time").asText().startsWith("2025-03-01"));
    assertThat(bench.<List<String>>sql(db -> db.query(row -> row.getString(1), DAYS_COVERED)))
        .containsExactly("2025-03-01");
  }

  private static final String DAYS_COVERED = "SELECT date FROM day WHERE covered_seconds > 0";

  @Test
  void aFallFromBeforeThePowerCutKeepsItsTimeAndOnlyItsLaterAnswerMoves() {
    Instant fell = bench.wall;
    String fall = bench.raise("fall");
    kill(Duration.ofSeconds(-10));
    bench.pass(20);
    acknowledge(fall);
    setClock(fell.plus(Duration.ofHours(1)));

    assertThat(bench.incident(fall).time()).isEqualTo(fell);
    assertThat(IncidentJson.stored(bench.incident(fall)).path("acknowledged_at").asText())
        .isEqualTo(fell.plus(Duration.ofHours(1)).toString());
  }

  @Test
  void aCallThatWaitedForTheClockSaysTheTrueTime() {
    Instant right = bench.wall;
    kill(Duration.between(right, Instant.EPOCH));
    bench.fail("family", new SendException("the certificate is not yet valid"));
    bench.raise("fall");
    bench.pass(10);
    bench.answers.clear();
    setClock(right.plusSeconds(10));
    bench.pass(15);

    assertThat(bench.last().text()).isEqualTo("Room 1 fell at 12:00 on 1 Mar.");
    assertThat(bench.last().alert().path("time").asText()).isEqualTo(right.toString());
  }

  @Test
  void aClockThatFallsBackTo1970TakesNothingWithIt() {
    Instant fell = bench.wall;
    String before = bench.raise("near_fall");
    bench.pass(10);
    setClock(Instant.EPOCH);
    String during = bench.raise("near_fall");
    assertThat(bench.incident(before).time()).isEqualTo(fell);

    setClock(fell.plusSeconds(15));
    assertThat(bench.incident(before).time()).isEqualTo(fell);
    assertThat(bench.incident(during).time()).isEqualTo(fell.plusSeconds(15));
  }
}
