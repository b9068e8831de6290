package org.fallgate.simulator.wearable.ble;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.DbusPeer;
import org.fallgate.gateway.sensor.codec.Codec;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.UInt32;
import org.jspecify.annotations.Nullable;

/**
 * Acts as BlueZ on a D-Bus, with an adapter and any number of wearables, so that the gateway's
 * Bluetooth code runs unchanged without a radio. Any thread may call.
 */
public final class BluezStandIn implements AutoCloseable {
  static final int TICK_MS = 50;

  private static final UInt32 DO_NOT_QUEUE = new UInt32(4);
  private static final UInt32 PRIMARY_OWNER = new UInt32(1);

  private final String busAddress;
  private final @Nullable PrivateBus ownBus;
  private final DbusObjectTree tree = new DbusObjectTree();
  private final List<VirtualAdapter> adapters = new ArrayList<>(List.of(new VirtualAdapter(tree)));
  private final Air air;
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(work -> Daemons.thread("bluez-stand-in", work));

  /** What machines within reach of the same wearables share. Its monitor guards them all. */
  private static final class Air {
    final Map<String, VirtualDevice> devices = new LinkedHashMap<>();
    final List<BluezStandIn> machines = new ArrayList<>();
  }

  private BluezStandIn(String busAddress, @Nullable PrivateBus ownBus, Air air) {
    this.air = air;
    this.busAddress = busAddress;
    this.ownBus = ownBus;
  }

  /** Starts a private dbus-daemon, which ends with {@link #close} or with this process. */
  public static BluezStandIn start() throws IOException {
    return start(new Air());
  }

  private static BluezStandIn start(Air air) throws IOException {
    PrivateBus bus = new PrivateBus();
    return new BluezStandIn(bus.address(), bus, air).begin();
  }

  /** Stands in on another machine, such as a relay, that hears the same wearables. */
  public BluezStandIn beside() throws IOException {
    return start(air);
  }

  /** The same on this bus, as {@link #at} takes it. */
  public BluezStandIn beside(String otherBus) throws IOException {
    return at(otherBus, air);
  }

  /** Joins a running bus on which there is no BlueZ. */
  public static BluezStandIn join(String busAddress) throws IOException {
    return new BluezStandIn(busAddress, null, new Air()).begin();
  }

  /** Joins the bus at this address, after starting a private one there if none is running. */
  public static BluezStandIn at(String busAddress) throws IOException {
    return at(busAddress, new Air());
  }

  private static BluezStandIn at(String busAddress, Air air) throws IOException {
    Optional<Path> socket = PrivateBus.vacantSocket(busAddress);
    if (socket.isEmpty()) {
      return new BluezStandIn(busAddress, null, air).begin();
    }
    Files.createDirectories(socket.get().toAbsolutePath().getParent());
    return new BluezStandIn(busAddress, new PrivateBus(socket.get(), ""), air).begin();
  }

  /** The address to give the gateway, such as {@code unix:path=/tmp/fallgate-bus1/bus}. */
  public String busAddress() {
    return busAddress;
  }

  /** The CPU time that its private dbus-daemon has taken; zero on a bus that it has joined. */
  public Duration busCpu() {
    return ownBus == null ? Duration.ZERO : ownBus.cpu();
  }

  /**
   * Switches on a wearable within range.
   *
   * @throws IllegalArgumentException if its address is taken
   */
  public VirtualWearable add(BleDevice device) {
    return add(device.address(), firmwareOf(device));
  }

  /** Whether such a sensor stamps its samples. If not, the gateway times them by their arrival. */
  public static boolean hasClock(BleDevice device) {
    return firmwareOf(device).hasClock();
  }

  private static Firmware firmwareOf(BleDevice device) {
    return Firmware.of(Codec.named(device.codec()).orElseThrow());
  }

  VirtualWearable add(String address, Firmware firmware) {
    VirtualDevice virtual = new VirtualDevice(address, firmware);
    synchronized (air) {
      if (air.devices.putIfAbsent(address, virtual) != null) {
        throw new IllegalArgumentException("there is already a wearable at " + address);
      }
      air.machines.forEach(machine -> machine.adapters.forEach(each -> each.add(virtual)));
    }
    return new VirtualWearable(air, virtual);
  }

  /** Plugs in a further adapter, switched off, and returns its place for {@link #onAdapter}. */
  int addAdapter() {
    synchronized (air) {
      VirtualAdapter another = new VirtualAdapter(tree);
      air.devices.values().forEach(another::add);
      another.insert(adapters.size(), false);
      adapters.add(another);
      return adapters.size() - 1;
    }
  }

  DbusObjectTree tree() {
    return tree;
  }

  private BluezStandIn begin() throws IOException {
    synchronized (air) {
      air.machines.add(this);
      air.devices.values().forEach(adapters.get(0)::add);
    }
    try {
      startBluez();
    } catch (IOException problem) {
      close();
      throw new IOException(
          "cannot act as BlueZ on %s (%s); give the address of a running bus that has no BlueZ"
              .formatted(busAddress, problem.getMessage()),
          problem);
    }
    clock.scheduleWithFixedDelay(
        new Recurring("adapter", this::tick), 0, TICK_MS, TimeUnit.MILLISECONDS);
    return this;
  }

  void startBluez() throws IOException {
    DbusPeer bus = DbusPeer.open(busAddress, this::receive);
    synchronized (air) {
      for (int i = 0; i < adapters.size(); i++) {
        adapters.get(i).insert(i, true);
      }
      tree.attach(bus);
    }
    bus.callDaemon("AddMatch", "s", "type='signal',member='NameOwnerChanged',arg2=''");
    if (!PRIMARY_OWNER.equals(bus.callDaemon("RequestName", "su", "org.bluez", DO_NOT_QUEUE)[0])) {
      throw new IOException("the name org.bluez is taken");
    }
  }

  /** Leaves the bus without a word, as in a crash. */
  void stopBluez() {
    synchronized (air) {
      tree.attach(null);
      adapters.forEach(VirtualAdapter::remove);
    }
  }

  void onAdapter(Consumer<VirtualAdapter> action) {
    onAdapter(0, action);
  }

  void onAdapter(int place, Consumer<VirtualAdapter> action) {
    synchronized (air) {
      action.accept(adapters.get(place));
    }
  }

  private void tick() {
    synchronized (air) {
      adapters.forEach(VirtualAdapter::tick);
    }
  }

  private void receive(Message message) throws DBusException {
    synchronized (air) {
      if (message instanceof MethodCall call) {
        tree.answer(call);
      } else if (message.getName().equals("NameOwnerChanged")) {
        String client = (String) message.getParameters()[0];
        adapters.forEach(each -> each.clientLeft(client));
      }
    }
  }

  @Override
  public void close() {
    clock.shutdown();
    stopBluez();
    if (ownBus != null) {
      ownBus.close();
    }
  }
}
