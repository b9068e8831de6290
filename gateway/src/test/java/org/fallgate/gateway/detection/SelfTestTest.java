package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.rules.Preset;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SelfTestTest {
  private static final Detectors SHIPPED = Detectors.open(Sources.installed());

  @AfterAll
  static void closeModels() {
    SHIPPED.close();
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void passesWithTheShippedRulesUnderEveryPresetAndPlacement(Preset preset) {
    for (Placement placement : Placement.values()) {
      WearerSetup setup = new WearerSetup("default", preset, placement, Map.of());
      SelfTest result = SelfTest.run(SHIPPED, Map.of(SensorId.parse("a"), setup));
      assertThat(result.passed()).as("%s", placement).isTrue();
      assertThat(result.failed()).isEmpty();
    }
  }

  @Test
  void failsForTheResidentWhoseParametersSwitchTheModelsOff() {
    WearerSetup deaf =
        new WearerSetup(
            "default",
            Preset.BALANCED,
            Placement.WAIST,
            Map.of("fall_confidence", 1.0, "hard_fall_confidence", 1.0));
    SelfTest result =
        SelfTest.run(
            SHIPPED,
            Map.of(SensorId.parse("room-1"), WearerSetup.DEFAULT, SensorId.parse("room-2"), deaf));

    assertThat(result.passed()).isFalse();
    assertThat(result.failed()).containsExactly("room-2");
    assertThat(result.detail()).contains("room-2").doesNotContain("room-1");
  }

  @Test
  void failsWhenTheModelsCannotBeRun() {
    try (Detectors broken = Detectors.open(Sources.installed())) {
      broken.rules("default");
      broken.models().close();
      SelfTest result =
          SelfTest.run(
              broken,
              Map.of(
                  SensorId.parse("a"),
                  WearerSetup.DEFAULT,
                  SensorId.parse("b"),
                  WearerSetup.DEFAULT));
      assertThat(result.passed()).isFalse();
      assertThat(result.failed()).containsExactlyInAnyOrder("a", "b");
    }
  }
}
