package org.fallgate.simulator.wearable.ble;

/** An error reply to a D-Bus call. */
final class DbusErrorReply extends Exception {
  private static final long serialVersionUID = 1L;

  private final String name;

  private DbusErrorReply(String name, String text) {
    super(text);
    this.name = name;
  }

  static DbusErrorReply bluez(String error, String text) {
    return new DbusErrorReply("org.bluez.Error." + error, text);
  }

  static DbusErrorReply dbus(String error, String text) {
    return new DbusErrorReply("org.freedesktop.DBus.Error." + error, text);
  }

  String name() {
    return name;
  }
}
