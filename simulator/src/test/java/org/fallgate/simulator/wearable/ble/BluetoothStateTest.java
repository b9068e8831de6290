package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.ble.BluetoothState;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BluetoothStateTest {

  @BeforeEach
  void needsADaemon() {
    Needs.program("dbus-daemon");
  }

  @Test
  void theFirstObstacleIsNamed(@TempDir Path folder) throws Exception {
    assertThat(BluetoothState.check("unix:path=" + folder.resolve("none")))
        .isEqualTo(BluetoothState.NO_BUS);
    assertThat(BluetoothState.check("nonsense")).isEqualTo(BluetoothState.NO_BUS);
    try (PrivateBus bus = new PrivateBus()) {
      assertThat(BluetoothState.check(bus.address())).isEqualTo(BluetoothState.NO_BLUEZ);
      try (BluezStandIn bluez = BluezStandIn.join(bus.address())) {
        assertThat(BluetoothState.check(bus.address())).isEqualTo(BluetoothState.READY);
        bluez.onAdapter(adapter -> adapter.power(false));
        assertThat(BluetoothState.check(bus.address())).isEqualTo(BluetoothState.POWERED_OFF);
        bluez.onAdapter(adapter -> adapter.block(true));
        assertThat(BluetoothState.check(bus.address())).isEqualTo(BluetoothState.BLOCKED);
        assertThatIOException()
            .isThrownBy(() -> BleScan.run(BleBackend.BLUEZ, bus.address(), Duration.ZERO))
            .withMessageContaining("sudo rfkill unblock bluetooth");
        bluez.onAdapter(VirtualAdapter::remove);
        assertThat(BluetoothState.check(bus.address())).isEqualTo(BluetoothState.NO_ADAPTER);
      }
    }
  }

  @Test
  void lookingStartsNothing() throws Exception {
    try (PrivateBus bus = new PrivateBus()) {
      Path asked = Activation.offer(bus, "org.bluez");

      assertThat(BluetoothState.check(bus.address()))
          .isEqualTo(
              Files.exists(Path.of("/sys/class/bluetooth"))
                  ? BluetoothState.BLUEZ_STOPPED
                  : BluetoothState.NO_ADAPTER);
      assertThat(asked).doesNotExist();
    }
  }

  @Test
  void aPolicyThatShutsUsOutIsNamed() throws Exception {
    try (PrivateBus bus = new PrivateBus(null, "<deny send_destination='org.bluez'/>");
        BluezStandIn bluez = BluezStandIn.join(bus.address())) {
      assertThat(BluetoothState.check(bluez.busAddress())).isEqualTo(BluetoothState.NO_PERMISSION);
    }
  }

  @Test
  void theStandInDoesNotDisplaceAnotherBluez() throws Exception {
    try (BluezStandIn first = BluezStandIn.start()) {
      assertThatIOException()
          .isThrownBy(() -> BluezStandIn.join(first.busAddress()))
          .withMessageContaining("org.bluez is taken");
    }
  }

  @Test
  void theStandInStartsABusAtAVacantAddressButReplacesNoFile(@TempDir Path folder)
      throws Exception {
    Path socket = folder.resolve("new/bus");
    try (BluezStandIn bluez = BluezStandIn.at("unix:path=" + socket)) {
      assertThatIOException().isThrownBy(() -> BluezStandIn.at(bluez.busAddress()));
      assertThat(BluetoothState.check(bluez.busAddress())).isEqualTo(BluetoothState.READY);
    }
    assertThat(socket).doesNotExist();

    Files.writeString(socket, "kept");
    assertThatIOException().isThrownBy(() -> BluezStandIn.at("unix:path=" + socket));
    assertThat(socket).hasContent("kept");
  }

  @Test
  void aGatewayThatStartsBeforeBluetoothWaitsForIt() throws Exception {
    BleDevice device = Ward.device(1);
    Received received = new Received();
    try (PrivateBus bus = new PrivateBus()) {
      bus.stop();
      try (BleSensors sensors =
          BleSensors.start(BleBackend.BLUEZ, bus.address(), Map.of(device, received))) {
        until("a reason", () -> received.state.equals(BluetoothState.NO_BUS.message()));
        bus.restart();
        try (BluezStandIn bluez = BluezStandIn.join(bus.address())) {
          assertThat(bluez.add(device).awaitStreaming(Ward.PATIENCE)).isTrue();
        }
      }
    }
  }
}
