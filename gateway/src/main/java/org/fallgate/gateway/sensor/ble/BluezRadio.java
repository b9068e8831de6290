package org.fallgate.gateway.sensor.ble;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.FileDescriptor;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * BlueZ's D-Bus interface. It keeps no copy of BlueZ's objects, which is where clients go stale.
 * Notifications come on a socket, or else as signals, under one match rule so that none can leak.
 */
final class BluezRadio implements Radio {
  private static final Logger LOG = LoggerFactory.getLogger(BluezRadio.class);
  private static final String BLUEZ = "org.bluez";
  private static final String ROOT = "/org/bluez/";
  private static final String ADAPTER = "org.bluez.Adapter1";
  private static final String DEVICE = "org.bluez.Device1";
  private static final String CHARACTERISTIC = "org.bluez.GattCharacteristic1";
  private static final String PROPERTIES = "org.freedesktop.DBus.Properties";
  private static final String NOTIFICATIONS =
      "type='signal',sender='org.bluez',interface='%s',member='PropertiesChanged',arg0='%s'"
          .formatted(PROPERTIES, CHARACTERISTIC);

  /** A Classic profile that BlueZ offers of its own accord, even with no audio server. */
  private static final String REMOTE_CONTROL = "0000110e-0000-1000-8000-00805f9b34fb";

  private final DbusPeer bus;
  private final Map<String, Listener> listenersByPath;
  private final Map<String, NotifySocket> socketsByPath = new ConcurrentHashMap<>();
  private final Map<Route, Map<String, String>> pathsByRouteAndUuid = new ConcurrentHashMap<>();
  private volatile boolean closed;

  private BluezRadio(DbusPeer bus, Map<String, Listener> listenersByPath) {
    this.bus = bus;
    this.listenersByPath = listenersByPath;
  }

  static BluezRadio open(@Nullable String busAddress) throws BleException {
    Map<String, Listener> listeners = new ConcurrentHashMap<>();
    DbusPeer bus = null;
    try {
      bus = DbusPeer.open(resolve(busAddress), signal -> deliver(signal, listeners));
      bus.callDaemon("AddMatch", "s", NOTIFICATIONS);
      return new BluezRadio(bus, listeners);
    } catch (IOException problem) {
      if (bus != null) {
        bus.close();
      }
      boolean denied = String.valueOf(problem.getMessage()).matches("(?is).*denied.*");
      throw new BleException(denied ? BluetoothState.NO_PERMISSION : BluetoothState.NO_BUS);
    }
  }

  /** The given address, or that of the system bus as the D-Bus specification defines it. */
  static String resolve(@Nullable String busAddress) {
    return busAddress != null
        ? busAddress
        : Objects.requireNonNullElse(
            System.getenv("DBUS_SYSTEM_BUS_ADDRESS"), "unix:path=/var/run/dbus/system_bus_socket");
  }

  private static void deliver(Message signal, Map<String, Listener> listeners)
      throws DBusException {
    long arrivedNanos = System.nanoTime();
    Listener listener = listeners.get(signal.getPath());
    // A signal addressed to us has bypassed the match rule, so it need not come from BlueZ.
    if (listener != null && signal.getDestination() == null) {
      Object value = new BluezProperties(signal.getParameters()[1]).get("Value");
      if (value != null) {
        listener.accept(DbusPeer.bytes(value), arrivedNanos);
      }
    }
  }

  /** Asks the bus alone, since any call to BlueZ would start it. */
  boolean isRunning() throws BleException {
    return isListed("ListNames");
  }

  /** Whether the bus knows how to start BlueZ. */
  boolean isInstalled() throws BleException {
    return isListed("ListActivatableNames");
  }

  private boolean isListed(String listing) throws BleException {
    try {
      Object names = bus.callDaemon(listing, null)[0];
      return (names instanceof Object[] array ? List.of(array) : (List<?>) names).contains(BLUEZ);
    } catch (IOException failure) {
      throw new BleException(BluetoothState.NO_BUS);
    }
  }

  /** Whether BlueZ puts an adapter's being off down to rfkill; 5.66 does not say. */
  boolean reportsBlock() throws BleException {
    return objects(ROOT, ADAPTER).values().stream()
        .anyMatch(adapter -> adapter.text("PowerState").equals("off-blocked"));
  }

  @Override
  public List<String> adapters() throws BleException {
    return objects(ROOT, ADAPTER).keySet().stream().map(it -> it.substring(ROOT.length())).toList();
  }

  @Override
  public boolean powered(String adapter) throws BleException {
    return properties(ROOT + adapter, ADAPTER).filter(it -> it.flag("Powered")).isPresent();
  }

  @Override
  public boolean speaksClassic(String adapter) throws BleException {
    return properties(ROOT + adapter, ADAPTER)
        .filter(it -> it.texts("UUIDs").contains(REMOTE_CONTROL))
        .isPresent();
  }

  @Override
  public void power(String adapter, boolean on) throws BleException {
    call(ROOT + adapter, PROPERTIES, "Set", "ssv", ADAPTER, "Powered", new Variant<>(on));
  }

  @Override
  public void discover(String adapter, boolean on) throws BleException {
    if (on) {
      Object filter = Map.of("Transport", new Variant<>("le"));
      call(ROOT + adapter, ADAPTER, "SetDiscoveryFilter", "a{sv}", filter);
    }
    call(ROOT + adapter, ADAPTER, on ? "StartDiscovery" : "StopDiscovery", null);
  }

  @Override
  public List<Device> devices() throws BleException {
    return objects(ROOT, DEVICE).values().stream().map(BluezProperties::device).toList();
  }

  @Override
  public Optional<Device> device(Route route) throws BleException {
    return properties(path(route), DEVICE).map(BluezProperties::device);
  }

