package org.fallgate.gateway.sensor.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SensorMessageTest {
  private static final String ROWS =
      "{\"more\":{\"a\":[1]},\"samples\":[[0,1,2,3,4,5,6],[0.5,1e-2,-1,0]],\"battery\":7}";

  private static SensorMessage decode(String json) {
    return SensorMessage.decode(json.getBytes(StandardCharsets.UTF_8));
  }

  /** Lying face up and turning about z at one radian a second. */
  private static String push(int number, boolean android) {
    String reading = "{\"values\":{\"z\":%s,\"y\":0,\"x\":0},\"time\":%d,\"name\":\"%s\"}";
    long time = 1_700_000_000_000_000_000L + number * 10_000_000L;
    double sign = android ? 1 : -1;
    List<String> readings = new ArrayList<>();
    readings.add(reading.formatted(sign * 0.980665, time, "accelerometer"));
    readings.add(reading.formatted(sign * 9.80665, time, "gravity"));
    readings.add(reading.formatted(1, time, "gyroscope"));
    readings.add(reading.formatted(40, time, "magnetometer"));
    readings.add("{\"name\":\"battery\",\"time\":1,\"values\":{\"batteryLevel\":0.42}}");
    if (android) {
      readings.add(reading.formatted(1.1 * 9.80665, time, "totalacceleration"));
    }
    return "{\"messageId\":%d,\"sessionId\":\"s\",\"payload\":%s}".formatted(number, readings);
  }

  @Test
  void readsRowsWithAndWithoutAGyroscope() {
    assertThat(decode(ROWS).samples())
        .containsExactly(Sample.of(0, 1, 2, 3, 4, 5, 6), Sample.of(0.5, 0.01, -1, 0));
    assertThat(decode(ROWS).batteryPercent()).isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{}",
        "{\"samples\":1}",
        "{\"samples\":[1]}",
        "{\"samples\":[[1,2,3,4,5]]}",
        "{\"samples\":[[1,2,3,4,5,6,7,8]]}",
        "{\"samples\":[[1,2,3,\"4\"]]}",
        "{\"samples\":[]}{\"samples\":[[1,2,3,4]]}",
        "{\"payload\":[1]}",
        "{\"payload\":{}}"
      })
  void refusesAnyOtherShape(String json) {
    assertThatThrownBy(() -> decode(json)).isInstanceOf(BadMessageException.class);
  }

  @Test
  void refusesEveryTruncation() {
    for (String whole : List.of(ROWS, push(0, true))) {
      for (int length = 0; length < whole.length(); length++) {
        String part = whole.substring(0, length);
        assertThatThrownBy(() -> decode(part)).isInstanceOf(BadMessageException.class);
      }
    }
  }

  @Property(seed = "1", tries = 2000)
  void damageIsEitherHarmlessOrRefused(
      @ForAll boolean phone, @ForAll @IntRange(max = 999) int place, @ForAll byte value) {
    byte[] bytes = (phone ? push(0, false) : ROWS).getBytes(StandardCharsets.UTF_8);
    bytes[place % bytes.length] = value;
    Throwable thrown = catchThrowable(() -> SensorMessage.decode(bytes));
    assertThat(thrown == null || thrown instanceof BadMessageException).as("%s", thrown).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bothKindsOfPhoneGiveTheSameSample(boolean android) {
    PhoneSession session = new PhoneSession("s");
    List<Sample> samples = session.add(decode(push(0, android)).phone());
    assertThat(samples).hasSize(1);
    assertThat(samples.get(0).az()).isCloseTo(1.1, within(1e-9));
    assertThat(samples.get(0).gz()).isCloseTo(57.2958, within(1e-4));
    assertThat(session.batteryPercent()).isEqualTo(42);
  }

  @Property(seed = "2", tries = 50)
  void batchesInAnyOrderGiveSamplesInOrder(@ForAll long seed) {
    List<Integer> order = Arrays.asList(0, 1, 2, 3, 4, 5, 6, 7);
    Collections.shuffle(order, new Random(seed));
    PhoneSession session = new PhoneSession("s");
    List<Sample> samples = new ArrayList<>();
    order.forEach(number -> samples.addAll(session.add(decode(push(number, false)).phone())));
    assertThat(samples.stream().map(Sample::t).toList())
        .hasSize(8)
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(session.waiting()).isFalse();
  }
}
