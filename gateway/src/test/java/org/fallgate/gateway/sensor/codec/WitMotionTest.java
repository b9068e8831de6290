package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WitMotionTest {
  // The first 16 bytes of each were captured: github.com/obedier/vib, analyze_wt901_data.py.
  private static final String STILL = "556135ff59ff0a08000000000000b9fc00000000";
  private static final String MOVING = "5561e403ebf43f007c0202ff330052fe00000000";
  private static final String MOVING_VALUES = "0.4863 -1.3853 0.0308 38.82 -15.50 3.11";

  @ParameterizedTest
  @CsvSource({
    STILL + ", -0.0991 -0.0815 1.0049 0 0 0",
    MOVING + ", " + MOVING_VALUES,
    "5561ff7f00800000ff7f00800000000000000000, 15.9995 -16 0 1999.94 -2000 0"
  })
  void framesDecode(String hex, String expected) {
    Decoded.of(Codec.WITMOTION, hex).assertReading(0, expected);
  }

  @ParameterizedTest
  @CsvSource({"a401, 100", "8c01, 100", "7001, 25", "5401, 0", "2c01, 0"})
  void aVoltageAmongTheSamplesGivesTheCharge(String centivolts, int percent) {
    Decoded decoded =
        Decoded.of(Codec.WITMOTION, STILL + "55716400" + centivolts + "00".repeat(14) + MOVING);

    assertThat(decoded.battery).isEqualTo(percent);
    assertThat(decoded.readings).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "556135ff " + MOVING,
    "556135ff59ff" + MOVING,
    "55 " + MOVING,
    "deadbeef55" + MOVING,
    "0102 030405 " + MOVING
  })
  void aTruncatedOrGarbageFrameIsCountedOnceAndTheNextIsFound(String hex) {
    Decoded decoded = Decoded.of(Codec.WITMOTION, hex);

    assertThat(decoded.badFrames).isEqualTo(1);
    assertThat(decoded.readings).hasSize(1);
    decoded.assertReading(0, MOVING_VALUES);
  }
}
