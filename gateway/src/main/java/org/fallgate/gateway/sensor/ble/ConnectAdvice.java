package org.fallgate.gateway.sensor.ble;

/**
 * Adds the likely remedy when one wearable fails to connect. BlueZ states neither of the causes, so
 * they are told by their signs. One thread at a time.
 */
final class ConnectAdvice {
  /** The fewest links that a common adapter holds. */
  static final int USUAL_LINK_LIMIT = 5;

  /** One is no sign: the wearer may have just walked off. */
  private static final int SILENCES_OF_CLASSIC = 2;

  private int silences;

  void connected() {
    silences = 0;
  }

  /**
   * @param mayUseClassic whether the adapter speaks Classic and the wearable's address could be a
   *     Classic one
   */
  BleException explain(BleException failure, Route route, long otherLinks, boolean mayUseClassic) {
    if (failure.state() != BluetoothState.READY) {
      return failure;
    }
    String reason = String.valueOf(failure.getMessage());
    silences = failure.isTimeout() ? silences + 1 : 0;
    StringBuilder advised = new StringBuilder(reason);
    if (otherLinks >= USUAL_LINK_LIMIT) {
      advised.append(
          "; %s has %d other links and may be full, so add a USB adapter if this lasts"
              .formatted(route.adapter(), otherLinks));
    }
    // BlueZ 5.66 never answers when its call over Classic is not taken; others name that call.
    if (namesClassic(reason) || (mayUseClassic && silences >= SILENCES_OF_CLASSIC)) {
      advised.append(
          "; BlueZ calls a dual-mode sensor over Bluetooth Classic, so set 'ControllerMode = le' in"
              + " /etc/bluetooth/main.conf and run 'sudo systemctl restart bluetooth'");
    }
    return new BleException(advised.toString());
  }

  /** BlueZ calls any cancelled connection a Classic one. */
  private static boolean namesClassic(String reason) {
    return reason.contains("br-connection-") && !reason.contains("br-connection-canceled");
  }
}
