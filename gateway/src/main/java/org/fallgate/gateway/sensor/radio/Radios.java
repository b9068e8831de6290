package org.fallgate.gateway.sensor.radio;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.LinkPermits;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/**
 * Shares the Bluetooth wearables out among the hub's radio and its relays'. Any thread may call.
 */
public final class Radios {
  /** No relay can have this id. */
  static final String OWN = "";

  private static final MergedStream.Source OWN_SOURCE = new MergedStream.Source(OWN, 0);

  /**
   * Where one wearable is, and has been.
   *
   * @param relay null if the hub's own radio has it, or none has
   */
  public record Coverage(
      String resident,
      String sensor,
      boolean held,
      @Nullable String relay,
      double lossShare,
      List<LinkLog.Span> links) {}

  /** As a sink, it takes what the hub's own radio hears. */
  private final class Wearable implements SampleSink {
    final SensorId id;
    final BleDevice device;
    final SampleSink sink;
    final RadioChoice choice = new RadioChoice();
    final MergedStream stream;
    final Map<String, String> states = new HashMap<>();

    Wearable(SensorId id, BleDevice device, SampleSink sink) {
      this.id = id;
      this.device = device;
      this.sink = sink;
      stream =
          new MergedStream(
              sink,
              Codec.named(device.codec()).orElseThrow().nominalHz(),
              motion -> overtaken(id, motion));
    }

    double lossShare() {
      return Math.max(
          stream.lossShare(),
          detection
              .sensors(id.resident())
              .named(id.name())
              .map(WearerStatus::lossShare)
              .orElse(0.0));
    }

    @Override
    public boolean offer(Packet packet) {
      return stream.offer(OWN_SOURCE, packet, holderOf(this));
    }

    @Override
    public void battery(int percent) {
      sink.battery(percent);
    }

    @Override
    public void help() {
      sink.help();
    }

    @Override
    public void badFrames(int count) {
      sink.badFrames(count);
    }

    @Override
    public void link(String state) {
      synchronized (Radios.this) {
        states.put(OWN, state);
        show(this);
      }
    }
  }

  private final Detection detection;
  private final Executor worker;
  private final Map<String, Integer> replaysByRelay = new ConcurrentHashMap<>();
  private final Set<String> relays = new HashSet<>();
  private volatile Map<String, Wearable> wearables = Map.of();

  /** {@code worker} plays motion that came too late for its wearer's pipeline. */
  public Radios(Detection detection, Executor worker) {
    this.detection = detection;
    this.worker = worker;
  }

  /**
   * Returns where the hub's own radio is to deliver. A wearable that is as it was keeps its link.
   */
  public synchronized Map<BleDevice, SampleSink> configure(List<Config.Sensor> sensors) {
    Map<String, Wearable> next = new LinkedHashMap<>();
    Map<BleDevice, SampleSink> sinks = new LinkedHashMap<>();
    for (Config.Sensor sensor : sensors) {
      BleDevice device = sensor.bluetooth();
      if (device != null) {
        SampleSink sink = detection.sink(sensor.id());
        Wearable known = wearables.get(device.address());
        Wearable it =
            known != null && known.device.equals(device) && known.sink == sink
                ? known
                : new Wearable(sensor.id(), device, sink);
        next.put(device.address(), it);
        sinks.put(device, it);
      }
    }
    wearables = next;
    return sinks;
  }

  private void overtaken(SensorId sensor, Packet motion) {
    String relay = Objects.requireNonNullElse(motion.heardBy(), OWN);
    replaysByRelay.merge(relay, 1, Integer::sum);
    worker.execute(
        () -> {
          try {
            detection.overtaken(sensor, motion);
          } finally {
            replaysByRelay.merge(relay, -1, Integer::sum);
          }
        });
  }

  private synchronized @Nullable String holderOf(Wearable it) {
    return it.choice.holder();
  }

  private long linksOf(String radio) {
    return wearables.values().stream().filter(it -> radio.equals(it.choice.holder())).count();
  }

  /** A hub that has relays needs no adapter of its own, so its lack is not what to show. */
  private void show(Wearable it) {
    String holder = it.choice.holder();
    String radio = holder == null && relays.isEmpty() ? OWN : holder;
    it.sink.link(radio == null ? "searching" : it.states.getOrDefault(radio, "connecting"));
  }

