package org.fallgate.simulator.wearable.ble;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.Variant;

/** BlueZ's Adapter1: power and discovery. Guarded by the air's monitor. */
final class VirtualAdapter {
  /** A profile that an adapter offers only while Bluetooth Classic is on. */
  private static final String REMOTE_CONTROL = "0000110e-0000-1000-8000-00805f9b34fb";

  private final DbusObjectTree tree;
  private final List<DeviceObject> devices = new ArrayList<>();
  private final Set<String> discoverers = new HashSet<>();
  private int index;
  private int maxLinks = Integer.MAX_VALUE;
  private boolean powered;
  private boolean blocked;
  private boolean stuck;
  private boolean connectingEndsScan;
  private boolean scanning;
  private boolean showsDiscovering;
  private boolean rejectsNextStop;
  private boolean wouldHaveCrashed;

  VirtualAdapter(DbusObjectTree tree) {
    this.tree = tree;
  }

  String path() {
    return "/org/bluez/hci" + index;
  }

  void add(VirtualDevice device) {
    devices.add(new DeviceObject(tree, this, device));
  }

  /** Further connections fail, as they do on a real controller that has no room. */
  void limitLinks(int most) {
    maxLinks = most;
  }

  long links() {
    return devices.stream().filter(DeviceObject::isConnected).count();
  }

  boolean isFull() {
    return links() >= maxLinks;
  }

  /** Appears as hci0, hci1 and so on. */
  void insert(int number, boolean on) {
    index = number;
    powered = on;
    Map<String, Object> properties =
        Map.of(
            "Address",
            "02:00:00:00:00:%02X".formatted(number + 1),
            "Name",
            "fallgate-simulator",
            "Alias",
            "fallgate-simulator",
            "UUIDs",
            List.of(REMOTE_CONTROL),
            "Powered",
            on,
            "Discovering",
            false);
    tree.add(path(), "org.bluez.Adapter1", properties, this::call);
  }

  void remove() {
    power(false);
    devices.forEach(DeviceObject::forget);
    tree.remove(path());
  }

  void power(boolean on) {
    powered = on;
    if (!on) {
      stuck = false;
      devices.forEach(DeviceObject::drop);
      discoverers.clear();
      endScanIfUnwanted();
    }
    tree.set(path(), "Powered", on);
    tree.set(path(), "PowerState", on ? "on" : blocked ? "off-blocked" : "off");
  }

  /** As rfkill does. */
  void block(boolean now) {
    blocked = now;
    power(powered && !now);
  }

  /** Discovery finds nothing and answers InProgress until the adapter has been switched off. */
  void jamDiscovery() {
    stuck = true;
  }

  /** From now on a connection stops the scan, although Discovering stays true. */
  void endScanOnConnect(boolean now) {
    connectingEndsScan = now;
  }

  /**
   * The kernel rejects the next stop, as it does when a connection has just ended the scan. BlueZ
   * 5.66 then drops the client, but leaves Discovering true (stop_discovery_complete in adapter.c).
   */
  void rejectNextStop() {
    rejectsNextStop = true;
  }

  /** Whether a client has left the bus and kept a socket, which BlueZ 5.66 does not survive. */
  boolean wouldHaveCrashed() {
    return wouldHaveCrashed;
  }

  boolean isDiscovering() {
    return !discoverers.isEmpty();
  }

  void connecting() throws DbusErrorReply {
    requirePower();
    scanning &= !connectingEndsScan;
  }

  void clientLeft(String client) {
    for (DeviceObject device : devices) {
      wouldHaveCrashed |= device.gatt().clientLeft(client);
    }
    if (discoverers.remove(client)) {
      endScanIfUnwanted();
    }
  }

  void tick() {
    devices.forEach(device -> device.tick(scanning && !stuck));
  }

  private void call(MethodCall call) throws DbusErrorReply, DBusException {
    switch (call.getName()) {
      case "SetDiscoveryFilter" -> requirePower();
      case "StartDiscovery" -> startDiscovery(call.getSource());
      case "StopDiscovery" -> stopDiscovery(call.getSource());
      case "RemoveDevice" -> {
        String path = ((DBusPath) call.getParameters()[0]).getPath();
        devices.stream().filter(each -> each.path().equals(path)).forEach(DeviceObject::forget);
      }
      case "Set" -> setPowered(call.getParameters());
      default -> throw DbusObjectTree.unknown(call);
    }
    tree.reply(call, null);
  }

  private void setPowered(Object[] arguments) throws DbusErrorReply {
    if (!"Powered".equals(arguments[1])) {
      throw DbusErrorReply.dbus("PropertyReadOnly", "Only Powered can be set");
    }
    if (blocked) {
      throw DbusErrorReply.bluez("Blocked", "Blocked through rfkill");
    }
    power(Boolean.TRUE.equals(((Variant<?>) arguments[2]).getValue()));
  }

  private void startDiscovery(String client) throws DbusErrorReply {
    requirePower();
    if (stuck || !discoverers.add(client)) {
      throw DbusErrorReply.bluez("InProgress", "Operation already in progress");
    }
    // BlueZ starts no scan while it believes that one is running.
    scanning |= !showsDiscovering;
    showDiscovering(true);
  }

  private void stopDiscovery(String client) throws DbusErrorReply {
    if (!discoverers.remove(client)) {
      throw DbusErrorReply.bluez("Failed", "No discovery started");
    }
    if (rejectsNextStop && discoverers.isEmpty()) {
      rejectsNextStop = false;
      endScan();
      throw DbusErrorReply.bluez("InProgress", "Operation already in progress");
    }
    endScanIfUnwanted();
  }

  private void endScanIfUnwanted() {
    if (discoverers.isEmpty()) {
      showDiscovering(false);
      endScan();
    }
  }

  private void endScan() {
    scanning = false;
    devices.forEach(device -> tree.set(device.path(), "RSSI", null));
  }

  private void showDiscovering(boolean now) {
    showsDiscovering = now;
    tree.set(path(), "Discovering", now);
  }

  private void requirePower() throws DbusErrorReply {
    if (!powered) {
      throw DbusErrorReply.bluez("NotReady", "Resource Not Ready");
    }
  }
}
