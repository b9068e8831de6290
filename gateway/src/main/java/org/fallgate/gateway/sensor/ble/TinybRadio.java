package org.fallgate.gateway.sensor.ble;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import tinyb.BluetoothAdapter;
import tinyb.BluetoothDevice;
import tinyb.BluetoothGattCharacteristic;
import tinyb.BluetoothGattService;
import tinyb.BluetoothManager;
import tinyb.BluetoothObject;
import tinyb.TransportType;

/**
 * TinyB itself; used only inside {@link TinybHost}. Its objects go stale when BlueZ replaces
 * theirs, and hold native memory, so they are looked up for each call and closed after it.
 */
final class TinybRadio implements Radio {
  private static final int CATCH_UP_POLLS = 60;
  private static final long CATCH_UP_POLL_MS = 50;

  private interface Condition {
    boolean holds() throws BleException;
  }

  private final BluetoothManager tinyb;
  private final Map<String, Map<String, BluetoothGattCharacteristic>> links =
      new ConcurrentHashMap<>();

  private TinybRadio(BluetoothManager tinyb) {
    this.tinyb = tinyb;
  }

  static TinybRadio open() {
    // TinyB would swallow a failure to load, and with it the reason.
    System.loadLibrary("tinyb");
    System.loadLibrary("javatinyb");
    return new TinybRadio(BluetoothManager.getBluetoothManager());
  }

  @Override
  public boolean powered() throws BleException {
    return withAdapter(BluetoothAdapter::getPowered);
  }

  /** TinyB sets properties in the background and reports no error, so the outcome is watched. */
  @Override
  public void power(boolean on) throws BleException {
    withAdapter(
        adapter -> {
          adapter.setPowered(on);
          return on;
        });
    await("switch " + (on ? "on" : "off"), () -> powered() == on);
  }

  @Override
  public void discover(boolean on) throws BleException {
    withAdapter(
        adapter -> {
          if (!on) {
            return adapter.stopDiscovery();
          }
          adapter.setDiscoveryFilter(List.of(), 0, 0, TransportType.LE);
          return adapter.startDiscovery();
        });
  }

  @Override
  public List<Device> devices() {
    return using(tinyb.getDevices(), all -> all.stream().map(TinybRadio::describe).toList());
  }

  @Override
  public Optional<Device> device(String address) {
    return using(tinyb.getDevices(), all -> pick(all, address).map(TinybRadio::describe));
  }

  @Override
  public void connect(String address) throws BleException {
    withDevice(address, BluetoothDevice::connect);
    await("connect", () -> isConnected(address));
  }

  @Override
  public void disconnect(String address) throws BleException {
    try {
      withDevice(address, BluetoothDevice::disconnect);
      await("disconnect", () -> !isConnected(address));
    } finally {
      // Only now, so that no notification is still on its way into a freed object.
      release(address);
    }
  }

  @Override
  public void forget(String address) throws BleException {
    withDevice(address, BluetoothDevice::remove);
  }

  @Override
  public Set<String> characteristics(String address) throws BleException {
    release(address);
    Map<String, BluetoothGattCharacteristic> found =
        withDevice(address, device -> using(device.getServices(), TinybRadio::byUuid));
    links.put(address, found);
    return found.keySet();
  }

  @Override
  public void subscribe(String address, String uuid, Listener listener) throws BleException {
    characteristic(address, uuid)
        .enableValueNotifications(value -> listener.accept(value, System.nanoTime()));
  }

  @Override
  public void write(String address, String uuid, byte[] value) throws BleException {
    characteristic(address, uuid).writeValue(value);
  }

  @Override
  public OptionalInt battery(String address) throws BleException {
    if (!links.getOrDefault(address, Map.of()).containsKey(BATTERY_LEVEL)) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(characteristic(address, BATTERY_LEVEL).readValue()[0] & 0xff);
  }

  @Override
  public void close() {
    links.keySet().forEach(this::release);
  }

  private boolean isConnected(String address) {
    return device(address).filter(Device::connected).isPresent();
  }

  /**
   * TinyB answers from a copy of BlueZ's objects that lags behind its own calls. Going on before it
   * has caught up would subscribe to the previous connection's characteristics.
   */
  private static void await(String what, Condition seen) throws BleException {
    StopSignal timer = new StopSignal();
    for (int poll = 0; !seen.holds(); poll++) {
      if (poll == CATCH_UP_POLLS || !timer.pause(CATCH_UP_POLL_MS)) {
        throw new BleException("it did not " + what);
      }
    }
  }

  private void release(String address) {
    Map<String, BluetoothGattCharacteristic> link = links.remove(address);
    if (link != null) {
      link.values().forEach(BluetoothObject::close);
    }
  }

  private BluetoothGattCharacteristic characteristic(String address, String uuid)
      throws BleException {
    return Optional.ofNullable(links.getOrDefault(address, Map.of()).get(uuid))
        .orElseThrow(() -> new BleException("no characteristic " + uuid));
  }

  private <T> T withAdapter(Function<BluetoothAdapter, T> action) throws BleException {
    Comparator<BluetoothAdapter> preference =
        Comparator.comparing(BluetoothAdapter::getPowered)
            .thenComparing(BluetoothAdapter::getAddress);
    return using(tinyb.getAdapters(), all -> all.stream().max(preference).map(action))
        .orElseThrow(() -> new BleException(BluetoothState.NO_ADAPTER));
  }

  private <T> T withDevice(String address, Function<BluetoothDevice, T> action)
      throws BleException {
    return using(tinyb.getDevices(), all -> pick(all, address).map(action))
        .orElseThrow(() -> new BleException("BlueZ no longer knows the device"));
  }

  /** With two adapters a device is listed twice. */
  private static Optional<BluetoothDevice> pick(List<BluetoothDevice> all, String address) {
    return all.stream()
        .filter(device -> address.equals(device.getAddress()))
        .max(
            Comparator.comparing(BluetoothDevice::getConnected)
                .thenComparing(device -> device.getRSSI() != 0));
  }

  private static Map<String, BluetoothGattCharacteristic> byUuid(
      List<BluetoothGattService> services) {
    Map<String, BluetoothGattCharacteristic> found = new HashMap<>();
    for (BluetoothGattService service : services) {
      service.getCharacteristics().forEach(each -> found.put(each.getUUID(), each));
    }
    return found;
  }

  private static Device describe(BluetoothDevice device) {
    return new Device(
        device.getAddress(),
        device.getName(),
        device.getRSSI(),
        List.of(device.getUUIDs()),
        device.getConnected(),
        device.getServicesResolved(),
        device.getPaired());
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
