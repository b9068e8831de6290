package org.fallgate.gateway.sensor.ble;

/**
 * One device, as reached through one adapter. BlueZ keeps a separate object for each such pair.
 *
 * @param adapter the kernel's name, such as {@code hci0}
 */
record Route(String adapter, String address) {
  /** The reverse of {@link #toString}. */
  static Route parse(String text) {
    int slash = text.indexOf('/');
    return new Route(text.substring(0, slash), text.substring(slash + 1));
  }

  @Override
  public String toString() {
    return adapter + "/" + address;
  }
}
