package org.fallgate.gateway.relay;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.ble.BluetoothState;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running relay. Any thread but its own may start and close it. */
public final class Relay implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Relay.class);
  private static final long TICK_MS = 100;
  private static final long CHECK_S = 15;
  private static final long STALL_MS = 10_000;

  private final Vertx vertx = EventLoop.create();
  private final Context loop = vertx.getOrCreateContext();

  /** For what may wait on BlueZ. */
  private final ScheduledExecutorService worker =
      Executors.newSingleThreadScheduledExecutor(work -> Daemons.thread("relay", work));

  private final Backlog backlog = new Backlog(Backlog.MOST_BYTES);
  private final RelayPermits permits =
      new RelayPermits(Clocks.SYSTEM::steadyMs, backlog, this::send);
  private final @Nullable String bus;
  private final BleSensors sensors;
  private final HubConnection hub;
  private volatile long tickedMs = Clocks.SYSTEM.steadyMs();

  // These belong to the event loop.
  private Map<BleDevice, SampleSink> sinks = Map.of();
  private long reportedMs;
  private long scanned;

  /** Returns at once, and tries the hub for ever. {@code bus} is null for the system's D-Bus. */
  public Relay(HubAddress address, @Nullable String bus) {
    this.bus = bus;
    sensors = new BleSensors(BleBackend.BLUEZ, bus, permits);
    hub = new HubConnection(vertx, address, backlog, new HubNews());
    worker.scheduleWithFixedDelay(
        new Recurring("bluetooth", this::checkBluetooth), 0, CHECK_S, TimeUnit.SECONDS);
    loop.runOnContext(
        now -> {
          hub.connect();
          vertx.setPeriodic(TICK_MS, id -> tick());
        });
  }

  private void send(Report report) {
    loop.runOnContext(now -> hub.send(report));
  }

  private void tick() {
    tickedMs = Clocks.SYSTEM.steadyMs();
    if (permits.hasHeard() || tickedMs - reportedMs >= Orders.REPEAT_MS) {
      reportedMs = tickedMs;
      permits.report(null);
    }
  }

  private void checkBluetooth() {
    BluetoothState state = permits.holdsAny() ? BluetoothState.READY : BluetoothState.check(bus);
    permits.problem(state == BluetoothState.READY ? null : state.message());
  }

  private void scan(Orders.Scan scan) {
    List<BleScan.Found> found = List.of();
    try {
      found = BleScan.run(BleBackend.BLUEZ, bus, Duration.ofSeconds(scan.seconds()));
    } catch (IOException e) {
      permits.problem(e.getMessage());
    }
    permits.report(new Report.Scanned(scan.number(), found));
  }

  /** The parts that have stopped working. A hub that is away is none of them. */
  public List<String> stalls() {
    return Clocks.SYSTEM.steadyMs() - tickedMs > STALL_MS ? List.of("the connection") : List.of();
  }

  @Override
  public void close() {
    worker.shutdown();
    sensors.close();
    loop.runOnContext(now -> hub.stop());
    vertx.close().await();
  }

  private final class HubNews implements HubConnection.Listener {
    @Override
    public void opened() {
      permits.report(null);
    }

    @Override
    public void ordered(Orders orders) {
      serve(orders.wearables());
      Orders.Scan scan = orders.scan();
      if (scan != null && scan.number() != scanned) {
        scanned = scan.number();
        Daemons.thread("relay-scan", () -> scan(scan)).start();
      }
    }

    /** Whatever it held from now on would be kept from the hub. */
    @Override
    public void refused() {
      serve(List.of());
    }

    private void serve(List<Orders.Wearable> wearables) {
      permits.ordered(wearables);
      Map<BleDevice, SampleSink> wanted = new HashMap<>();
      wearables.stream()
          .filter(it -> Codec.named(it.codec()).isPresent())
          .forEach(
              it ->
                  wanted.put(
                      new BleDevice(it.address(), it.codec()), new Sink(it.address(), Relay.this)));
      if (!wanted.equals(sinks) && !worker.isShutdown()) {
        sinks = wanted;
        LOG.info("The hub has {} Bluetooth sensor(s)", wanted.size());
        worker.execute(() -> sensors.configure(wanted));
      }
    }

    @Override
    public void lost() {
      permits.cutOff();
    }
  }

  /** Puts what one wearable sends in the backlog. */
  private record Sink(String address, Relay relay) implements SampleSink {
    private void keep(long nanos, Entry.Kind kind, int value, List<Sample> samples) {
      relay.backlog.add(nanos, address, kind, value, samples);
      relay.loop.runOnContext(now -> relay.hub.flush());
    }

    @Override
    public boolean offer(Packet packet) {
      keep(packet.arrivedNanos(), Entry.Kind.SAMPLES, 0, packet.samples());
      return true;
    }

    @Override
    public void battery(int percent) {
      keep(System.nanoTime(), Entry.Kind.BATTERY, percent, List.of());
    }

    @Override
    public void help() {
      keep(System.nanoTime(), Entry.Kind.HELP, 0, List.of());
    }

    @Override
    public void badFrames(int count) {
      keep(System.nanoTime(), Entry.Kind.BAD_FRAME, 0, List.of());
    }

    @Override
    public void link(String state) {
      relay.permits.link(address, state);
    }
  }
}
