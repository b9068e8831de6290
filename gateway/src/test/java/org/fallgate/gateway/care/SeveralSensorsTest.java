package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fallgate.gateway.incident.Floor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SeveralSensorsTest extends WithCareFixture {
  @BeforeEach
  void wearBlueAndChargeGreen() {
    restartWith(CareFixture.withTwoSensors(""));
    bench.sensor("blue", "fine");
    bench.sensor("green", "unworn spare");
  }

  private String fall(String sensor) {
    String id = bench.raiseFrom(sensor, "fall");
    bench.sensor(sensor, bench.sensors.get(sensor).shows("not_worn") ? "unworn down" : "down");
    return id;
  }

  private void recover(String sensor) {
    bench.sensor(sensor, "fine");
    bench.raiseFrom(sensor, "recovered");
  }

  private void lose(String sensor, String is) {
    bench.sensor(sensor, is);
    bench.raiseFrom(sensor, "signal_lost");
  }

  @Test
  void twoThatSeeOneFallMakeOneStoryWhichEndsWhenBothSeeTheResidentUp() {
    bench.sensor("green", "fine");
    String id = fall("blue");
    bench.pass(2);
    fall("green");
    bench.pass(58);
    bench.raiseFrom("blue", "long_lie");
    bench.raiseFrom("green", "long_lie");
    recover("blue");
    assertThat(care().floor()).isEqualTo(Floor.UNREACHED);
    bench.pass(1);
    recover("green");

    assertThat(bench.listed()).containsExactly(id);
    assertThat(care().floor()).isEqualTo(Floor.UP);
    assertThat(bench.told())
        .containsExactly(
            "0 family fall",
            "60 family long_lie",
            "60 neighbour long_lie",
            "61 family recovered",
            "61 neighbour recovered");
  }

  @Test
  void aLaterFallOrOneAfterACloseIsAnotherIncident() {
    bench.sensor("green", "fine");
    fall("blue");
    bench.pass(15);
    resolve(fall("green"));
    fall("blue");

    assertThat(bench.listed()).hasSize(3);
  }

  @Test
  void aSpareThatIsDroppedAndCarriedPastEndsNoLongLieEvenAfterARestart() {
    String id = fall("blue");
    bench.pass(20);
    bench.sensor("green", "fine");
    fall("green");
    bench.sensor("blue", "lost down");
    kill(Duration.ZERO);
    recover("green");
    bench.raiseFrom("blue", "long_lie");

    assertThat(care().floor()).isEqualTo(Floor.UNREACHED);
    assertThat(bench.timeline(id)).doesNotContain("recovered");
    assertThat(bench.told())
        .contains("20 neighbour long_lie")
        .noneMatch(it -> it.endsWith("recovered"));
  }

  @Test
  void aRoomSensorsFallIsNotEndedByASensorThatLayOnItsCharger() {
    bench.sensor("blue", "unworn");
    fall("blue");
    fall("green");
    recover("green");

    assertThat(bench.listed()).hasSize(1);
    assertThat(care().floor()).isEqualTo(Floor.UNREACHED);
  }

  @Test
  void theWornSensorEndsARoomSensorsFallForTheSpareToo() {
    AtomicBoolean spareTold = new AtomicBoolean();
    bench.onGettingUp = () -> spareTold.set(true);
    fall("green");
    fall("blue");
    recover("blue");

    assertThat(care().floor()).isEqualTo(Floor.UP);
    assertThat(spareTold).isTrue();
  }

  @Test
  void aResidentWhoIsHelpedUpAndGivenTheOtherSensorIsNoLongerDown() {
    String id = fall("blue");
    bench.sensor("blue", "unworn down");
    bench.sensor("green", "fine");
    resolve(id);
    bench.pass(10);
    assertThat(care().floor()).isEqualTo(Floor.UNREACHED);

    arrive(id);
    bench.pass(10);
    assertThat(care().floor()).isEqualTo(Floor.UP);
  }

  @Test
  void nothingIsToldOfASpareWhileAnotherSensorWatchesButForItsBattery() {
    List.of("not_worn", "sensor_fault", "no_movement").forEach(it -> bench.raiseFrom("green", it));
    lose("green", "lost spare");
    bench.pass(600);
    bench.sensor("green", "unworn flat spare");
    bench.raiseFrom("green", "signal_restored");
    bench.raiseFrom("green", "battery_low");

    assertThat(bench.told()).containsExactly("600 family battery_low");
    assertThat(bench.last().text()).contains("Sensor: green.");
  }

  @Test
  void aSilenceIsToldOnceAndEndsWhenTheOtherSensorIsPutOn() {
    bench.sensor("green", "lost spare");
    lose("blue", "lost");
    bench.raiseFrom("green", "signal_lost");
    bench.pass(100);
    kill(Duration.ZERO);
    bench.sensor("green", "fine");
    bench.raiseFrom("green", "signal_restored");
    bench.pass(100);
    bench.sensor("blue", "unworn");
    bench.raiseFrom("blue", "signal_restored");

    assertThat(bench.told()).containsExactly("0 family signal_lost", "101 family signal_restored");
  }

  @Test
  void aSilenceThatASpareJustSetDownHadExcusedIsToldAfterAll() {
    bench.sensor("green", "fine");
    lose("blue", "lost");
    bench.pass(200);
    bench.sensor("green", "unworn spare");
    bench.pass(1);

    assertThat(bench.told()).containsExactly("201 family signal_lost");
  }

  @Test
  void aSpareThatIsMissingForADayIsToldOnceAcrossARestart() {
    lose("green", "lost spare");
    for (int hour = 0; hour < 72; hour++) {
      bench.skip(Duration.ofHours(1));
      if (hour % 10 == 9) {
        kill(Duration.ZERO);
      }
    }

    assertThat(bench.told()).containsExactly(25 * 3600 + " family spare_missing");
  }
}
