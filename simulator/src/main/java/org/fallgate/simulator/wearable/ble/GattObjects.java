package org.fallgate.simulator.wearable.ble;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.sensor.ble.DbusPeer;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.UInt16;
import org.jspecify.annotations.Nullable;

/**
 * BlueZ's services and characteristics for one link, and who listens to it. Guarded by the air's
 * monitor.
 */
final class GattObjects {
  private static final String CHARACTERISTIC = "org.bluez.GattCharacteristic1";
  private static final String DATA = "/service0010/char0011";
  private static final UInt16 MTU = new UInt16(247);

  private final DbusObjectTree tree;
  private final DeviceObject link;
  private final VirtualDevice device;
  private final Set<String> subscribers = new HashSet<>();
  private @Nullable String devicePath;
  private @Nullable AcquiredSocket socket;

  GattObjects(DbusObjectTree tree, DeviceObject link, VirtualDevice device) {
    this.tree = tree;
    this.link = link;
    this.device = device;
  }

  boolean isAcquired() {
    return socket != null && socket.isOpen();
  }

  boolean hasListeners() {
    return isAcquired() || !subscribers.isEmpty();
  }

  /** Does nothing if they are there already. */
  void addBelow(String path) {
    if (devicePath != null) {
      return;
    }
    devicePath = path;
    Firmware.Identity identity = device.firmware().identity();
    addService(path, "/service0010", identity.service());
    addCharacteristic(
        path + DATA, identity.data(), device.has(LinkFault.INDICATES) ? "indicate" : "notify");
    if (!identity.control().equals(identity.data())) {
      addCharacteristic(path + "/service0010/char0014", identity.control(), "write");
    }
    if (identity.batteryService()) {
      addService(path, "/service0020", "0000180f-0000-1000-8000-00805f9b34fb");
      addCharacteristic(
          path + "/service0020/char0021", "00002a19-0000-1000-8000-00805f9b34fb", "read");
    }
  }

  /** The objects outlast a link; those who listened to it do not. */
  void linkEnded() {
    subscribers.clear();
    if (socket != null) {
      socket.end();
    }
  }

  void remove() {
    if (devicePath != null) {
      tree.remove(devicePath + "/");
    }
    devicePath = null;
  }

  /** Returns whether the client has left with a socket that BlueZ 5.66 would later crash on. */
  boolean clientLeft(String client) {
    subscribers.remove(client);
    if (socket == null || !socket.belongsTo(client)) {
      return false;
    }
    socket.write(new byte[0]);
    boolean kept = socket.isOpen();
    socket.end();
    return kept;
  }

  void notify(byte[] value) {
    if (socket != null && socket.isOpen()) {
      socket.write(value);
    } else if (!subscribers.isEmpty()) {
      tree.set(devicePath + DATA, "Value", value);
    }
  }

  private void addService(String parent, String name, String uuid) {
    tree.add(
        parent + name,
        "org.bluez.GattService1",
        Map.of("UUID", uuid, "Device", new DBusPath(parent), "Primary", true),
        call -> tree.refuse(call, DbusObjectTree.unknown(call)));
  }

  private void addCharacteristic(String path, String uuid, String flag) {
    DBusPath service = new DBusPath(path.substring(0, path.lastIndexOf('/')));
    tree.add(
        path,
        CHARACTERISTIC,
        Map.of("UUID", uuid, "Service", service, "Flags", List.of(flag)),
        call -> call(call, flag));
  }

  private void call(MethodCall call, String flag) throws DbusErrorReply, DBusException {
    if (!link.isConnected()) {
      throw DbusErrorReply.bluez("Failed", "Not connected");
    }
    switch (flag + " " + call.getName()) {
      case "notify AcquireNotify" -> {
        acquire(call);
        return;
      }
      case "notify StartNotify", "indicate StartNotify" -> {
        requireNotAcquired();
        subscribers.add(call.getSource());
      }
      case "notify StopNotify", "indicate StopNotify" -> subscribers.remove(call.getSource());
      case "write WriteValue" ->
          device.notify(device.firmware().command(DbusPeer.bytes(call.getParameters()[0])));
      case "read ReadValue" -> {
        tree.reply(call, "ay", new byte[] {(byte) device.firmware().batteryPercent()});
        return;
      }
      default -> throw DbusErrorReply.bluez("NotSupported", "Operation is not supported");
    }
    tree.reply(call, null);
  }

  private void acquire(MethodCall call) throws DbusErrorReply {
    requireNotAcquired();
    if (!subscribers.isEmpty()) {
      throw DbusErrorReply.bluez("InProgress", "In Progress");
    }
    socket = new AcquiredSocket(call.getSource(), end -> tree.reply(call, "hq", end, MTU));
  }

  private void requireNotAcquired() throws DbusErrorReply {
    if (isAcquired()) {
      throw DbusErrorReply.bluez("NotPermitted", "Notify acquired");
    }
  }
}
