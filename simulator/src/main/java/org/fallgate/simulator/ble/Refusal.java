package org.fallgate.simulator.ble;

/** An error reply to a D-Bus call. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  private final String name;

  private Refusal(String name, String text) {
    super(text);
    this.name = name;
  }

  static Refusal bluez(String error, String text) {
    return new Refusal("org.bluez.Error." + error, text);
  }

  static Refusal dbus(String error, String text) {
    return new Refusal("org.freedesktop.DBus.Error." + error, text);
  }

  String name() {
    return name;
  }
}
