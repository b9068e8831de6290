package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fallgate.simulator.recording.Exports.METRIC;
import static org.fallgate.simulator.recording.Exports.MOTION;
import static org.fallgate.simulator.recording.Exports.ROWS;
import static org.fallgate.simulator.recording.Exports.acc;
import static org.fallgate.simulator.recording.Exports.assertSame;
import static org.fallgate.simulator.recording.Exports.gyro;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MovesenseLogTest {
  private Exports exports;

  @BeforeEach
  void inAFolder(@TempDir Path folder) {
    exports = new Exports(folder);
  }

  static Stream<Named<String>> logs() {
    return Stream.of(
        named(
            "the data logger's IMU",
            "{'Meas':{'IMU6':[" + batches(4, MovesenseLogTest::imu, ",") + "]}}"),
        named(
            "one sensor after the other, in batches of two sizes",
            "{'Meas':{'Gyro':["
                + batches(8, i -> "{" + stamp(i) + "," + gyroscope(i, 8) + "}", ",")
                + "],'Acc':["
                + batches(2, i -> "{" + accelerometer(i, 2) + "," + stamp(i) + "}", ",")
                + "]}}"),
        named(
            "the Showcase app",
            "{'data':[" + batches(4, i -> "{'imu':" + imu(i) + "}", ",\n") + "]}"),
        named("a notification on each line", batches(4, i -> notification("1001", i), "\n")));
  }

  @ParameterizedTest
  @MethodSource("logs")
  void eachWrappingGivesTheSameMotion(String log) throws IOException {
    assertSame(read(log, Map.of()), MOTION);
  }

  @Test
  void theGyroscopeIsFoundInTheFileBeside() throws IOException {
    String acc = batches(4, i -> "{'acc':{" + stamp(i) + "," + accelerometer(i, 4) + "}}", ",");
    String gyro = batches(4, i -> "{'gyro':{" + stamp(i) + "," + gyroscope(i, 4) + "}}", ",");
    Path file = exports.write("20300304T090502Z_1_acc_stream.json", json("{'data':[" + acc + "]}"));
    exports.write("20300304T090503Z_1_gyro_stream.json", json("{'data':[" + gyro + "]}"));

    assertSame(exports.read(file, Map.of()), MOTION);
  }

  @Test
  void aLostBatchStaysAGap() throws IOException {
    String log = batches(4, i -> i == 40 ? "" : imu(i), "\n");

    assertSame(
        read(log, Map.of()), MOTION.stream().filter(s -> s.t() < 0.79 || s.t() > 0.87).toList());
  }

  @Test
  void twoSensorsAreNeverMerged() throws IOException {
    String log = batches(4, i -> notification("1001", i) + notification("1002", i), "\n");
    String keyed = "{'hip':[%s],'arm':[%1$s]}".formatted(batches(4, MovesenseLogTest::imu, ","));

    assertThatThrownBy(() -> read(log, Map.of())).hasMessageContainingAll("1001, 1002", "--device");
    assertThatThrownBy(() -> read(keyed, Map.of())).hasMessageContaining("hip, arm");
    assertSame(read(log, Map.of(ReadOption.DEVICE, "1002")), MOTION);
  }

  @Test
  void aLogThatIsCutOffKeepsItsWholeBatches() throws IOException {
    assertSame(
        read("[" + batches(4, MovesenseLogTest::imu, ",") + ",{'ArrayAcc':[{'x", Map.of()), MOTION);
    assertThat(exports.warnings()).singleElement().asString().contains("cut off");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'steps':[1,2]}|has no ArrayAcc",
        "{'ArrayAcc':[{'x':0,'y':0,'z':9}]}|has no Timestamp",
        "{'Timestamp':1,'ArrayAcc':[{'x':0,'y':0}]}|has no number 'z'",
        "{'Timestamp':1 'ArrayAcc':[]}|not valid JSON"
      })
  void otherJsonIsRefusedWithTheReason(String log, String message) {
    assertThatThrownBy(() -> read(log, Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private List<Sample> read(String log, Map<ReadOption, String> options) throws IOException {
    return exports.read(json(log), options);
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  private static String batches(int size, IntFunction<String> from, String between) {
    return IntStream.range(0, ROWS / size)
        .mapToObj(batch -> from.apply(batch * size))
        .collect(Collectors.joining(between));
  }

  private static String notification(String serial, int from) {
    return "{'Body':" + imu(from) + ",'Uri':'" + serial + "/Meas/IMU6/52'}";
  }

  private static String imu(int from) {
    return "{" + accelerometer(from, 4) + "," + gyroscope(from, 4) + "," + stamp(from) + "}";
  }

  private static String stamp(int from) {
    return "'Timestamp':" + (5000 + 20 * from);
  }

  private static String accelerometer(int from, int size) {
    return "'ArrayAcc':" + array(from, size, i -> acc(i, METRIC));
  }

  private static String gyroscope(int from, int size) {
    return "'ArrayGyro':" + array(from, size, i -> gyro(i, 1));
  }

  private static String array(int from, int size, IntFunction<String> cells) {
    return IntStream.range(from, from + size)
        .mapToObj(i -> cells.apply(i).replaceFirst("(.*),(.*),(.*)", "{'x':$1,'y':$2,'z':$3}"))
        .collect(Collectors.joining(",", "[", "]"));
  }
}
