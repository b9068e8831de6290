package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WitMotionTest {
  // The first 16 bytes of each were captured: github.com/obedier/vib, analyze_wt901_data.py.
  private static final String STILL = "556135ff59ff0a08000000000000b9fc00000000";
  private static final String MOVING = "5561e403ebf43f007c0202ff330052fe00000000";
  private static final String MOVING_VALUES = "0.4863 -1.3853 0.0308 38.82 -15.50 3.11";
  private static final String DATE = "1a0c19173b3be703";
  private static final String UNSET_DATE = "0000000000000000";
  private static final String VOLTAGE = "5571640072010000000000000000000000000000";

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
  @CsvSource({
    "a401, 100",
    "8f01, 100",
    "8c01, 90",
    "7e01, 50",
    "7701, 25",
    "7201, 15",
    "7001, 10",
    "5401, 0",
    "2c01, 0"
  })
  void aVoltageAmongTheSamplesGivesTheCharge(String centivolts, int percent) {
    Decoded decoded =
        Decoded.of(Codec.WITMOTION, STILL + "55716400" + centivolts + "00".repeat(14) + MOVING);

    assertThat(decoded.battery).isEqualTo(percent);
    assertThat(decoded.readings).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        STILL + DATE + " " + MOVING + DATE + " " + STILL + DATE,
        STILL + DATE + MOVING + DATE + STILL + DATE,
        STILL + " " + DATE + " " + MOVING + " " + DATE + " " + STILL + " " + DATE,
        STILL + UNSET_DATE + MOVING + UNSET_DATE + STILL + UNSET_DATE,
        STILL + DATE + VOLTAGE + MOVING + DATE + VOLTAGE + " " + STILL + DATE
      })
  void aDateAfterEachFrameIsNoBadFrame(String hex) {
    Decoded decoded = Decoded.of(Codec.WITMOTION, hex);

    assertThat(decoded.badFrames).isZero();
    assertThat(decoded.readings).hasSize(3);
    decoded.assertReading(1, MOVING_VALUES);
  }

  @Test
  void aDatedFrameWhoseNumbersSpellAHeaderIsReadWhole() {
    String spelling = "5561" + "00005561" + "00".repeat(14);
    Decoded decoded = Decoded.of(Codec.WITMOTION, spelling + DATE + MOVING + DATE);

    assertThat(decoded.badFrames).isZero();
    assertThat(decoded.readings).hasSize(2);
    decoded.assertReading(0, "0 12.1665 0 0 0 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1a0c19", DATE + "00", "556135ff59ff0a08"})
  void whatIsNotTheLengthOfADateOrStartsAsAFrameIsStillBad(String between) {
    Decoded decoded = Decoded.of(Codec.WITMOTION, STILL + between + MOVING + STILL);

    assertThat(decoded.badFrames).isEqualTo(1);
    assertThat(decoded.readings).hasSize(3);
    decoded.assertReading(1, MOVING_VALUES);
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
