package org.fallgate.simulator.wearable.bench;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.fallgate.simulator.wearable.ble.VirtualWearable;

/**
 * The CPU that wearers cost over Bluetooth and over WebSockets. Each transport has a gateway of its
 * own, and all run at once on the same motion, so that a slow spell of the machine hits them alike.
 * Owned by one thread.
 */
final class BluetoothCost implements Closeable {
  static final List<Codec> CODECS = List.of(Codec.MOVESENSE, Codec.WITMOTION, Codec.METAMOTION);
  private static final int CONNECT_LIMIT_S = 60;

  /** A gateway that lost its links would look cheap. */
  private static final double LEAST_SHARE_TAKEN = 0.9;

  /** Shares of one core, in percent; each codec's includes its bus. */
  record Result(double webSocket, Map<Codec, Double> byCodec) {}

  private record Hub(GatewayProcess gateway, Supplier<Duration> busCpu) {
    Duration cpu() {
      return gateway.cpu().plus(busCpu.get());
    }
  }

  private interface Sender {
    void send(long firstTick) throws IOException;
  }

  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final List<Hub> hubs = new ArrayList<>();
  private final List<Sender> senders = new ArrayList<>();
  private final List<VirtualWearable> wearables = new ArrayList<>();
  private final List<String> launcher;
  private final List<LoopedRecording> tracks;
  private final int ticksPerPacket;
  private long startNanos;
  private long tick;

  BluetoothCost(List<String> launcher, List<LoopedRecording> tracks, int ticksPerPacket) {
    this.launcher = launcher;
    this.tracks = tracks;
    this.ticksPerPacket = ticksPerPacket;
  }

  /** Once every link is up, plays for so long, and measures the second half. */
  Result measure(double seconds) throws IOException {
    startWebSockets();
    for (Codec codec : CODECS) {
      startBluetooth(codec);
    }
    startNanos = System.nanoTime();
    wearables.forEach(wearable -> wearable.inRange(true));
    for (int waited = 0; !wearables.stream().allMatch(VirtualWearable::isStreaming); waited++) {
      if (waited == CONNECT_LIMIT_S) {
        throw new IOException("the benchmark's gateway did not connect to its Bluetooth sensors");
      }
      play(1);
    }
    play(seconds / 2);
    List<Double> percents = percents(seconds / 2);
    Map<Codec, Double> byCodec = new EnumMap<>(Codec.class);
    CODECS.forEach(codec -> byCodec.put(codec, percents.get(1 + CODECS.indexOf(codec))));
    return new Result(percents.get(0), byCodec);
  }

  private List<Double> percents(double seconds) throws IOException {
    List<Long> samplesBefore = new ArrayList<>();
    for (Hub hub : hubs) {
      samplesBefore.add(LiveLoad.samplesTaken(hub.gateway.port()));
    }
    long tickBefore = tick;
    List<Duration> before = hubs.stream().map(Hub::cpu).toList();
    play(seconds);
    List<Double> percents =
        IntStream.range(0, hubs.size())
            .mapToObj(i -> 100 * hubs.get(i).cpu().minus(before.get(i)).toNanos() / 1e9 / seconds)
            .toList();
    long enough = Math.round(LEAST_SHARE_TAKEN * (tick - tickBefore) * tracks.size());
    for (int i = 0; i < hubs.size(); i++) {
      LiveLoad.awaitTaken(hubs.get(i).gateway.port(), samplesBefore.get(i) + enough);
    }
    return percents;
  }

  private void startWebSockets() throws IOException {
    TemporaryConfig site = keep(TemporaryConfig.of(tracks.size()));
    GatewayProcess gateway = keep(new GatewayProcess(launcher, site));
    hubs.add(new Hub(gateway, () -> Duration.ZERO));
    for (int i = 0; i < tracks.size(); i++) {
      WebSocketSender socket =
          keep(new WebSocketSender(gateway.port(), site.sensor(i), tracks.get(i)));
      senders.add(firstTick -> socket.send(ticksPerPacket));
    }
  }

  private void startBluetooth(Codec codec) throws IOException {
    BluezStandIn bluez = BluezStandIn.start();
    opened.push(bluez::close);
    List<BleDevice> devices = new ArrayList<>();
    for (LoopedRecording track : tracks) {
      BleDevice device = new BleDevice("02:00:00:00:01:%02X".formatted(devices.size()), codec.id());
      VirtualWearable wearable = bluez.add(device);
      wearable.inRange(false);
      devices.add(device);
      wearables.add(wearable);
      senders.add(
          first ->
              wearable.push(
                  LongStream.range(first, first + ticksPerPacket).mapToObj(track::at).toList()));
    }
    TemporaryConfig site = keep(TemporaryConfig.of(bluez.busAddress(), devices, 0));
    hubs.add(new Hub(keep(new GatewayProcess(launcher, site)), bluez::busCpu));
  }

  /** Real wearables are not in step, so each hub's are spread evenly over a packet's time. */
  private void play(double seconds) throws IOException {
    long tickNanos = 1_000_000_000L / Motion.RATE_HZ;
    for (long end = tick + Math.round(seconds * Motion.RATE_HZ);
        tick < end;
        tick += ticksPerPacket) {
      for (int turn = 0; turn < senders.size(); turn++) {
        long due =
            startNanos + tickNanos * tick + tickNanos * ticksPerPacket * turn / senders.size();
        LiveLoad.parkUntil(due);
        senders.get(turn % hubs.size() * tracks.size() + turn / hubs.size()).send(tick);
      }
    }
  }

  private <T extends Closeable> T keep(T resource) {
    opened.push(resource);
    return resource;
  }

  @Override
  public void close() throws IOException {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }
}
