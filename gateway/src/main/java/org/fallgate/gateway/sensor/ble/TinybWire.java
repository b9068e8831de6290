package org.fallgate.gateway.sensor.ble;

import java.util.List;

/**
 * The lines between {@link TinybProcess} and {@link TinybHost}, as tab-separated fields. A request
 * is an id, an operation and its arguments. A reply is that id, a status and the results. A
 * notification is {@link #NOTIFICATION}, a route, a UUID and hex.
 */
final class TinybWire {
  static final String NOTIFICATION = "*";

  /** The id of the reply that says whether TinyB started. */
  static final String GREETING = "0";

  static final String OK = "ok";
  static final String FAILED = "failed";
  static final String NO_LIBRARY = "no-library";

  enum Operation {
    ADAPTERS,
    CONNECT,
    DISCONNECT,
    FORGET,
    SUBSCRIBE,
    WRITE
  }

  private TinybWire() {}

  static String line(String first, String second, List<String> rest) {
    StringBuilder line = new StringBuilder(first).append('\t').append(second);
    for (String field : rest) {
      // An error may hold anything.
      line.append('\t').append(field.replace('\t', ' ').replace('\n', ' ').replace('\r', ' '));
    }
    return line.toString();
  }

  static List<String> fields(String line) {
    return List.of(line.split("\t", -1));
  }
}
