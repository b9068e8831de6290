package org.fallgate.gateway.sensor.ble;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether Bluetooth can be used on this machine, or the first thing that stands in the way. */
public enum BluetoothState {
  READY("Bluetooth is ready", ""),
  NO_BUS("D-Bus cannot be reached", "run 'sudo systemctl start dbus', or correct the bus address"),
  NO_PERMISSION(
      "this user may not use Bluetooth",
      "run 'sudo usermod -aG bluetooth USER', then log in again or restart the service"),
  NO_BLUEZ(
      "BlueZ is not answering",
      "run 'sudo apt install bluez' and 'sudo systemctl restart bluetooth'"),
  NO_ADAPTER("there is no Bluetooth adapter", "plug one in, or enable the built-in one"),
  POWERED_OFF(
      "the Bluetooth adapter is off",
      "run 'bluetoothctl power on'; if that fails, try 'sudo rfkill unblock bluetooth', or plug"
          + " the adapter in again"),
  BLOCKED("Bluetooth is blocked by rfkill", "run 'sudo rfkill unblock bluetooth'"),
  HARD_BLOCKED(
      "Bluetooth is hard-blocked by rfkill",
      "turn on the machine's wireless switch, or enable Bluetooth in its firmware settings"),
  BLUEZ_STOPPED(
      "BlueZ is not running",
      "run 'sudo systemctl unmask bluetooth' and 'sudo systemctl enable --now bluetooth'"),
  BLUEZ_HUNG("BlueZ has stopped answering", "run 'sudo systemctl restart bluetooth'");

  /** Absent until the kernel has met an adapter, and systemd does not start BlueZ without it. */
  private static final Path KERNEL_ADAPTERS = Path.of("/sys/class/bluetooth");

  private final String summary;
  private final String remedy;

  BluetoothState(String summary, String remedy) {
    this.summary = summary;
    this.remedy = remedy;
  }

  /**
   * Looks, and changes nothing. Takes long only if the bus or BlueZ hangs.
   *
   * @param busAddress a D-Bus address, or null for the system bus
   */
  public static BluetoothState check(@Nullable String busAddress) {
    try (BluezRadio radio = BluezRadio.open(busAddress)) {
      if (radio.isRunning()) {
        return ofAdapters(radio);
      } else if (!radio.isInstalled()) {
        return NO_BLUEZ;
      }
      return Files.exists(KERNEL_ADAPTERS) ? BLUEZ_STOPPED : NO_ADAPTER;
    } catch (BleException problem) {
      if (problem.state() != READY) {
        return problem.state();
      }
      return problem.isTimeout() ? BLUEZ_HUNG : BLUEZ_STOPPED;
    }
  }

  /** One adapter that is on is enough. */
  private static BluetoothState ofAdapters(BluezRadio radio) throws BleException {
    List<String> adapters = radio.adapters();
    for (String adapter : adapters) {
      if (radio.powered(adapter)) {
        return READY;
      }
    }
    BluetoothState seen = adapters.isEmpty() ? NO_ADAPTER : POWERED_OFF;
    // The kernel knows best, also of a laptop's switch, which takes the adapter off its USB port.
    return Rfkill.KERNEL.block().orElse(radio.reportsBlock() ? BLOCKED : seen);
  }

  /** BlueZ answers, and only the power is missing. */
  boolean isSwitchedOff() {
    return this == POWERED_OFF || this == BLOCKED || this == HARD_BLOCKED;
  }

  /** The summary and the remedy, as one line. */
  public String message() {
    return remedy.isEmpty() ? summary : summary + "; " + remedy;
  }
}
