package org.fallgate.gateway.sensor.ble;

import java.util.List;

/**
 * The lines between {@link TinybProcess} and {@link TinybHost}, as tab-separated fields. A request
 * is an id, an operation and its arguments. A reply is that id, a status and the results. A
 * notification is {@link #NOTIFICATION}, an address, a UUID and hex.
 */
final class TinybWire {
  static final String NOTIFICATION = "*";

  /** The id of the reply that says whether TinyB started. */
  static final String GREETING = "0";

  static final String OK = "ok";
  static final String FAILED = "failed";
  static final String NO_LIBRARY = "no-library";

  enum Operation {
    POWERED,
    POWER,
    DISCOVER,
    DEVICES,
    DEVICE,
    CONNECT,
    DISCONNECT,
    FORGET,
    CHARACTERISTICS,
    SUBSCRIBE,
    WRITE,
    BATTERY
  }

  private TinybWire() {}

  static String line(String first, String second, List<String> rest) {
    StringBuilder line = new StringBuilder(first).append('\t').append(second);
    for (String field : rest) {
      // Device names come from the air and may hold anything.
      line.append('\t').append(field.replace('\t', ' ').replace('\n', ' ').replace('\r', ' '));
    }
    return line.toString();
  }

  static List<String> fields(String line) {
    return List.of(line.split("\t", -1));
  }

  static String encode(Radio.Device device) {
    return String.join(
        ",",
        device.address(),
        String.valueOf(device.rssiDbm()),
        String.join(" ", device.services()),
        String.valueOf(device.connected()),
        String.valueOf(device.resolved()),
        String.valueOf(device.paired()),
        device.name());
  }

  static Radio.Device decode(String field) {
    String[] parts = field.split(",", 7);
    return new Radio.Device(
        parts[0],
        parts[6],
        Integer.parseInt(parts[1]),
        List.of(parts[2].split(" ")),
        Boolean.parseBoolean(parts[3]),
        Boolean.parseBoolean(parts[4]),
        Boolean.parseBoolean(parts[5]));
  }
}
