package org.fallgate.simulator.ble;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.sensor.ble.DbusPeer;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.MethodCall;
import org.jspecify.annotations.Nullable;

/** BlueZ's Device1 and GATT objects for one wearable. Guarded by the tree's monitor. */
final class VirtualDevice {
  private static final int TICKS_PER_SECOND = 1000 / BluezStandIn.TICK_MS;
  private static final String CHARACTERISTIC = "org.bluez.GattCharacteristic1";
  private static final String DATA = "/service0010/char0011";

  private final DbusObjectTree tree;
  private final VirtualAdapter adapter;
  private final String address;
  private final Firmware firmware;
  private final Set<LinkFault> faults = EnumSet.noneOf(LinkFault.class);
  private final Set<String> subscribers = new HashSet<>();
  private @Nullable MethodCall pendingConnect;
  private boolean inRange = true;
  private boolean connected;
  private boolean mute;
  private boolean cacheIsEmpty;
  private int linkTicks;
  private int connectCalls;

  VirtualDevice(DbusObjectTree tree, VirtualAdapter adapter, String address, Firmware firmware) {
    this.tree = tree;
    this.adapter = adapter;
    this.address = address;
    this.firmware = firmware;
  }

  String path() {
    return adapter.path() + "/dev_" + address.replace(':', '_');
  }

  Firmware firmware() {
    return firmware;
  }

  boolean isConnected() {
    return connected;
  }

  boolean isStreaming() {
    return !subscribers.isEmpty() && !mute && firmware.isStarted();
  }

  int connectCalls() {
    return connectCalls;
  }

  void fault(LinkFault fault, boolean present) {
    if (present) {
      faults.add(fault);
    } else {
      faults.remove(fault);
    }
    mute |= faults.contains(LinkFault.SILENT);
  }

  void inRange(boolean now) {
    inRange = now;
    if (!now && connected) {
      drop();
    }
  }

  void push(List<Sample> samples) {
    // The sensor's clock runs whether or not anyone listens.
    notify(firmware.sense(samples));
  }

  void notify(List<byte[]> values) {
    if (!subscribers.isEmpty() && !mute) {
      values.forEach(value -> tree.set(path() + DATA, "Value", value));
    }
  }

  void clientLeft(String client) {
    subscribers.remove(client);
  }

  void drop() {
    if (pendingConnect != null) {
      tree.refuse(pendingConnect, DbusErrorReply.bluez("Failed", "le-connection-abort-by-local"));
      pendingConnect = null;
    }
    connected = false;
    subscribers.clear();
    firmware.disconnected();
    tree.set(path(), "ServicesResolved", false);
    tree.remove(path() + "/");
    tree.set(path(), "Connected", false);
  }

  void forget() {
    drop();
    cacheIsEmpty = false;
    tree.remove(path());
  }

  void tick(boolean scanning) {
    if (connected) {
      advanceLink();
    } else if (scanning && inRange) {
      advertise();
    }
  }

  private void advanceLink() {
    linkTicks++;
    if (faults.contains(LinkFault.HANGS_UP) && linkTicks >= TICKS_PER_SECOND) {
      drop();
      return;
    }
    boolean late = faults.contains(LinkFault.LATE_OBJECTS) && linkTicks < TICKS_PER_SECOND;
    if (!late && !cacheIsEmpty && !tree.has(path() + DATA)) {
      addServices();
    }
    tree.set(path(), "ServicesResolved", true);
  }

  private void advertise() {
    if (!tree.has(path())) {
      Firmware.Identity identity = firmware.identity();
      Map<String, Object> properties =
          Map.of(
              "Address",
              address,
              "Name",
              identity.name(),
              "Alias",
              identity.name(),
              "Adapter",
              new DBusPath(adapter.path()),
              "UUIDs",
              identity.advertisesService() ? List.of(identity.service()) : List.of(),
              "Paired",
              false,
              "Connected",
              false,
              "ServicesResolved",
              false);
      tree.add(path(), "org.bluez.Device1", properties, this::callDevice);
    }
    tree.set(path(), "RSSI", (short) (-45 - Integer.parseInt(address.substring(15), 16) % 40));
  }

  private void callDevice(MethodCall call) throws DbusErrorReply {
    switch (call.getName()) {
      case "Connect" -> connect(call);
      case "Disconnect" -> {
        drop();
        tree.reply(call, null);
      }
      default -> throw DbusObjectTree.unknown(call);
    }
  }

  private void connect(MethodCall call) throws DbusErrorReply {
    connectCalls++;
    adapter.connecting();
    if (connected) {
      throw DbusErrorReply.bluez("AlreadyConnected", "Already Connected");
    } else if (pendingConnect != null) {
      throw DbusErrorReply.bluez("InProgress", "In Progress");
    } else if (faults.contains(LinkFault.CONNECT_ABORTS)) {
      throw DbusErrorReply.bluez("Failed", "le-connection-abort-by-local");
    } else if (!inRange || faults.contains(LinkFault.CONNECT_HANGS)) {
      pendingConnect = call;
      return;
    }
    connected = true;
    linkTicks = 0;
    mute = faults.contains(LinkFault.SILENT);
    cacheIsEmpty |= faults.contains(LinkFault.EMPTY_SERVICES);
    tree.set(path(), "Connected", true);
    tree.reply(call, null);
  }

  private void addServices() {
    Firmware.Identity identity = firmware.identity();
    addService("/service0010", identity.service());
    addCharacteristic(DATA, identity.data(), "notify");
    if (!identity.control().equals(identity.data())) {
      addCharacteristic("/service0010/char0014", identity.control(), "write");
    }
    if (identity.batteryService()) {
      addService("/service0020", "0000180f-0000-1000-8000-00805f9b34fb");
      addCharacteristic("/service0020/char0021", "00002a19-0000-1000-8000-00805f9b34fb", "read");
    }
  }

  private void addService(String name, String uuid) {
    tree.add(
        path() + name,
        "org.bluez.GattService1",
        Map.of("UUID", uuid, "Device", new DBusPath(path()), "Primary", true),
        call -> tree.refuse(call, DbusObjectTree.unknown(call)));
  }

  private void addCharacteristic(String name, String uuid, String flag) {
    DBusPath service = new DBusPath(path() + name.substring(0, name.lastIndexOf('/')));
    tree.add(
        path() + name,
        CHARACTERISTIC,
        Map.of("UUID", uuid, "Service", service, "Flags", List.of(flag)),
        call -> callCharacteristic(call, flag));
  }

  private void callCharacteristic(MethodCall call, String flag)
      throws DbusErrorReply, DBusException {
    switch (flag + " " + call.getName()) {
      case "notify StartNotify" -> subscribers.add(call.getSource());
      case "notify StopNotify" -> subscribers.remove(call.getSource());
      case "write WriteValue" -> notify(firmware.command(DbusPeer.bytes(call.getParameters()[0])));
      case "read ReadValue" -> {
        tree.reply(call, "ay", new byte[] {(byte) firmware.batteryPercent()});
        return;
      }
      default -> throw DbusErrorReply.bluez("NotSupported", "Operation is not supported");
    }
    tree.reply(call, null);
  }
}
