package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fallgate.simulator.recording.Exports.MOTION;
import static org.fallgate.simulator.recording.Exports.assertSame;
import static org.fallgate.simulator.recording.Exports.both;
import static org.fallgate.simulator.recording.Exports.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DevicesTest {
  private Exports exports;

  @BeforeEach
  void inAFolder(@TempDir Path folder) {
    exports = new Exports(folder);
  }

  private static final String HEADER = "t,Device name,ax,ay,az,gx,gy,gz\n";
  private static final String BELT = "WT901(02:00:00:00:00:01)";
  private static final String RESTING = "0,0,1,0,0,0";
  private static final String INTERLEAVED =
      HEADER
          + rows(
              i ->
                  "%s,WT901(02:00:00:00:00:02),%s\n%1$s,%s,%s"
                      .formatted(i / 50.0, RESTING, BELT, both(i)));

  @Test
  void severalDevicesAreNamedWithTheOptionThatPicksOne() {
    assertThatThrownBy(() -> exports.read(INTERLEAVED))
        .hasMessageContainingAll("several devices", BELT, "00:02", "--device");
    assertThatThrownBy(() -> exports.read(INTERLEAVED, Map.of(ReadOption.DEVICE, "WT901")))
        .hasMessageContaining("several devices");
    assertThatThrownBy(() -> exports.read(INTERLEAVED, Map.of(ReadOption.DEVICE, "COM9")))
        .hasMessageContainingAll("no device 'COM9'", BELT);
  }

  @ParameterizedTest
  @ValueSource(strings = {BELT, "02:00:00:00:00:01"})
  void aDeviceIsPickedByItsWholeNameOrItsAddress(String device) throws IOException {
    assertSame(exports.read(INTERLEAVED, Map.of(ReadOption.DEVICE, device)), MOTION);
  }

  @Test
  void aDeviceThatFirstComesLateIsNeitherMergedNorMissed() throws IOException {
    String text =
        HEADER
            + rows(3500, i -> i / 50.0 + ",A," + RESTING)
            + rows(i -> i / 50.0 + ",B," + both(i));

    assertThatThrownBy(() -> exports.read(text)).hasMessageContaining("several devices: A, B");
    assertSame(exports.read(text, Map.of(ReadOption.DEVICE, "b")), MOTION);
  }

  @Test
  void aNameThatIsCutOffIsNoSecondDevice() throws IOException {
    assertSame(exports.read(HEADER + rows(i -> i / 50.0 + ",COM3," + both(i)) + "4,CO"), MOTION);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,Arm_ax,Arm_ay,Arm_az,Arm_gx,Arm_gy,Arm_gz,Hip_ax,Hip_ay,Hip_az,Hip_gx,Hip_gy,Hip_gz\n",
        ",Arm,,,,,,Hip,,,,,\nt,ax,ay,az,gx,gy,gz,ax,ay,az,gx,gy,gz\n"
      })
  void devicesSideBySideArePickedToo(String header) throws IOException {
    String text = header + rows(i -> i / 50.0 + "," + RESTING + "," + both(i));

    assertThatThrownBy(() -> exports.read(text)).hasMessageContainingAll("Arm, Hip", "--device");
    assertSame(exports.read(text, Map.of(ReadOption.DEVICE, "Hip")), MOTION);
  }

  @Test
  void sensorsThatTakeTurnsUnnamedAreNotSpreadIntoOne() {
    assertThatThrownBy(() -> exports.read(INTERLEAVED.replace("Device name", "Quelle")))
        .hasMessageContaining("alternate between several sensors");
  }
}
