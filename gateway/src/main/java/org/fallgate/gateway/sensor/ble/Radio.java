package org.fallgate.gateway.sensor.ble;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * The boundary to a Bluetooth library. Any thread may call; each call blocks only its caller, for a
 * limited time. Devices are named by address and characteristics by UUID, so that no caller can
 * hold an object that BlueZ has since replaced.
 */
interface Radio extends AutoCloseable {
  Duration CALL_LIMIT = Duration.ofSeconds(5);

  /** The standard battery level characteristic: one byte, in percent. */
  String BATTERY_LEVEL = "00002a19-0000-1000-8000-00805f9b34fb";

  /**
   * What BlueZ knows of a device.
   *
   * @param rssiDbm zero unless the device was heard during the current discovery
   * @param resolved whether BlueZ has finished reading its services
   */
  record Device(
      String address,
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

  /** Takes one characteristic's notifications, in order, on the radio's one reader thread. */
  interface Listener {
    void accept(byte[] value, long arrivedNanos);
  }

  /** Picks an adapter, if the last one has gone, and says whether it is on. */
  boolean powered() throws BleException;

  void power(boolean on) throws BleException;

  void discover(boolean on) throws BleException;

  List<Device> devices() throws BleException;

  Optional<Device> device(String address) throws BleException;

  void connect(String address) throws BleException;

  /** Drops the device's listeners, even if it then fails, and ends or cancels its connection. */
  void disconnect(String address) throws BleException;

  /** Makes BlueZ forget the device and the services it has cached for it. */
  void forget(String address) throws BleException;

  /** Looks up the characteristics that the calls below can use until the next disconnection. */
  Set<String> characteristics(String address) throws BleException;

  void subscribe(String address, String uuid, Listener listener) throws BleException;

  void write(String address, String uuid, byte[] value) throws BleException;

  /** The charge in percent, from the standard battery service. */
  OptionalInt battery(String address) throws BleException;

  @Override
  void close();
}
