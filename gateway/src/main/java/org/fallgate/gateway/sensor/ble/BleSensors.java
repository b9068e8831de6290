package org.fallgate.gateway.sensor.ble;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/** Streams from a set of Bluetooth wearables until closed. */
public final class BleSensors implements AutoCloseable {
  private static final long CLOSE_MS = 2_000;

  private record Worker(Thread thread, StopSignal stop) {}

  private record Link(BleDevice device, SampleSink sink) {}

  private final RadioSource source;
  private final LinkPermits permits;
  private final LinkBalancer balancer = new LinkBalancer();
  private final Map<Link, Worker> supervisors = new HashMap<>();
  private final List<Worker> radioWorker = new ArrayList<>();
  private @Nullable RadioSupervisor radio;

  /** It has no wearables until it is configured. {@code busAddress} is null for the system bus. */
  public BleSensors(BleBackend backend, @Nullable String busAddress, LinkPermits permits) {
    source = new RadioSource(backend, busAddress);
    this.permits = permits;
  }

  /**
   * Returns at once, whatever the state of Bluetooth. Problems are reported through {@link
   * SampleSink#link}, and tried again for ever.
   *
   * @param busAddress a D-Bus address, or null for the system bus
   * @throws IllegalArgumentException if an address is listed twice
   */
  public static BleSensors start(
      BleBackend backend, @Nullable String busAddress, Map<BleDevice, SampleSink> sinks) {
    BleSensors sensors = new BleSensors(backend, busAddress, LinkPermits.ALONE);
    sensors.configure(sinks);
    return sensors;
  }

  /** Streams from these wearables from now on. One that is as it was keeps its link. */
  public synchronized void configure(Map<BleDevice, SampleSink> sinks) {
    if (sinks.keySet().stream().map(BleDevice::address).distinct().count() < sinks.size()) {
      throw new IllegalArgumentException(
          "two sensors have the same Bluetooth address; give each resident their own");
    }
    List<Link> wanted =
        sinks.entrySet().stream().map(it -> new Link(it.getKey(), it.getValue())).toList();
    List<Worker> unwanted = new ArrayList<>();
    supervisors
        .entrySet()
        .removeIf(it -> !wanted.contains(it.getKey()) && unwanted.add(it.getValue()));
    end(unwanted);
    if (wanted.isEmpty()) {
      end(radioWorker);
      radioWorker.clear();
      radio = null;
    }
    wanted.forEach(link -> supervisors.computeIfAbsent(link, this::supervise));
  }

  /** Disconnects the wearables first: BlueZ would keep their links, and drain their batteries. */
  @Override
  public void close() {
    configure(Map.of());
  }

  private Worker supervise(Link link) {
    StopSignal stop = new StopSignal();
    return launch(
        "ble-" + link.device.address(),
        new WearableSupervisor(link.device, link.sink, radio(), balancer, permits, stop),
        stop);
  }

  private RadioSupervisor radio() {
    if (radio == null) {
      StopSignal stop = new StopSignal();
      radio = new RadioSupervisor(source, stop);
      radioWorker.add(launch("ble-radio", radio, stop));
    }
    return radio;
  }

  private static Worker launch(String name, Runnable work, StopSignal stop) {
    Thread thread = Daemons.thread(name, work);
    thread.start();
    return new Worker(thread, stop);
  }

  private static void end(List<Worker> workers) {
    workers.forEach(worker -> worker.stop.request());
    long deadlineMs = StopSignal.nowMs() + CLOSE_MS;
    try {
      for (Worker worker : workers) {
        worker.thread.join(Math.max(1, deadlineMs - StopSignal.nowMs()));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
