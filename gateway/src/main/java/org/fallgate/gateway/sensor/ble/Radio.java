package org.fallgate.gateway.sensor.ble;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * The boundary to a Bluetooth library. Any thread may call; each call blocks only its caller, for a
 * limited time. Adapters and devices are named, and characteristics given by UUID, so that no
 * caller can hold an object that BlueZ has since replaced.
 */
interface Radio extends AutoCloseable {
  Duration CALL_LIMIT = Duration.ofSeconds(5);

  /** The standard battery level characteristic: one byte, in percent. */
  String BATTERY_LEVEL = "00002a19-0000-1000-8000-00805f9b34fb";

  /**
   * What BlueZ knows of a device.
   *
   * @param randomAddress true if it is known to be one, which only Low Energy can reach
   * @param rssiDbm zero unless the device was heard during the current discovery
   * @param resolved whether BlueZ has finished reading its services
   */
  record Device(
      String address,
      boolean randomAddress,
      String name,
      int rssiDbm,
      List<String> services,
      boolean connected,
      boolean resolved,
      boolean paired) {

    /** A connected device does not advertise. */
    boolean inRange() {
      return connected || rssiDbm != 0;
    }
  }

  /** Takes one characteristic's notifications, in order, on a reader thread. */
  interface Listener {
    void accept(byte[] value, long arrivedNanos);
  }

  /** The kernel's names for those that BlueZ has, such as {@code hci0}. */
  List<String> adapters() throws BleException;

  /** False also for an adapter that has gone. */
  boolean powered(String adapter) throws BleException;

  /** Whether Bluetooth Classic is on. */
  boolean speaksClassic(String adapter) throws BleException;

  void power(String adapter, boolean on) throws BleException;

  void discover(String adapter, boolean on) throws BleException;

  /** A device is listed once for each adapter that knows it. */
  List<Device> devices() throws BleException;

  Optional<Device> device(Route route) throws BleException;

  void connect(Route route) throws BleException;

  /** Drops the device's listeners, even if it then fails, and ends or cancels its connection. */
  void disconnect(Route route) throws BleException;

  /** Makes BlueZ forget the device and the services it has cached for it. */
  void forget(Route route) throws BleException;

  /** Looks up the characteristics that the calls below can use until the next disconnection. */
  Set<String> characteristics(Route route) throws BleException;

  void subscribe(Route route, String uuid, Listener listener) throws BleException;

  void write(Route route, String uuid, byte[] value) throws BleException;

  /** The charge in percent, from the standard battery service. */
  OptionalInt battery(Route route) throws BleException;

  @Override
  void close();
}
