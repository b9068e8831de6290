package org.fallgate.simulator.wearable.ble;

import static org.fallgate.gateway.sensor.ble.DbusPeer.MESSAGES;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fallgate.gateway.sensor.ble.DbusPeer;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The objects that the stand-in shows on the bus, each with one interface, and the standard signals
 * and calls that go with them. Its monitor guards the whole stand-in.
 */
final class DbusObjectTree {
  private static final Logger LOG = LoggerFactory.getLogger(DbusObjectTree.class);
  private static final String OBJECTS = "org.freedesktop.DBus.ObjectManager";
  private static final String PROPERTIES = "org.freedesktop.DBus.Properties";

  /** Performs an object's own methods, and answers through {@link #reply}, now or later. */
  interface Methods {
    void call(MethodCall call) throws DbusErrorReply, DBusException;
  }

  private interface Outgoing {
    Message build() throws DBusException;
  }

  private record Node(String type, Map<String, Variant<?>> properties, Methods methods) {}

  private final NavigableMap<String, Node> nodes = new TreeMap<>();
  private @Nullable DbusPeer bus;

  /** Moves to another connection, or to none, and closes the old one. */
  void attach(@Nullable DbusPeer next) {
    if (bus != null) {
      bus.close();
    }
    bus = next;
  }

  boolean has(String path) {
    return nodes.containsKey(path);
  }

  void add(String path, String type, Map<String, Object> properties, Methods methods) {
    Map<String, Variant<?>> values = new HashMap<>();
    properties.forEach((name, value) -> values.put(name, variant(value)));
    nodes.put(path, new Node(type, values, methods));
    signal("/", OBJECTS, "InterfacesAdded", "oa{sa{sv}}", new DBusPath(path), Map.of(type, values));
  }

  /** Removes every object whose path starts like this, children first. */
  void remove(String prefix) {
    for (String path : List.copyOf(nodes.descendingKeySet())) {
      Node node = path.startsWith(prefix) ? nodes.remove(path) : null;
      if (node != null) {
        signal("/", OBJECTS, "InterfacesRemoved", "oas", new DBusPath(path), List.of(node.type));
      }
    }
  }

  /** Changes a property, or withdraws it if null, and tells the bus unless it is as it was. */
  void set(String path, String name, @Nullable Object value) {
    Node node = nodes.get(path);
    if (node == null) {
      return;
    }
    if (value == null) {
      if (node.properties.remove(name) != null) {
        changed(path, node, Map.of(), List.of(name));
      }
      return;
    }
    Variant<?> next = variant(value);
    Variant<?> before = node.properties.put(name, next);
    // Each notification is a new array, so one that repeats the last is still sent.
    if (before == null || !value.equals(before.getValue())) {
      changed(path, node, Map.of(name, next), List.of());
    }
  }

  void setUnannounced(String path, String name, Object value) {
    Node node = nodes.get(path);
    if (node != null) {
      node.properties.put(name, variant(value));
    }
  }

  void answer(MethodCall call) throws DBusException {
    Node node = nodes.get(call.getPath());
    try {
      if (call.getName().equals("GetManagedObjects")) {
        Map<DBusPath, Object> all = new LinkedHashMap<>();
        nodes.forEach((path, n) -> all.put(new DBusPath(path), Map.of(n.type, n.properties)));
        reply(call, "a{oa{sa{sv}}}", all);
      } else if (node == null) {
        throw DbusErrorReply.dbus("UnknownObject", "No object at " + call.getPath());
      } else if (!call.getName().equals("GetAll")) {
        node.methods.call(call);
      } else if (node.type.equals(call.getParameters()[0])) {
        reply(call, "a{sv}", node.properties);
      } else {
        throw DbusErrorReply.dbus("InvalidArgs", "No such interface");
      }
    } catch (DbusErrorReply refusal) {
      refuse(call, refusal);
    }
  }

  void reply(MethodCall call, @Nullable String signature, Object... values) {
    send(() -> MESSAGES.createMethodReturn(call, signature, values));
  }

  void refuse(MethodCall call, DbusErrorReply why) {
    send(
        () ->
            MESSAGES.createError(
                call.getSource(),
                why.name(),
                call.getSerial(),
                "s",
                new Object[] {why.getMessage()}));
  }

  static DbusErrorReply unknown(MethodCall call) {
    return DbusErrorReply.dbus("UnknownMethod", "No method " + call.getName());
  }

  private void changed(String path, Node node, Map<String, Variant<?>> values, List<String> gone) {
    signal(path, PROPERTIES, "PropertiesChanged", "sa{sv}as", node.type, values, gone);
  }

  private void signal(String path, String type, String name, String signature, Object... values) {
    send(() -> MESSAGES.createSignal(null, path, type, name, signature, values));
  }

  private void send(Outgoing message) {
    try {
      if (bus != null) {
        bus.send(message.build());
      }
    } catch (IOException busGone) {
      LOG.debug("Not sent: {}", busGone.toString());
    } catch (DBusException malformed) {
      throw new IllegalStateException(malformed);
    }
  }

  private static Variant<?> variant(Object value) {
    if (value instanceof byte[]) {
      return new Variant<>(value, "ay");
    }
    return value instanceof List ? new Variant<>(value, "as") : new Variant<>(value);
  }
}
