package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.incident.IncidentEvent.Judgement;
import org.fallgate.gateway.situation.CareState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fall that was closed while the resident is still on the floor. */
class StayingDownTest extends OnBench {

  private void judge(String id, Judgement judgement) {
    bench.run(() -> bench.coordinator.answers.judge(bench.incident(id), judgement, CARER));
  }

  private List<String> longLies() {
    return bench.told().stream().filter(it -> it.endsWith("family long_lie")).toList();
  }

  @Test
  void eachCloseStartsTheLongLieTimeAfreshAndTheCallsThenRepeat() {
    String id = bench.raise("fall");
    bench.pass(50);
    resolve(id);
    bench.pass(10);
    bench.raise("long_lie");
    assertThat(state(id)).isEqualTo("resolved");
    assertThat(care().floor()).isNotEqualTo(CareState.Floor.UP);
    bench.pass(60);
    assertThat(care().fall()).isEqualTo(id);
    resolve(id);
    bench.pass(180);

    assertThat(longLies()).containsExactly("110 family long_lie", "180 family long_lie");
    assertThat(bench.told()).endsWith("300 family fall again", "300 neighbour fall again");
    assertThat(bench.listed()).containsExactly(id);
  }

  @Test
  void theWatchSurvivesAKill() {
    resolve(bench.raise("fall"));
    bench.pass(10);
    kill(Duration.ofSeconds(20));
    bench.pass(30);
    assertThat(longLies()).containsExactly("40 family long_lie");
  }

  @Test
  void samplesThatComeFasterThanTheyWereTakenCountToo() {
    bench.wearerSeconds = 15;
    resolve(bench.raise("fall"));
    bench.wearerSeconds = 75;
    bench.pass(1);
    assertThat(longLies()).containsExactly("1 family long_lie");
  }

  @ParameterizedTest
  @ValueSource(strings = {"arrival first", "arrival after", "false", "recovered"})
  void aSensorOnATableCannotCallForEver(String end) {
    String id = bench.raise("fall");
    if (end.equals("arrival first")) {
      arrive(id);
    }
    resolve(id);
    switch (end) {
      case "false" -> judge(id, Judgement.FALSE);
      case "recovered" -> bench.raise("recovered");
      default -> arrive(id);
    }
    if (!end.equals("recovered")) {
      bench.raise("long_lie");
    }
    kill(Duration.ZERO);
    bench.skip(Duration.ofHours(1));

    assertThat(state(id)).isEqualTo("resolved");
    assertThat(longLies()).isEmpty();
  }

  @Test
  void aVerdictChangedToRealOpensTheFallOnlyWhileTheResidentIsDown() {
    String id = bench.raise("fall");
    judge(id, Judgement.FALSE);
    assertThat(care().floor()).isEqualTo(CareState.Floor.UP);
    bench.pass(5);
    judge(id, Judgement.REAL);
    assertThat(state(id)).isEqualTo("open");
    assertThat(bench.told()).endsWith("5 family fall");

    judge(id, Judgement.FALSE);
    bench.raise("recovered");
    judge(id, Judgement.REAL);
    assertThat(state(id)).isEqualTo("resolved");
  }

  @Test
  void markingASecondFallFalseDoesNotEndTheWatchOnTheFirst() {
    String real = bench.raise("fall");
    String mistake = bench.raise("fall");
    resolve(real);
    judge(mistake, Judgement.FALSE);
    bench.pass(60);
    assertThat(state(real)).isEqualTo("open");
    assertThat(state(mistake)).isEqualTo("resolved");
  }

  @Test
  void aResidentWhoHasLeftTheConfigIsNotCalledFor() {
    resolve(bench.raise("fall"));
    restartWith(yaml -> yaml.replace("room-1", "room-3"));
    bench.pass(70);
    assertThat(bench.attempts).isEmpty();
  }
}
