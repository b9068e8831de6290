package org.fallgate.gateway.sensor.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fallgate.gateway.sensor.Sample;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jackson's reading is the reference. Samples are records, so they compare bit for bit. */
class PlainRowsTest {
  private static final String NOISE = "0123456789-+.eE,[]{}\": \tN\u00e9";

  private static byte[] bytes(String json) {
    return json.getBytes(StandardCharsets.UTF_8);
  }

  private static String number(Random random) {
    StringBuilder text = new StringBuilder(random.nextBoolean() ? "-" : "");
    text.append(random.nextInt(3) == 0 ? 0 : random.nextLong() >>> (8 + random.nextInt(56)));
    int decimals = random.nextInt(13);
    text.append(decimals > 0 ? "." : "");
    random.ints(decimals, 0, 10).forEach(text::append);
    if (random.nextInt(8) == 0) {
      text.append(List.of("e", "E", "e-", "E-", "e+").get(random.nextInt(5)));
      random.ints(1 + random.nextInt(2), 0, 10).forEach(text::append);
    }
    return text.toString();
  }

  private static String message(Random random) {
    String gap = List.of("", " ", "\r\n\t").get(random.nextInt(3));
    StringJoiner rows = new StringJoiner("," + gap, "[" + gap, gap + "]");
    for (int row = random.nextInt(3); row >= 0; row--) {
      StringJoiner numbers = new StringJoiner(gap + "," + gap, "[", "]");
      for (int column = random.nextBoolean() ? 7 : 4; column > 0; column--) {
        numbers.add(number(random));
      }
      rows.add(numbers.toString());
    }
    return String.join(gap, "", "{", "\"samples\"", ":", rows.toString(), "}", "");
  }

  private static void assertReadAlike(String json) {
    assertThat(PlainRows.read(bytes(json)))
        .as(json)
        .isEqualTo(SensorMessage.decodeAnyJson(bytes(json)).samples());
  }

  @Property(tries = 2000, seed = "8")
  void plainRowsAreReadToTheSameBits(@ForAll Random random) {
    assertReadAlike(message(random));
  }

  @Property(tries = 5000, seed = "8")
  void aDamagedMessageIsLeftAloneOrReadAlike(@ForAll Random random) {
    StringBuilder json = new StringBuilder(message(random));
    int at = random.nextInt(json.length());
    String noise = String.valueOf(NOISE.charAt(random.nextInt(NOISE.length())));
    switch (random.nextInt(4)) {
      case 0 -> json.insert(at, noise);
      case 1 -> json.replace(at, at + 1, noise);
      case 2 -> json.deleteCharAt(at);
      default -> json.setLength(at);
    }
    List<Sample> plain = PlainRows.read(bytes(json.toString()));
    if (plain != null) {
      assertReadAlike(json.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-0",
        "-0.0",
        "-0e0",
        "1e-05",
        "0.1",
        "999999999999999",
        "9007199254740993",
        "1766514000.123456789",
        "-123456789012345678901234567890"
      })
  void numbersAtTheEdgesAreReadToTheSameBits(String number) {
    assertReadAlike("{\"samples\":[[%s,0,-1,0]]}".formatted(number));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"samples\":[]}",
        "{\"samples\":[[0,1e-300,-1,0]]}",
        "{\"samples\":[[0,NaN,-1,0]]}",
        "{\"samples\":[[0,0,-1,0]],\"battery\":7}",
        "{\"samples\":[[0,0,-1,0,0,0,0,0]]}",
        "{\"samples\":[[00,0,-1,0]]}",
        "{\"samples\":[[0,0,-1,0]]}{}"
      })
  void anythingElseIsLeftAlone(String json) {
    assertThat(PlainRows.read(bytes(json))).isNull();
  }
}
