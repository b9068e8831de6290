package org.fallgate.gateway.sensor.ble;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import tinyb.BluetoothAdapter;
import tinyb.BluetoothDevice;
import tinyb.BluetoothGattCharacteristic;
import tinyb.BluetoothGattService;
import tinyb.BluetoothManager;
import tinyb.BluetoothObject;
import tinyb.BluetoothType;

/**
 * TinyB itself; used only inside {@link TinybHost}. Its objects go stale when BlueZ replaces
 * theirs, and hold native memory, so they are looked up for each call and closed after it. They
 * come from a copy of BlueZ's objects that lags, so one that is missing is waited for.
 */
final class TinybRadio {
  private static final int CATCH_UP_POLLS = 60;
  private static final long CATCH_UP_POLL_MS = 50;

  private final BluetoothManager tinyb;

  /** The characteristics in use; notifications come only while their object is kept. */
  private final Map<Route, Map<String, BluetoothGattCharacteristic>> links =
      new ConcurrentHashMap<>();

  /**
   * To find an object's parent, TinyB asks the bus and never frees the answer. Its objects are
   * equal when their D-Bus paths are, and a path's parents never change, so each is asked once.
   */
  private final Map<BluetoothObject, Route> routes = new ConcurrentHashMap<>();

  private TinybRadio(BluetoothManager tinyb) {
    this.tinyb = tinyb;
  }

  static TinybRadio open() {
    // TinyB would swallow a failure to load, and with it the reason.
    System.loadLibrary("tinyb");
    System.loadLibrary("javatinyb");
    return new TinybRadio(BluetoothManager.getBluetoothManager());
  }

  List<String> adapters() {
    return using(
        tinyb.getAdapters(), all -> all.stream().map(BluetoothAdapter::getInterfaceName).toList());
  }

  void connect(Route route) throws BleException {
    await("the device", () -> onDevice(route, BluetoothDevice::connect));
  }

  void disconnect(Route route) {
    Map<String, BluetoothGattCharacteristic> link = links.remove(route);
    try {
      onDevice(route, BluetoothDevice::disconnect);
    } finally {
      // Only now, so that no notification is still on its way into a freed object.
      if (link != null) {
        link.values().forEach(BluetoothObject::close);
      }
    }
  }

  void forget(Route route) {
    onDevice(route, BluetoothDevice::remove);
  }

  void subscribe(Route route, String uuid, Radio.Listener listener) throws BleException {
    characteristic(route, uuid)
        .enableValueNotifications(value -> listener.accept(value, System.nanoTime()));
  }

  void write(Route route, String uuid, byte[] value) throws BleException {
    characteristic(route, uuid).writeValue(value);
  }

  private BluetoothGattCharacteristic characteristic(Route route, String uuid) throws BleException {
    Map<String, BluetoothGattCharacteristic> link =
        links.computeIfAbsent(route, same -> new ConcurrentHashMap<>());
    BluetoothGattCharacteristic found = link.get(uuid);
    if (found == null) {
      found = await("the characteristic " + uuid, () -> find(route, uuid));
      link.put(uuid, found);
    }
    return found;
  }

  /** Listing the device's characteristics would ask the bus about those of every other device. */
  private Optional<BluetoothGattCharacteristic> find(Route route, String uuid) {
    return using(
        tinyb.getServices(),
        all ->
            all.stream()
                .filter(service -> route.equals(routeOf(service)))
                .map(it -> tinyb.getObject(BluetoothType.GATT_CHARACTERISTIC, null, uuid, it))
                .filter(Objects::nonNull)
                .findFirst()
                .map(BluetoothGattCharacteristic.class::cast));
  }

  private <T> Optional<T> onDevice(Route route, Function<BluetoothDevice, T> action) {
    return using(
        tinyb.getDevices(),
        all ->
            all.stream()
                .filter(it -> route.address().equals(it.getAddress()) && route.equals(routeOf(it)))
                .findAny()
                .map(action));
  }

  /** Of a device or a service. */
  private Route routeOf(BluetoothObject object) {
    Route route = routes.get(object);
    if (route != null) {
      return route;
    }
    if (object instanceof BluetoothDevice device) {
      try (BluetoothAdapter adapter = device.getAdapter()) {
        route = new Route(adapter.getInterfaceName(), device.getAddress());
      }
    } else {
      try (BluetoothDevice device = ((BluetoothGattService) object).getDevice()) {
        route = routeOf(device);
      }
    }
    routes.put(object.clone(), route);
    return route;
  }

  private static <T> T await(String what, Supplier<Optional<T>> look) throws BleException {
    StopSignal timer = new StopSignal();
    Optional<T> seen = look.get();
    for (int poll = 0; seen.isEmpty(); poll++) {
      if (poll == CATCH_UP_POLLS || !timer.pause(CATCH_UP_POLL_MS)) {
        throw new BleException("TinyB has not seen " + what);
      }
      seen = look.get();
    }
    return seen.get();
  }

  private static <O extends BluetoothObject, T> T using(
      List<O> objects, Function<List<O>, T> action) {
    try {
      return action.apply(objects);
    } finally {
      objects.forEach(BluetoothObject::close);
    }
  }
}
