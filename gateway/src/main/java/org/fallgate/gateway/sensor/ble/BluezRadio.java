package org.fallgate.gateway.sensor.ble;

import java.io.IOException;
import java.util.Comparator;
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
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;

/**
 * BlueZ's D-Bus interface, in pure Java. It keeps no copy of BlueZ's objects, which is where
 * clients go stale, and has one match rule for all notifications, so there is none to leak.
 */
final class BluezRadio implements Radio {
  private static final String ADAPTER = "org.bluez.Adapter1";
  private static final String DEVICE = "org.bluez.Device1";
  private static final String CHARACTERISTIC = "org.bluez.GattCharacteristic1";
  private static final String PROPERTIES = "org.freedesktop.DBus.Properties";
  private static final String NOTIFICATIONS =
      "type='signal',sender='org.bluez',interface='%s',member='PropertiesChanged',arg0='%s'"
          .formatted(PROPERTIES, CHARACTERISTIC);

  private final DbusPeer bus;
  private final Map<String, Listener> listenersByPath;
  private final Map<String, Map<String, String>> pathsByAddressAndUuid = new ConcurrentHashMap<>();
  private volatile String adapter = "/org/bluez/hci0";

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
      Object value = new Values(signal.getParameters()[1]).get("Value");
      if (value != null) {
        listener.accept(DbusPeer.bytes(value), arrivedNanos);
      }
    }
  }

  @Override
  public boolean powered() throws BleException {
    if (properties(adapter, ADAPTER).filter(current -> current.flag("Powered")).isPresent()) {
      return true;
    }
    Map.Entry<String, Values> best =
        objects("/", ADAPTER).entrySet().stream()
            .max(Comparator.comparing(entry -> entry.getValue().flag("Powered")))
            .orElseThrow(() -> new BleException(BluetoothState.NO_ADAPTER));
    adapter = best.getKey();
    return best.getValue().flag("Powered");
  }

  @Override
  public void power(boolean on) throws BleException {
    call(adapter, PROPERTIES, "Set", "ssv", ADAPTER, "Powered", new Variant<>(on));
  }

  @Override
  public void discover(boolean on) throws BleException {
    if (on) {
      call(
          adapter,
          ADAPTER,
          "SetDiscoveryFilter",
          "a{sv}",
          Map.of("Transport", new Variant<>("le")));
    }
    call(adapter, ADAPTER, on ? "StartDiscovery" : "StopDiscovery", null);
  }

  @Override
  public List<Device> devices() throws BleException {
    return objects(adapter + "/", DEVICE).values().stream().map(Values::device).toList();
  }

  @Override
  public Optional<Device> device(String address) throws BleException {
    return properties(path(address), DEVICE).map(Values::device);
  }

  @Override
  public void connect(String address) throws BleException {
    call(path(address), DEVICE, "Connect", null);
  }

  @Override
  public void disconnect(String address) throws BleException {
    Map<String, String> paths = pathsByAddressAndUuid.remove(address);
    if (paths != null) {
      paths.values().forEach(listenersByPath::remove);
    }
    call(path(address), DEVICE, "Disconnect", null);
  }

  @Override
  public void forget(String address) throws BleException {
    call(adapter, ADAPTER, "RemoveDevice", "o", new DBusPath(path(address)));
  }

  @Override
  public Set<String> characteristics(String address) throws BleException {
    Map<String, String> paths = new HashMap<>();
    objects(path(address) + "/", CHARACTERISTIC)
        .forEach((path, values) -> paths.put(values.text("UUID").toLowerCase(Locale.ROOT), path));
    pathsByAddressAndUuid.put(address, paths);
    return paths.keySet();
  }

  @Override
  public void subscribe(String address, String uuid, Listener listener) throws BleException {
    String path = path(address, uuid);
    listenersByPath.put(path, listener);
    call(path, CHARACTERISTIC, "StartNotify", null);
  }

  @Override
  public void write(String address, String uuid, byte[] value) throws BleException {
    // With no type given, BlueZ asks for an acknowledgement wherever the device offers one.
    call(path(address, uuid), CHARACTERISTIC, "WriteValue", "aya{sv}", value, Map.of());
  }

  @Override
  public OptionalInt battery(String address) throws BleException {
    if (pathsByAddressAndUuid.getOrDefault(address, Map.of()).containsKey(BATTERY_LEVEL)) {
      String path = path(address, BATTERY_LEVEL);
      byte[] level = DbusPeer.bytes(call(path, CHARACTERISTIC, "ReadValue", "a{sv}", Map.of())[0]);
      return level.length == 0 ? OptionalInt.empty() : OptionalInt.of(level[0] & 0xff);
    }
    // Some versions of BlueZ keep the battery service to themselves and publish this instead.
    return properties(path(address), "org.bluez.Battery1").stream()
        .mapToInt(battery -> battery.number("Percentage"))
        .findFirst();
  }

  @Override
  public void close() {
    bus.close();
  }

  private String path(String address) {
    return adapter + "/dev_" + address.replace(':', '_');
  }

  private String path(String address, String uuid) throws BleException {
    String path = pathsByAddressAndUuid.getOrDefault(address, Map.of()).get(uuid);
    if (path == null) {
      throw new BleException("no characteristic " + uuid);
    }
    return path;
  }

  private Optional<Values> properties(String path, String type) throws BleException {
    try {
      return Optional.of(new Values(call(path, PROPERTIES, "GetAll", "s", type)[0]));
    } catch (BleException problem) {
      if (problem.is("Unknown") || problem.is("InvalidArgs")) {
        return Optional.empty();
      }
      throw problem;
    }
  }

  private Map<String, Values> objects(String pathPrefix, String type) throws BleException {
    Object tree = call("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects", null)[0];
    Map<String, Values> found = new TreeMap<>();
    ((Map<?, ?>) tree)
        .forEach(
            (key, types) -> {
              String path = ((DBusPath) key).getPath();
              Object values = ((Map<?, ?>) types).get(type);
              if (values != null && path.startsWith(pathPrefix)) {
                found.put(path, new Values(values));
              }
            });
    return found;
  }

  private Object[] call(
      String path, String type, String method, @Nullable String signature, Object... arguments)
      throws BleException {
    try {
      return bus.call("org.bluez", path, type, method, signature, arguments);
    } catch (IOException failure) {
      BleException problem = new BleException(String.valueOf(failure.getMessage()));
      if (!bus.isOpen()) {
        throw new BleException(BluetoothState.NO_BUS);
      } else if (problem.is("AccessDenied")) {
        throw new BleException(BluetoothState.NO_PERMISSION);
      } else if (problem.is("ServiceUnknown") || problem.is("NameHasNoOwner")) {
        throw new BleException(BluetoothState.NO_BLUEZ);
      }
      throw problem;
    }
  }

  /** A dictionary of variants. BlueZ leaves out the properties that it does not know. */
  private record Values(Object dictionary) {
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

    Device device() {
      List<?> services = get("UUIDs") instanceof List<?> list ? list : List.of();
      return new Device(
          text("Address"),
          text("Name"),
          number("RSSI"),
          services.stream().map(String::valueOf).toList(),
          flag("Connected"),
          flag("ServicesResolved"),
          flag("Paired"));
    }
  }
}
