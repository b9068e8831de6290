package org.fallgate.gateway.sensor.ble;

import java.io.IOException;

/** A Bluetooth operation failed. The message suits the status page. */
final class BleException extends IOException {
  private static final long serialVersionUID = 1L;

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

  BluetoothState state() {
    return state;
  }

  /** Whether BlueZ answered with this error, such as "InProgress". */
  boolean is(String bluezError) {
    return String.valueOf(getMessage()).contains("Error." + bluezError);
  }
}
