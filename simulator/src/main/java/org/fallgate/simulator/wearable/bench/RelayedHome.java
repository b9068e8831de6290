package org.fallgate.simulator.wearable.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.fallgate.simulator.wearable.ble.MotionPump;
import org.fallgate.simulator.wearable.ble.VirtualWearable;

/** A hub and its relays, each a process with a stand-in for BlueZ. Owned by one thread. */
final class RelayedHome implements Closeable {
  private static final Duration CONNECT_LIMIT = Duration.ofSeconds(90);

  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final List<BluezStandIn> machines = new ArrayList<>();
  private final List<GatewayProcess> processes = new ArrayList<>();
  private final List<VirtualWearable> wearables = new ArrayList<>();
  private final Queue<JsonNode> alerts = new ConcurrentLinkedQueue<>();
  private volatile boolean playing;

  /** The wearers are dealt out to the relays, if there are any, and stand until {@link #play}. */
  void start(List<String> launcher, List<LoopedRecording> tracks, int relays)
      throws IOException, InterruptedException {
    for (int i = 0; i <= relays; i++) {
      machines.add(i == 0 ? BluezStandIn.start() : machines.get(0).beside());
      opened.push(machines.get(i)::close);
    }
    MotionPump pump = new MotionPump();
    opened.push(pump::close);
    List<BleDevice> devices = new ArrayList<>();
    for (int i = 0; i < tracks.size(); i++) {
      devices.add(new BleDevice("02:00:00:00:01:%02X".formatted(i), Codec.WITMOTION.id()));
      wearables.add(machines.get(0).add(devices.get(i)));
      move(i, relays == 0 ? 0 : 1 + i % relays);
      pump.add(wearables.get(i), motion(tracks.get(i)));
    }
    TemporaryConfig site = TemporaryConfig.of(machines.get(0).busAddress(), devices, relays);
    opened.push(site);
    keep(new GatewayProcess(launcher, site));
    for (int i = 0; i < relays; i++) {
      keep(
          GatewayProcess.relay(
              launcher, site, i, process(0).port(), machines.get(1 + i).busAddress()));
    }
    opened.push(
        new GatewayClient("http://" + TemporaryConfig.ADDRESS + ":" + process(0).port(), null)
                .follow((alert, nanos) -> alerts.add(alert))
            ::close);
    awaitStreaming();
  }

  private void keep(GatewayProcess process) {
    processes.add(process);
    opened.push(process);
  }

  private Iterator<Sample> motion(LoopedRecording track) {
    long[] played = {0};
    // Rocking over its first tenth of a second, since a sensor with no noise at all counts as
    // faulty.
    return LongStream.iterate(0, tick -> tick + 1)
        .mapToObj(
            tick ->
                track
                    .at(playing ? played[0]++ : Math.abs(tick % 20 - 10))
                    .at(LoopedRecording.seconds(tick)))
        .iterator();
  }

  void play() {
    playing = true;
  }

  /** Machine 0 is the hub's. */
  void move(int wearer, int machine) {
    wearables.get(wearer).moveTo(machines.get(machine));
  }

  void awaitStreaming() throws IOException, InterruptedException {
    for (VirtualWearable wearable : wearables) {
      if (!wearable.awaitStreaming(CONNECT_LIMIT)) {
        throw new IOException("the benchmark's radios did not connect to a Bluetooth sensor");
      }
    }
  }

  GatewayProcess process(int machine) {
    return processes.get(machine);
  }

  long samplesTaken() throws IOException {
    return LiveLoad.samplesTaken(process(0).port());
  }

  Stream<JsonNode> alerts(Set<String> types) {
    return alerts.stream().filter(it -> types.contains(it.path("type").asText()));
  }

  @Override
  public void close() throws IOException {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }
}
