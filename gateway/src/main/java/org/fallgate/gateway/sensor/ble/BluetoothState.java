package org.fallgate.gateway.sensor.ble;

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
      "run 'sudo rfkill unblock bluetooth' and 'bluetoothctl power on'");

  private final String summary;
  private final String remedy;

  BluetoothState(String summary, String remedy) {
    this.summary = summary;
    this.remedy = remedy;
  }

  /**
   * Looks, and changes nothing. Takes a few seconds at worst.
   *
   * @param busAddress a D-Bus address, or null for the system bus
   */
  public static BluetoothState check(@Nullable String busAddress) {
    try (Radio radio = BluezRadio.open(busAddress)) {
      return radio.powered() ? READY : POWERED_OFF;
    } catch (BleException problem) {
      return problem.state() == READY ? NO_BLUEZ : problem.state();
    }
  }

  public String summary() {
    return summary;
  }

  /** What to do about it; empty when ready. */
  public String remedy() {
    return remedy;
  }

  /** The summary and the remedy, as one line. */
  public String message() {
    return remedy.isEmpty() ? summary : summary + "; " + remedy;
  }
}
