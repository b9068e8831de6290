package org.fallgate.gateway.sensor.ble;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;

/**
 * One object's properties, as a dictionary of variants. BlueZ leaves out the properties that it
 * does not know.
 */
record BluezProperties(Object dictionary) {
  @Nullable Object get(String name) {
    return ((Map<?, ?>) dictionary).get(name) instanceof Variant<?> v ? v.getValue() : null;
  }

  boolean flag(String name) {
    return Boolean.TRUE.equals(get(name));
  }

  String text(String name) {
    return Objects.toString(get(name), "");
  }

  int number(String name) {
    return get(name) instanceof Number number ? number.intValue() : 0;
  }

  List<String> texts(String name) {
    return get(name) instanceof List<?> list
        ? list.stream().map(String::valueOf).toList()
        : List.of();
  }

  Radio.Device device() {
    return new Radio.Device(
        text("Address"),
        text("AddressType").equals("random"),
        text("Name"),
        number("RSSI"),
        texts("UUIDs"),
        flag("Connected"),
        flag("ServicesResolved"),
        flag("Paired"));
  }
}
