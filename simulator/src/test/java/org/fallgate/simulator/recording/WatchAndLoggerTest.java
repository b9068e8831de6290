package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exports of watches and of data loggers. */
class WatchAndLoggerTest {
  @TempDir Path folder;

  @Test
  void aWatchsUncalibratedAccelerometerIsInGWithApplesSigns() throws IOException {
    Exports exports = new Exports(folder);
    Path file =
        exports.write(
            "WatchAccelerometerUncalibrated.csv",
            "time,seconds_elapsed,x,y,z\n"
                + Exports.rows(
                    i ->
                        (1_900_000_000_000_000_000L + i * 20_000_000L)
                            + ","
                            + i / 50.0
                            + ","
                            + Exports.acc(i, -1)));

    Exports.assertSame(exports.read(file, Map.of()), Exports.WITHOUT_GYROSCOPE);
    Exports.assertSame(
        exports.read(file, Map.of(ReadOption.ACCEL_UNIT, "g")), Exports.WITHOUT_GYROSCOPE);
  }

  @Test
  void aWatchsAccelerationIsAddedToTheGravityBesideIt() throws IOException {
    String header =
        "time,seconds_elapsed,rotationRateX,rotationRateY,rotationRateZ,gravityX,gravityY,gravityZ,accelerationX,accelerationY,accelerationZ\n";
    String rows =
        Exports.rows(
            i ->
                i * 20_000_000L
                    + ","
                    + i / 50.0
                    + ","
                    + Exports.gyro(i, Exports.RADIANS)
                    + ","
                    + Exports.acc(i, -0.9)
                    + ","
                    + Exports.acc(i, -0.1));

    Exports.assertSame(new Exports(folder).read(header + rows), Exports.MOTION);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "accel_time_list,accel_x_list,accel_y_list,accel_z_list",
        "Accel Time List,Accel X List,Accel Y List,Accel Z List"
      })
  void columnsMayEndInList(String header) throws IOException {
    String text =
        header + "\n" + Exports.rows(i -> i / 50.0 + "," + Exports.acc(i, Exports.METRIC));

    Exports.assertSame(new Exports(folder).read(text), Exports.WITHOUT_GYROSCOPE);
  }

  @Test
  void anEdgeImpulseSampleMayGiveItsValuesBeforeTheirNames() throws IOException {
    String values =
        Exports.rows(i -> "[" + Exports.acc(i, Exports.METRIC) + "]").strip().replace('\n', ',');
    String text =
        """
        {"protected": {"ver": "v1"}, "payload": {"values": [%s], "interval_ms": 20, "sensors": [
          {"name": "accX", "units": "m/s2"}, {"name": "accY", "units": "m/s2"}, {"name": "accZ", "units": "m/s2"}]}}
        """
            .formatted(values);

    Exports.assertSame(new Exports(folder).read(text), Exports.WITHOUT_GYROSCOPE);
    assertThatThrownBy(() -> new Exports(folder).read(text.substring(0, 900)))
        .hasMessageContaining("cut off");
  }

  @Test
  void anXImu3FolderIsReadFromItsInertialFile() throws IOException {
    Exports exports = new Exports(folder);
    exports.write("Battery.csv", "Timestamp (us),Percentage\n0,90\n");
    exports.write(
        "Inertial.csv",
        "Timestamp (us),Gyroscope X (deg/s),Gyroscope Y (deg/s),Gyroscope Z (deg/s),Accelerometer X (g),Accelerometer Y (g),Accelerometer Z (g)\n"
            + Exports.rows(i -> i * 20_000 + "," + Exports.gyro(i, 1) + "," + Exports.acc(i, 1)));

    Exports.assertSame(exports.read(folder, Map.of()), Exports.MOTION);
  }

  @Test
  void anOptionCorrectsAHeaderThatGravityContradictsAndIsOtherwiseSaidToBeUnused()
      throws IOException {
    String header = "t,ax (m/s2),ay (m/s2),az (m/s2)\n";
    Exports exports = new Exports(folder);
    Map<ReadOption, String> inG = Map.of(ReadOption.ACCEL_UNIT, "g");

    Exports.assertSame(
        exports.read(header + Exports.rows(i -> i / 50.0 + "," + Exports.acc(i, 1)), inG),
        Exports.WITHOUT_GYROSCOPE);
    assertThat(exports.warnings()).isEmpty();
    Exports.assertSame(
        exports.read(
            header + Exports.rows(i -> i / 50.0 + "," + Exports.acc(i, Exports.METRIC)), inG),
        Exports.WITHOUT_GYROSCOPE);
    assertThat(exports.warnings())
        .singleElement()
        .asString()
        .contains("--accel-unit", "the header says");
  }
}
