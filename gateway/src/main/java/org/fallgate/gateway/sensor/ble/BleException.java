package org.fallgate.gateway.sensor.ble;

import java.io.IOException;
import java.time.Duration;

/** A Bluetooth operation failed. The message suits the status page. */
final class BleException extends IOException {
  /** Said of a wearable's link when the cause lay with the hub, and may have cleared. */
  static final String INTERRUPTED = "Bluetooth was interrupted";

  private static final long serialVersionUID = 1L;
  private static final String TIMEOUT = "no answer within ";

  private final BluetoothState state;

  /** Bluetooth as a whole is unusable. */
  BleException(BluetoothState state) {
    super(state.message());
    this.state = state;
  }

  /** One operation failed. */
  BleException(String message) {
    super(message);
    this.state = BluetoothState.READY;
  }

  /** Another process did not answer in time. */
  static BleException timeout(Duration limit) {
    return new BleException(TIMEOUT + limit.toSeconds() + " s");
  }

  boolean isTimeout() {
    return String.valueOf(getMessage()).startsWith(TIMEOUT);
  }

  BluetoothState state() {
    return state;
  }

  /** Whether BlueZ answered with this error, such as "InProgress". */
  boolean is(String bluezError) {
    return String.valueOf(getMessage()).contains("Error." + bluezError);
  }
}
