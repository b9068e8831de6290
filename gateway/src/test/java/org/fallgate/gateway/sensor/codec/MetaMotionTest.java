package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetaMotionTest {
  private static final String ONE_G = "0304000000000008 ";
  private static final String TURNING = "1304a4005cff0000 ";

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