  @Override
  public void connect(Route route) throws BleException {
    call(path(route), DEVICE, "Connect", null);
  }

  @Override
  public void disconnect(Route route) throws BleException {
    Map<String, String> paths = pathsByRouteAndUuid.remove(route);
    if (paths != null) {
      paths.values().forEach(this::unsubscribe);
    }
    call(path(route), DEVICE, "Disconnect", null);
  }

  @Override
  public void forget(Route route) throws BleException {
    call(ROOT + route.adapter(), ADAPTER, "RemoveDevice", "o", new DBusPath(path(route)));
  }

  @Override
  public Set<String> characteristics(Route route) throws BleException {
    Map<String, String> paths = new HashMap<>();
    objects(path(route) + "/", CHARACTERISTIC)
        .forEach((path, values) -> paths.put(values.text("UUID").toLowerCase(Locale.ROOT), path));
    pathsByRouteAndUuid.put(route, paths);
    return paths.keySet();
  }

  @Override
  public void subscribe(Route route, String uuid, Listener listener) throws BleException {
    String path = path(route, uuid);
    if (!NotifySocket.isSupported() || !acquire(route, path, listener)) {
      listenersByPath.put(path, listener);
      call(path, CHARACTERISTIC, "StartNotify", null);
    }
  }

  private boolean acquire(Route route, String path, Listener listener) {
    try {
      Object socket = call(path, CHARACTERISTIC, "AcquireNotify", "a{sv}", Map.of())[0];
      int descriptor = ((FileDescriptor) socket).getIntFileDescriptor();
      socketsByPath.put(path, NotifySocket.read(descriptor, route, listener));
      if (closed) {
        unsubscribe(path);
      }
      return true;
    } catch (BleException refused) {
      // BlueZ has no socket for indications, nor while another program listens.
      LOG.debug("{}: no socket, so signals are used: {}", route, refused.getMessage());
      return false;
    }
  }

  @Override
  public void write(Route route, String uuid, byte[] value) throws BleException {
    // With no type given, BlueZ asks for an acknowledgement wherever the device offers one.
    call(path(route, uuid), CHARACTERISTIC, "WriteValue", "aya{sv}", value, Map.of());
  }

  @Override
  public OptionalInt battery(Route route) throws BleException {
    if (pathsByRouteAndUuid.getOrDefault(route, Map.of()).containsKey(BATTERY_LEVEL)) {
      String path = path(route, BATTERY_LEVEL);
      byte[] level = DbusPeer.bytes(call(path, CHARACTERISTIC, "ReadValue", "a{sv}", Map.of())[0]);
      return level.length == 0 ? OptionalInt.empty() : OptionalInt.of(level[0] & 0xff);
    }
    // Some versions of BlueZ keep the battery service to themselves and publish this instead.
    return properties(path(route), "org.bluez.Battery1").stream()
        .mapToInt(battery -> battery.number("Percentage"))
        .findFirst();
  }

  @Override
  public void close() {
    // In this order: BlueZ 5.66 crashes if a client leaves the bus and keeps a socket.
    closed = true;
    socketsByPath.keySet().forEach(this::unsubscribe);
    bus.close();
  }

  private void unsubscribe(String path) {
    listenersByPath.remove(path);
    NotifySocket socket = socketsByPath.remove(path);
    if (socket != null) {
      socket.close();
    }
  }

  private static String path(Route route) {
    return ROOT + route.adapter() + "/dev_" + route.address().replace(':', '_');
  }

  private String path(Route route, String uuid) throws BleException {
    String path = pathsByRouteAndUuid.getOrDefault(route, Map.of()).get(uuid);
    if (path == null) {
      throw new BleException("no characteristic " + uuid);
    }
    return path;
  }

  private Optional<BluezProperties> properties(String path, String type) throws BleException {
    try {
      return Optional.of(new BluezProperties(call(path, PROPERTIES, "GetAll", "s", type)[0]));
    } catch (BleException problem) {
      if (problem.is("Unknown") || problem.is("InvalidArgs")) {
        return Optional.empty();
      }
      throw problem;
    }
  }

  private Map<String, BluezProperties> objects(String pathPrefix, String type) throws BleException {
    Object tree = call("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects", null)[0];
    Map<String, BluezProperties> found = new TreeMap<>();
    ((Map<?, ?>) tree)
        .forEach(
            (key, types) -> {
              String path = ((DBusPath) key).getPath();
              Object values = ((Map<?, ?>) types).get(type);
              if (values != null && path.startsWith(pathPrefix)) {
                found.put(path, new BluezProperties(values));
              }
            });
    return found;
  }

  private Object[] call(
      String path, String type, String method, @Nullable String signature, Object... arguments)
      throws BleException {
    try {
      return bus.call(BLUEZ, path, type, method, signature, arguments);
    } catch (IOException failure) {
      BleException problem = new BleException(String.valueOf(failure.getMessage()));
      if (closed || problem.is("NoReply")) {
        throw new BleException(BleException.INTERRUPTED);
      } else if (!bus.isOpen()) {
        throw new BleException(BluetoothState.NO_BUS);
      } else if (problem.is("AccessDenied")) {
        throw new BleException(BluetoothState.NO_PERMISSION);
      } else if (problem.is("ServiceUnknown") || problem.is("NameHasNoOwner")) {
        throw new BleException(BluetoothState.NO_BLUEZ);
      } else if (String.valueOf(failure.getMessage()).contains("bluez.service")) {
        // systemd will not start it, and names the unit under one of several errors.
        throw new BleException(BluetoothState.BLUEZ_STOPPED);
      }
      throw problem;
    }
  }
}
