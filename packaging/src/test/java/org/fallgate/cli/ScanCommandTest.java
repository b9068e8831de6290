package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScanCommandTest {
  @TempDir private Path folder;

  @Test
  void aSensorIsListedWithItsLineForTheConfiguration() throws IOException {
    Needs.program("dbus-daemon");
    try (BluezStandIn bluez = BluezStandIn.start()) {
      assertThat(Cli.run("scan", "--seconds", 1, "--bus", bluez.busAddress()).out())
          .startsWith("No sensor was heard");
      bluez.add(new BleDevice("02:00:00:00:01:0A", "witmotion"));

      Cli scan = Cli.run("scan", "--seconds", 2, "--bus", bluez.busAddress());

      assertThat(scan.exit()).isZero();
      assertThat(scan.out().lines())
          .containsExactly(
              "ADDRESS            SIGNAL     TYPE        NAME",
              "02:00:00:00:01:0A  -55 dBm    witmotion   WT901BLE68",
              "    sensor: {type: ble, address: \"02:00:00:00:01:0A\", codec: witmotion}");
    }
  }

  @Test
  void withoutBluetoothItFailsWithOneLineAndARemedy() {
    Cli scan = Cli.run("scan", "--bus", "unix:path=" + folder.resolve("none"));

    assertThat(scan.exit()).isEqualTo(1);
    assertThat(scan.out()).isEmpty();
    assertThat(scan.err()).hasLineCount(1).contains("D-Bus cannot be reached", "systemctl");
  }

  @Test
  void aDurationOfNothingIsBadUsage() {
    Cli scan = Cli.run("scan", "--seconds", 0, "--bus", "unix:path=" + folder.resolve("none"));

    assertThat(scan.exit()).isEqualTo(2);
  }
}