  private synchronized Orders.Order orderFor(String radio, String address) {
    Wearable it = wearables.get(address);
    return it == null ? Orders.Order.IGNORE : it.choice.orderFor(radio);
  }

  private synchronized void heard(String radio, String address, int rssiDbm, int places) {
    Wearable it = wearables.get(address);
    if (it != null) {
      it.choice.heard(radio, rssiDbm, linksOf(radio) < places, 1 + relays.size(), nowMs());
    }
  }

  private synchronized void holding(String radio, String address, boolean now) {
    Wearable it = wearables.get(address);
    if (it != null && it.choice.holding(radio, now, nowMs())) {
      it.stream.connected(it.choice.rssiDbm());
    }
  }

  synchronized void reported(String relay, Report report) {
    relays.add(relay);
    wearables.forEach(
        (address, it) -> {
          holding(relay, address, report.held().contains(address));
          it.states.put(relay, Relays.plain(report.links().getOrDefault(address, "connecting")));
          Optional.ofNullable(report.heard().get(address))
              .ifPresent(rssiDbm -> heard(relay, address, rssiDbm, report.places()));
          show(it);
        });
  }

  synchronized void gone(String relay) {
    relays.remove(relay);
    for (Wearable it : wearables.values()) {
      it.choice.gone(relay);
      it.states.remove(relay);
      show(it);
    }
  }

  synchronized List<Orders.Wearable> ordersFor(String relay) {
    return wearables.values().stream()
        .map(
            it ->
                new Orders.Wearable(
                    it.device.address(),
                    it.device.codec(),
                    it.choice.orderFor(relay),
                    it.stream.hasStreamed()))
        .toList();
  }

  /** False if there is no room for it yet. What is not from a configured wearable is dropped. */
  boolean take(MergedStream.Source from, Entry entry) {
    Wearable it = wearables.get(entry.address());
    if (it == null) {
      return true;
    } else if (!it.sink.hasRoom(entry.samples().size())
        || replaysByRelay.getOrDefault(from.radio(), 0) > 1) {
      return false;
    }
    long nanos = System.nanoTime();
    long ageNanos = Math.max(0, Math.min(nanos - entry.arrivedNanos(), TimeUnit.DAYS.toNanos(1)));
    switch (entry.kind()) {
      case SAMPLES ->
          it.stream.offer(
              from,
              new Packet(entry.samples(), nanos - ageNanos, nanos, from.radio()),
              holderOf(it));
      case BATTERY -> it.battery(entry.value());
      case HELP -> it.help();
      case BAD_FRAME -> it.badFrames(1);
    }
    return true;
  }

  /** Call it a few times a second. */
  synchronized void review() {
    for (Wearable it : wearables.values()) {
      it.choice.review(
          it.lossShare() >= WearerStatus.POOR_LOSS_SHARE,
          !relays.isEmpty() && !detection.suspectsFall(it.id),
          nowMs());
      it.stream.endBatches(System.nanoTime());
    }
  }

  public synchronized List<Coverage> coverage() {
    return wearables.values().stream()
        .map(
            it ->
                new Coverage(
                    it.id.resident(),
                    it.id.name(),
                    it.choice.holder() != null,
                    OWN.equals(it.choice.holder()) ? null : it.choice.holder(),
                    it.lossShare(),
                    it.stream.spans()))
        .toList();
  }

  static long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(RunningTime.nanos());
  }

  /** For the supervisors of the hub's own radio. */
  public LinkPermits ownPermits() {
    return new LinkPermits() {
      @Override
      public boolean sought(String address) {
        return orderFor(OWN, address) != Orders.Order.IGNORE;
      }

      @Override
      public boolean heard(String address, int rssiDbm, int places) {
        Radios.this.heard(OWN, address, rssiDbm, places);
        return orderFor(OWN, address) == Orders.Order.HOLD;
      }

      @Override
      public void holding(String address, boolean now) {
        Radios.this.holding(OWN, address, now);
      }

      @Override
      public boolean keeps(String address) {
        return orderFor(OWN, address) != Orders.Order.RELEASE;
      }

      @Override
      public boolean saved(String address) {
        Wearable it = wearables.get(address);
        return it != null && it.stream.hasStreamed();
      }
    };
  }
}
