package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextLinesTest {
  private static final String GOOD = "1500,0.01,-0.02,0.98,1.5,-2,30\n";

  private static Decoded lines(String text) {
    return Decoded.of(Codec.UART, List.of(("0,4,5\n" + text).getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1500,0.01,-0.02,0.98,1.5,-2,30    | 1.5 | 0.01 -0.02 0.98 1.5 -2 30 | true
          1500, 0.01, -0.02, 9.8e-1         | 1.5 | 0.01 -0.02 0.98 0 0 0     | false
          0.01,-0.02,0.98,1.5,-2,30         | NaN | 0.01 -0.02 0.98 1.5 -2 30 | true
          0.01,-0.02,0.98                   | NaN | 0.01 -0.02 0.98 0 0 0     | false
          1500,0.01,-0.02,0.98,1.5,-2,30*03 | 1.5 | 0.01 -0.02 0.98 1.5 -2 30 | true
          """)
  void linesDecode(String line, Double t, String expected, boolean hasGyro) {
    Decoded decoded = lines(line + "\r\n");

    assertThat(decoded.badFrames).isZero();
    assertThat(decoded.readings).hasSize(1);
    decoded.assertReading(0, expected);
    assertThat(Double.valueOf(decoded.readings.get(0).t())).isEqualTo(t);
    assertThat(decoded.readings.get(0).hasGyro()).isEqualTo(hasGyro);
  }

  @Test
  void aHelpLineCallsEvenAsTheFirstLineOrWithABadChecksum() {
    byte[] text = "help\r\n# help\nHELP*00\nhelper\n".getBytes(StandardCharsets.UTF_8);
    Decoded decoded = Decoded.of(Codec.UART, List.of(text));

    assertThat(decoded.calls).isEqualTo(2);
    assertThat(decoded.badFrames).isOne();
  }

  @Test
  void batteryLinesAreReadAndCommentsSkipped() {
    Decoded decoded = lines("# ready\n\nbattery,87\n");

    assertThat(decoded.battery).isEqualTo(87);
    assertThat(decoded.badFrames).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1510,0.01,-0.02,0.98",
        "0.01,-0.02,0.98,1.5,-2,30",
        "1510,0.01,-0.02,0.98,1.5,-2,",
        "1510,0.01,-0.02,0.98,1.5,-2,30,7",
        "1510,NaN,0,1,0,0,0",
        "Infinity,0,0,1,0,0,0",
        "1510,0,0,16384,0,0,0",
        "1510,0,0,1,0,0,0*00",
        "battery,250",
        "OK+CONN"
      })
  void aBadLineIsCountedAndTheNextIsRead(String bad) {
    Decoded decoded = lines(GOOD + bad + "\n" + GOOD);

    assertThat(decoded.badFrames).isEqualTo(1);
    assertThat(decoded.readings).hasSize(2);
    assertThat(decoded.battery).isNegative();
  }

  @Test
  void anEndlessLineIsOneBadFrame() {
    Decoded decoded = lines("0,0,1" + "0".repeat(100_000) + "\n" + GOOD);

    assertThat(decoded.badFrames).isEqualTo(1);
    assertThat(decoded.readings).hasSize(1);
  }

  @Test
  void aSensorThatSendsChecksumsMustAlwaysSendThem() {
    assertThat(lines(GOOD.strip() + "*03\n" + GOOD).readings).hasSize(1);
  }
}
