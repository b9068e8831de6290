package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetaMotionTest {
  private static final String ONE_G = "0304000000000008 ";
  private static final String TURNING = "1304a4005cff0000 ";
  private static final String PACKED_G = "0305000000000008000000000010000000000018 ";
  private static final String PACKED_TURN = "1305a40000000000480100000000ec0100000000 ";

  @ParameterizedTest
  @CsvSource({
    ONE_G + TURNING + ", 0 0 1 10 -10 0, 0",
    // From the tests of github.com/mbientlab/MetaWear-SDK-Cpp, read at our range of 16 g.
    "030416c494a22ad0 " + TURNING + ", -7.4893 -11.6777 -5.9795 10 -10 0, 0",
    "03040000 " + ONE_G + TURNING + ", 0 0 1 10 -10 0, 1",
    ONE_G + "ffffff " + TURNING + ", 0 0 1 10 -10 0, 1"
  })
  void framesDecode(String hex, String expected, int badFrames) {
    Decoded decoded = Decoded.of(Codec.METAMOTION, hex);

    assertThat(decoded.readings).hasSize(1);
    decoded.assertReading(0, expected);
    assertThat(decoded.badFrames).isEqualTo(badFrames);
  }

  @Test
  void packedFramesAreJoinedSampleBySample() {
    Decoded decoded = Decoded.of(Codec.METAMOTION, PACKED_G + PACKED_TURN);

    assertThat(decoded.readings).hasSize(3);
    decoded.assertReading(0, "0 0 1 10 0 0");
    decoded.assertReading(1, "0 0 2 20 0 0");
    decoded.assertReading(2, "0 0 3 30 0 0");
    assertThat(decoded.badFrames).isZero();
  }

  @Test
  void theNewestRotationStandsInForALostPackedFrame() {
    Decoded decoded =
        Decoded.of(Codec.METAMOTION, PACKED_G + PACKED_TURN + PACKED_G + PACKED_G + PACKED_TURN);

    assertThat(decoded.readings).hasSize(9);
    decoded.assertReading(3, "0 0 1 30 0 0");
    decoded.assertReading(6, "0 0 1 10 0 0");
  }

  @Test
  void aBmi160BoardWhoseGyroscopeUsesThePackedRegisterGivesNoReadings() {
    assertThat(Decoded.of(Codec.METAMOTION, "1305a4005cff0000 ".repeat(50)).readings).isEmpty();
  }

  @Test
  void aLostRotationCostsNoAcceleration() {
    String hex = ONE_G + TURNING + ONE_G + ONE_G + TURNING;

    assertThat(Decoded.of(Codec.METAMOTION, hex).readings).hasSize(3);
  }

  @Test
  void aGyroscopeThatStopsEndsTheReadings() {
    assertThat(Decoded.of(Codec.METAMOTION, TURNING + ONE_G.repeat(50)).readings).hasSize(5);
    assertThat(Decoded.of(Codec.METAMOTION, ONE_G.repeat(50)).readings).isEmpty();
  }
}
