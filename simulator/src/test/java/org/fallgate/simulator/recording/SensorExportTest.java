package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fallgate.simulator.recording.Exports.METRIC;
import static org.fallgate.simulator.recording.Exports.MOTION;
import static org.fallgate.simulator.recording.Exports.RADIANS;
import static org.fallgate.simulator.recording.Exports.ROWS;
import static org.fallgate.simulator.recording.Exports.WITHOUT_GYROSCOPE;
import static org.fallgate.simulator.recording.Exports.acc;
import static org.fallgate.simulator.recording.Exports.assertSame;
import static org.fallgate.simulator.recording.Exports.both;
import static org.fallgate.simulator.recording.Exports.gyro;
import static org.fallgate.simulator.recording.Exports.rows;
import static org.fallgate.simulator.recording.Exports.time;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SensorExportTest {
  private Exports exports;

  @BeforeEach
  void inAFolder(@TempDir Path folder) {
    exports = new Exports(folder);
  }

  private static final String ISO = "yyyy-MM-dd'T'HH:mm:ss.SSS";
  private static final String WITMOTION_AXES =
      "Acceleration X(g),Acceleration Y(g),Acceleration Z(g),"
          + "Angular velocity X(°/s),Angular velocity Y(°/s),Angular velocity Z(°/s)";
  private static final String ACTIGRAPH =
      """
      --- Data File Created By ActiGraph GT3X+ date format M/d/yyyy at 50 Hz  Filter Normal ---
      Start Time 23:59:58
      Epoch Period (hh:mm:ss) 00:00:00
      -----
      """;
  private static final String XSENS =
      "PacketCounter,SampleTimeFine,Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z\n";

  static Stream<Named<String>> researchSensors() {
    return Stream.of(
        named(
            "Shimmer Consensys, from the wide-range accelerometer",
            ("\"sep=,\"\nS_1_Timestamp_Unix_CAL,"
                    + axes("S_1_Accel_LN_%s_CAL,")
                    + axes("S_1_Accel_WR_%s_UNCAL,")
                    + axes("S_1_Accel_WR_%s_CAL,")
                    + axes("S_1_Gyro_%s_CAL,")
                    + "\nms,"
                    + "m/(s^2),".repeat(3)
                    + "no_units,".repeat(3)
                    + "m/(s^2),".repeat(3)
                    + "deg/s,deg/s,deg/s,\n"
                    + rows(i -> 1.9e12 + 20 * i + ",1,2,3,4,5,6," + metric(i, 1) + ","))
                .replace(',', '\t')),
        named(
            "Shimmer's four rows",
            "Belt,".repeat(8)
                + "\nTimestamp,Timestamp,"
                + axes("Wide Range Accelerometer %s,")
                + axes("Gyroscope %s,")
                + "\nRAW,CAL,CAL,CAL,CAL,CAL,CAL,CAL\nno units,mSecs,"
                + "m/(sec^2)*,".repeat(3)
                + "deg/sec*,".repeat(3)
                + "\n"
                + rows(i -> 655 * i + "," + 20 * i + "," + metric(i, 1))),
        named(
            "Xsens DOT, as its counter starts again",
            "sep=,\nDeviceTag:,Belt\nOutputRate:,60Hz\n\n"
                + XSENS
                + rows(
                    i ->
                        i
                            + ","
                            + (4_294_000_000L + 20_000L * i) % (1L << 32)
                            + ","
                            + metric(i, 1))),
        named("Xsens MT", XSENS + rows(i -> i + "," + 200 * i + "," + metric(i, RADIANS))),
        named(
            "Xsens MT with no counter",
            "// Update Rate: 50.0Hz\n" + XSENS + rows(i -> i + ",," + metric(i, RADIANS))));
  }

  static Stream<Named<String>> appsAndOtherHeaders() {
    return Stream.of(
        named(
            "WitMotion's app",
            ("time,DeviceName,ChipTime(),"
                    + axes("Acc%s(g),")
                    + axes("As%s(°/s),")
                    + "AngleX(°)\n"
                    + rows(i -> time(i, ISO) + ",WT901(02:00:00:00:00:01),null," + both(i) + ",0"))
                .replace(',', '\t')),
        named(
            "WitMotion's program, by a chip whose calendar is not set",
            "Time,Device name,Chip Time(),"
                + WITMOTION_AXES
                + "\n"
                + rows(i -> "9:00:00.000,COM3, 2000-00-00 " + time(i, "HH:mm:ss.SSS,") + both(i))),
        named(
            "WitMotion's program, with a chip's clock that stands still",
            "Time,Chip Time(),"
                + WITMOTION_AXES
                + "\n"
                + rows(i -> time(i, "HH:mm:ss.SSS") + ",2015-1-1 0:0:0:0," + both(i))),
        named(
            "SensorLog, with the signs of iOS",
            "loggingTime(txt),accelerometerTimestamp_sinceReboot(s),"
                + axes("accelerometerAcceleration%s(G),")
                + axes("gyroRotation%s(rad/s),")
                + axes("motionRotationRate%s(rad/s),")
                + "\n"
                + rows(
                    i ->
                        "now,"
                            + (70 + i / 50.0)
                            + ","
                            + acc(i, -1)
                            + ",9,9,9,"
                            + gyro(i, RADIANS))),
        named(
            "AndroSensor",
            (axes("ACCELEROMETER %s (m/s²),")
                    + axes("GYROSCOPE %s (rad/s),")
                    + "ORIENTATION Z (azimuth °),Time since start in ms \n"
                    + rows(i -> metric(i, RADIANS) + ",12," + 20 * i))
                .replace(',', ';')),
        named(
            "sensors named above a bare X, Y and Z",
            "Time (s),Magnetometer,,,Accelerometer,,,Gyroscope,,\n,X,Y,Z,X,Y,Z,X,Y,Z\n"
                + ",uT,uT,uT,mg,mg,mg,dps,dps,dps\n"
                + rows(i -> i / 50.0 + ",40,2,9," + acc(i, 1000) + "," + gyro(i, 1))),
        named(
            "a gyroscope known by its unit alone",
            "t,ax,ay,az,"
                + axes("Drehrate %s (rad/s),")
                + "\n"
                + rows(i -> i / 50.0 + "," + acc(i, 1) + "," + gyro(i, RADIANS))),
        named(
            "full-width brackets",
            "t（ms）,ax,ay,az,gx,gy,gz\n" + rows(i -> 20 * i + "," + both(i))));
  }

  static Stream<Named<String>> withoutGyroscope() {
    String header = axes("Accelerometer %s,") + "\n";
    return Stream.of(
        named(
            "ActiGraph with times",
            ACTIGRAPH
                + "Timestamp,"
                + header
                + rows(i -> time(i, "M/d/yyyy HH:mm:ss.SSS,") + acc(i, 1))),
        named("ActiGraph by the rate in its notes", ACTIGRAPH + header + rows(i -> acc(i, 1))),
        named("ActiGraph with no header", ACTIGRAPH + rows(i -> acc(i, 1))),
        named(
            "GENEActiv",
            "Device Type,GENEActiv  \nSubject Notes,"
                + "\0".repeat(400)
                + "\nSensor type,MEMS accelerometer x-axis\nRange,-8 to 8\n"
                + "\n".repeat(96)
                + rows(i -> time(i, "yyyy-MM-dd HH:mm:ss:SSS,") + acc(i, 1) + ",120,0,-1.5")),
        named("dashes for units", "t,x,y,z\n-,-,-,-\n" + rows(i -> i / 50.0 + "," + acc(i, 1))));
  }

  @ParameterizedTest
  @MethodSource({"researchSensors", "appsAndOtherHeaders"})
  void eachLayoutGivesTheSameMotion(String text) throws IOException {
    assertSame(exports.read(text), MOTION);
    assertThat(exports.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("withoutGyroscope")
  void eachAccelerometerLayoutGivesTheSameMotion(String text) throws IOException {
    assertSame(exports.read(text), WITHOUT_GYROSCOPE);
    assertThat(exports.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "GBK"})
  void witMotionIsReadInChinese(String encoding) throws IOException {
    String text =
        "时间,设备名称,"
            + axes("加速度%s(g),")
            + axes("角速度%s(°/s),")
            + axes("角度%s(°),")
            + "\n"
            + rows(i -> time(i, ISO) + ",COM3," + both(i) + ",1,2,3");
    Path file = Files.writeString(exports.write("data.csv", ""), text, Charset.forName(encoding));

    assertSame(exports.read(file, Map.of()), MOTION);
  }

  @Test
  void polarsFilesAreJoinedThoughTheyStartedASecondApart() throws IOException {
    Path acc = polar("090559_ACC", "mg", i -> acc(i, 1000));
    polar("090600_GYRO", "dps", i -> gyro(i, 1));
    polar("091000_GYRO", "dps", i -> gyro(i, 7));
    Path magnetometer = polar("090600_MAGN", "G", i -> acc(i, 0.5));

    assertSame(exports.read(acc, Map.of()), MOTION);
    assertThatThrownBy(() -> exports.read(magnetometer, Map.of()))
        .hasMessageContaining("holds no accelerations");
  }

  @Test
  void polarsFilesAreJoinedOnTheClockThatTheyShare() throws IOException {
    String header = "Phone timestamp,sensor timestamp [ns],timestamp [ms],X [U],Y [U],Z [U]\n";
    IntFunction<String> shared = i -> time(0, ISO) + "," + (1_000_000_000L + 20_000_000L * i) + ",";
    Path acc =
        exports.write(
            "P_ACC.txt",
            header.replace("U", "mg") + rows(i -> shared.apply(i) + 20 * i + "," + acc(i, 1000)));
    exports.write(
        "P_GYRO.txt",
        header.replace("U", "dps")
            + rows(ROWS + 9, i -> shared.apply(i - 9) + 20 * i + "," + gyro(i - 9, 1)));

    assertSame(exports.read(acc, Map.of()), MOTION);
  }

  @Test
  void axivityIsRecognisedWithNoHeaderAndSaysSo() throws IOException {
    String pattern = "yyyy-MM-dd HH:mm:ss.SSS,";

    assertSame(exports.read(rows(i -> time(i, pattern) + both(i))), MOTION);
    assertSame(exports.read(rows(i -> time(i, pattern) + acc(i, 1))), WITHOUT_GYROSCOPE);
    assertThat(exports.warnings()).hasSize(2).allMatch(it -> it.contains("--columns"));
    assertThatThrownBy(() -> exports.read(rows(i -> time(i, pattern) + acc(i, 1) + ",90,21.5,4.1")))
        .hasMessageContainingAll("no header", "--columns");
  }

  @Test
  void columnsNameWhatAHeaderDoesNot() throws IOException {
    String rows = rows(i -> i + "," + gyro(i, 1) + "," + 20 * i + "," + acc(i, 1) + ",7");
    var columns = Map.of(ReadOption.COLUMNS, "-,gx,gy,gz,t (ms),ax,ay,az");

    assertSame(exports.read(rows, columns), MOTION);
    assertSame(exports.read("Nr,D1,D2,D3,Zeit,B1,B2,B3,Akku\n" + rows, columns), MOTION);
    assertThatThrownBy(() -> exports.read(rows, Map.of(ReadOption.COLUMNS, "1,2,3")))
        .hasMessageStartingWith("--columns: name each column");
  }

  @Test
  void columnsHoldForEachSensorsFile() throws IOException {
    Path acc = exports.write("walk_acc.csv", rows(i -> i / 50.0 + "," + acc(i, 1)));
    exports.write("walk_gyro.csv", rows(i -> i / 50.0 + "," + gyro(i, 1)));

    assertSame(exports.read(acc, Map.of(ReadOption.COLUMNS, "t,ax,ay,az")), MOTION);
  }

  @Test
  void rawCountsAreRefusedUntilTheirScaleIsGiven() throws IOException {
    String bangle = "Time (ms),X,Y,Z\n" + rows(i -> 20 * i + "," + acc(i, 8192));

    for (var wrong :
        List.of(
            Map.<ReadOption, String>of(),
            Map.of(ReadOption.ACCEL_UNIT, "mg"),
            Map.of(ReadOption.ACCEL_SCALE, "4096"),
            Map.of(ReadOption.ACCEL_SCALE, "16384"))) {
      assertThatThrownBy(() -> exports.read(bangle, wrong))
          .hasMessageContainingAll("raw counts", "--accel-scale 8192");
    }
    assertSame(exports.read(bangle, Map.of(ReadOption.ACCEL_SCALE, "8192")), WITHOUT_GYROSCOPE);
  }

  @Test
  void aGyroscopeBesideRawCountsNeedsItsOwnScale() throws IOException {
    String text = "t,ax,ay,az,gx,gy,gz\n" + rows(i -> i / 50.0 + ",0,0,2048,164,0,-82");

    assertThatThrownBy(() -> exports.read(text, Map.of(ReadOption.ACCEL_SCALE, "2048")))
        .hasMessageContainingAll("raw counts", "--gyro-scale");
    assertSame(
        exports.read(text, Map.of(ReadOption.ACCEL_SCALE, "2048", ReadOption.GYRO_SCALE, "16.4")),
        MOTION.stream().map(s -> Sample.of(s.t(), 0, 0, 1, 10, 0, -5)).toList());
  }

  @Test
  void whatCannotShowAFallIsRefusedWithTheReason() {
    String free = XSENS.replace("Acc", "FreeAcc") + rows(i -> i + "," + 20_000 * i + "," + both(i));
    String epochs = ACTIGRAPH.replace("00:00:00", "00:01:00") + rows(i -> i + ",20,31");

    assertThatThrownBy(() -> exports.read(free)).hasMessageContaining("gravity was taken out");
    assertThatThrownBy(() -> exports.read(epochs)).hasMessageContaining("counts per epoch");
    assertThatThrownBy(() -> exports.read("Device Type:GENEActiv\nNumber of Pages:1\n0FA0C1\n"))
        .hasMessageContaining("binary format");
  }

  @Test
  void bytesThatHappenToSpellAHeaderAreStillBinary() throws IOException {
    byte[] noise = new byte[4000];
    new Random(1).nextBytes(noise);
    String text = "t,x,y,z\n" + new String(noise, StandardCharsets.ISO_8859_1);

    assertThatThrownBy(() -> exports.read(text)).hasMessageContainingAll("not text", "binary");
  }

  @Test
  void doubtfulSensorsAreReadWithAWarning() throws IOException {
    String lowNoise =
        "t," + axes("S_Accel_LN_%s_CAL,") + "\n" + rows(i -> i / 50.0 + "," + acc(i, METRIC));
    String unnamed =
        "t,ax,ay,az,Roll (deg/s),Pitch (deg/s),Yaw (deg/s)\n" + rows(i -> i / 50.0 + "," + both(i));

    assertSame(exports.read(lowNoise.replaceFirst("t", "t (s)")), WITHOUT_GYROSCOPE);
    assertSame(exports.read(unnamed), WITHOUT_GYROSCOPE);
    assertThat(exports.warnings())
        .satisfiesExactly(
            it -> assertThat(it).contains("clips at 2 g"),
            it -> assertThat(it).contains("'Roll (deg/s)' is not read", "--columns"));
  }

  private Path polar(String name, String unit, IntFunction<String> cells) throws IOException {
    String text =
        "Phone timestamp,sensor timestamp [ns],X [U],Y [U],Z [U]\n".replace("U", unit)
            + rows(
                i ->
                    time(i / 10 * 10, ISO)
                        + ","
                        + (6L * 100_000_000_000_000_000L + 20_000_000L * i)
                        + ","
                        + cells.apply(i));
    return exports.write("Polar_Sense_1_20300304_" + name + ".txt", text.replace(',', ';'));
  }

  private static String metric(int i, double perDegree) {
    return acc(i, METRIC) + "," + gyro(i, perDegree);
  }

  private static String axes(String name) {
    return name.formatted("X") + name.formatted("Y") + name.formatted("Z");
  }
}
