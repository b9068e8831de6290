package org.fallgate.simulator.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fallgate.simulator.recording.CsvTest.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AppExportTest {
  private static final double RAD = Math.toDegrees(1);
  private static final List<Sample> EXPECTED =
      List.of(Sample.of(0, 0.5, 0, 1, RAD, 0, 0), Sample.of(0.01, 0, 0, 1, 0, 0, -RAD));
  private static final String PHYPHOX_ACCELERATION =
      """
      "Time (s)","Acceleration x (m/s^2)","Acceleration y (m/s^2)","Acceleration z (m/s^2)",\
      "Absolute acceleration (m/s^2)"
      2.0E-2,4.903325E0,0,9.80665E0,1.1E1
      3.0E-2,0,0,9.80665E0,9.8E0
      """;
  private static final String PHYPHOX_GYROSCOPE =
      """
      "Time (s)";"X (rad/s)";"Y (rad/s)";"Z (rad/s)"
      2,1E-2;1,0E0;0;0
      2,9E-2;0;0;-1,0E0
      3,1E-2;5;5;5
      """;

  @TempDir Path dir;

  @Test
  void phyphoxReadsAlikeZippedLooseOrAsAFolder() throws IOException {
    Map<String, String> files =
        Map.of("Accelerometer.csv", PHYPHOX_ACCELERATION, "Gyroscope.csv", PHYPHOX_GYROSCOPE);
    write(files);
    assertClose(read(dir.resolve("Accelerometer.csv")), EXPECTED);
    assertClose(read(dir), EXPECTED);
    assertClose(read(zip(files)), EXPECTED);
  }

  @Test
  void phyphoxWithOneSensorHasNoGyroscope() throws IOException {
    Path zip = zip(Map.of("Raw Data.csv", PHYPHOX_ACCELERATION));
    assertClose(read(zip), List.of(Sample.of(0, 0.5, 0, 1), Sample.of(0.01, 0, 0, 1)));
  }

  @Test
  void linearAccelerationAloneIsRefused() throws IOException {
    Path zip = zip(Map.of("Raw Data.csv", PHYPHOX_ACCELERATION.replace("\"Acc", "\"Linear Acc")));
    assertThatThrownBy(() -> read(zip)).hasMessageContaining("Acceleration with g");
  }

  @Test
  void sensorLoggerPrefersTotalAccelerationAndHasZFirst() throws IOException {
    Path zip =
        zip(
            Map.of(
                "Accelerometer.csv", sensorLogger("7,7,7", "7,7,7"),
                "AccelerometerUncalibrated.csv", sensorLogger("1,0,0", "1,0,0"),
                "TotalAcceleration.csv", sensorLogger("9.80665,0,4.903325", "9.80665,0,0"),
                "Gravity.csv", "",
                "Magnetometer.csv", sensorLogger("40,1,1", "40,1,1"),
                "Gyroscope.csv", sensorLogger("0,0,1", "-1,0,0")));
    assertClose(read(zip), EXPECTED);
  }

  @Test
  void sensorLoggerOnIosGetsGravityAddedAndItsSignsTurned() throws IOException {
    write(
        Map.of(
            "Accelerometer.csv", sensorLogger("0,0,-4.903325", "0,0,0"),
            "Gravity.csv", sensorLogger("-9.80665,0,0", "-9.80665,0,0"),
            "Gyroscope.csv", sensorLogger("0,0,1", "-1,0,0"),
            "Metadata.csv", "version,platform,standardisation\n3,ios,false\n"));
    assertClose(read(dir.resolve("Accelerometer.csv")), EXPECTED);
  }

  @Test
  void physicsToolboxUsesGForceRatherThanLinearAcceleration() throws IOException {
    write(
        Map.of(
            "sensor.csv",
            "time,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,\n"
                + "0.004,0.5,0,1,4.9,0,0,1,0,0,\n0.014,0,0,1,0,0,0,0,0,-1,\n"));
    assertClose(read(dir.resolve("sensor.csv")), EXPECTED);
  }

  @Test
  void metaBaseJoinsTheFilesOfOneRecordingOnTheEpoch() throws IOException {
    String header = "epoch (ms),time (01:00),elapsed (s),x-axis (U),y-axis (U),z-axis (U)\n";
    String gyroscope = header.replace("U", "deg/s");
    write(
        Map.of(
            "Belt_1_Accelerometer_100.000Hz.csv",
            header.replace("U", "g") + "1700000001000,x,0.000,0,0,1\n1700000001500,x,0.500,0,0,1\n",
            "Belt_1_Gyroscope_50.000Hz.csv",
            gyroscope + "1700000000000,x,0.000,9,9,9\n1700000000990,x,0.990,1,2,3\n",
            "Belt_2_Gyroscope_50.000Hz.csv",
            gyroscope + "1700000001000,x,0.000,8,8,8\n"));
    assertClose(
        read(dir.resolve("Belt_1_Accelerometer_100.000Hz.csv")),
        List.of(Sample.of(0, 0, 0, 1, 1, 2, 3), Sample.of(0.5, 0, 0, 1)));
    assertThatThrownBy(() -> read(dir)).hasMessageContaining("hold the same sensor");
  }

  @Test
  void archivesThatAreNotRecordingsAreRefused() throws IOException {
    Map<String, String> many = new HashMap<>();
    for (int i = 0; i <= 1000; i++) {
      many.put(i + ".csv", "");
    }
    assertThatThrownBy(() -> read(zip(many))).hasMessageContaining("more than 1000 entries");
    assertThatThrownBy(() -> read(zip(Map.of("xl/workbook.xml", ""))))
        .hasMessageContaining("spreadsheet");
    Path torn = Files.write(dir.resolve("torn.zip"), new byte[] {'P', 'K', 3, 4, 0});
    assertThatThrownBy(() -> read(torn)).isInstanceOf(BadInputException.class);
  }

  @Test
  void aRenamedSisFallFileIsKnownByItsRows() throws IOException {
    write(Map.of("mine.dat", " 0,-256, 0, 0, 0, 16384, 1, 2, 3;\n"));
    assertThat(read(dir.resolve("mine.dat"))).containsExactly(Sample.of(0, 0, -1, 0, 0, 0, 1000));
  }

  private static String sensorLogger(String first, String second) {
    return "time,seconds_elapsed,z,y,x\n1700000000050000000,0.05,%s\n1700000000060000000,0.06,%s\n"
        .formatted(first, second);
  }

  private static List<Sample> read(Path path) {
    return CsvTest.samples(path, ReadOptions.DEFAULT);
  }

  private void write(Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(dir.resolve(file.getKey()), file.getValue());
    }
  }

  private Path zip(Map<String, String> files) throws IOException {
    Path zip = dir.resolve("export.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (Map.Entry<String, String> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue().getBytes(UTF_8));
      }
    }
    return zip;
  }
}
