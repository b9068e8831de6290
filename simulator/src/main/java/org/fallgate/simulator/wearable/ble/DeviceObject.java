package org.fallgate.simulator.wearable.ble;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.messages.MethodCall;
import org.jspecify.annotations.Nullable;

/** BlueZ's Device1, for one wearable on one adapter. Guarded by the air's monitor. */
final class DeviceObject {
  private static final int TICKS_PER_SECOND = 1000 / BluezStandIn.TICK_MS;

  private final DbusObjectTree tree;
  private final VirtualAdapter adapter;
  private final VirtualDevice device;
  private final GattObjects gatt;
  private final List<MethodCall> disconnects = new ArrayList<>();
  private @Nullable MethodCall pendingConnect;
  private boolean connected;
  private boolean cacheIsEmpty;
  private int linkTicks;
  private int disconnectAtTick;

  DeviceObject(DbusObjectTree tree, VirtualAdapter adapter, VirtualDevice device) {
    this.tree = tree;
    this.adapter = adapter;
    this.device = device;
    this.gatt = new GattObjects(tree, this, device);
  }

  String path() {
    return adapter.path() + "/dev_" + device.address().replace(':', '_');
  }

  GattObjects gatt() {
    return gatt;
  }

  boolean isOn(DbusObjectTree machine) {
    return tree == machine;
  }

  boolean isConnected() {
    return connected;
  }

  void drop() {
    if (pendingConnect != null) {
      tree.refuse(pendingConnect, DbusErrorReply.bluez("Failed", "le-connection-abort-by-local"));
      pendingConnect = null;
    }
    if (connected) {
      device.disconnected();
    }
    connected = false;
    tree.set(path(), "ServicesResolved", false);
    gatt.linkEnded();
    tree.set(path(), "Connected", false);
    disconnects.forEach(call -> tree.reply(call, null));
    disconnects.clear();
  }

  void forget() {
    drop();
    cacheIsEmpty = false;
    gatt.remove();
    tree.remove(path());
  }

  void tick(boolean scanning) {
    if (connected) {
      advanceLink();
    } else if (scanning && device.isAdvertisingTo(tree)) {
      advertise();
    }
  }

  private void advanceLink() {
    linkTicks++;
    if ((device.has(LinkFault.HANGS_UP) && linkTicks >= TICKS_PER_SECOND)
        || (!disconnects.isEmpty() && linkTicks >= disconnectAtTick)) {
      drop();
      return;
    }
    boolean late = device.has(LinkFault.LATE_OBJECTS) && linkTicks < TICKS_PER_SECOND;
    if (!late && !cacheIsEmpty) {
      gatt.addBelow(path());
    }
    tree.set(path(), "ServicesResolved", true);
  }

  private void advertise() {
    if (!tree.has(path())) {
      Firmware.Identity identity = device.firmware().identity();
      Map<String, Object> properties =
          Map.of(
              "Address",
              device.address(),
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
      tree.add(path(), "org.bluez.Device1", properties, this::call);
    }
    tree.set(path(), "AddressType", device.has(LinkFault.DUAL_MODE) ? "public" : "random");
    int lastByte = Integer.parseInt(device.address().substring(15), 16);
    tree.set(path(), "RSSI", (short) (-45 - lastByte % 40));
  }

  private void call(MethodCall call) throws DbusErrorReply {
    switch (call.getName()) {
      case "Connect" -> connect(call);
      case "Disconnect" -> disconnect(call);
      default -> throw DbusObjectTree.unknown(call);
    }
  }

  private void disconnect(MethodCall call) {
    disconnects.add(call);
    if (connected && device.has(LinkFault.SLOW_DISCONNECT)) {
      disconnectAtTick = linkTicks + 2 * TICKS_PER_SECOND;
    } else {
      drop();
    }
  }

  private void connect(MethodCall call) throws DbusErrorReply {
    device.called();
    adapter.connecting();
    if (connected) {
      tree.reply(call, null);
      return;
    } else if (pendingConnect != null) {
      throw DbusErrorReply.bluez("InProgress", "In Progress");
    } else if (device.has(LinkFault.DUAL_MODE)) {
      return; // The call over Classic is not taken, and BlueZ never answers.
    } else if (device.has(LinkFault.CONNECT_ABORTS) || adapter.isFull()) {
      throw DbusErrorReply.bluez("Failed", "le-connection-abort-by-local");
    } else if (!device.isAdvertisingTo(tree) || device.has(LinkFault.CONNECT_HANGS)) {
      pendingConnect = call;
      return;
    }
    connected = true;
    linkTicks = 0;
    device.connected(this);
    cacheIsEmpty |= device.has(LinkFault.EMPTY_SERVICES);
    if (cacheIsEmpty || device.has(LinkFault.LATE_OBJECTS)) {
      gatt.remove();
    }
    if (device.has(LinkFault.UNANNOUNCED)) {
      tree.setUnannounced(path(), "Connected", true);
    } else {
      tree.set(path(), "Connected", true);
    }
    tree.reply(call, null);
  }
}
