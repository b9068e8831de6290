package org.fallgate.gateway.sensor.ble;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.sensor.SampleSink;
import org.jspecify.annotations.Nullable;

/** Streams from a set of Bluetooth wearables until closed. */
public final class BleSensors implements AutoCloseable {
  private static final long CLOSE_MS = 2_000;

  private final StopSignal stopSupervisors = new StopSignal();
  private final StopSignal stopKeeper = new StopSignal();
  private final List<Thread> supervisors = new ArrayList<>();
  private final List<Thread> keepers = new ArrayList<>();

  private BleSensors() {}

  /**
   * Returns at once, whatever the state of Bluetooth. Problems are reported through {@link
   * SampleSink#link}, and tried again for ever.
   *
   * @param busAddress a D-Bus address, or null for the system bus
   * @throws IllegalArgumentException if an address is listed twice
   */
  public static BleSensors start(
      BleBackend backend, @Nullable String busAddress, Map<BleDevice, SampleSink> sinks) {
    if (sinks.keySet().stream().map(BleDevice::address).distinct().count() < sinks.size()) {
      throw new IllegalArgumentException(
          "two sensors have the same Bluetooth address; give each resident their own");
    }
    BleSensors sensors = new BleSensors();
    if (!sinks.isEmpty()) {
      AdapterSupervisor keeper =
          new AdapterSupervisor(new RadioSource(backend, busAddress), sensors.stopKeeper);
      sensors.keepers.add(launch("ble-adapter", keeper));
      sinks.forEach(
          (device, sink) ->
              sensors.supervisors.add(
                  launch(
                      "ble-" + device.address(),
                      new WearableSupervisor(device, sink, keeper, sensors.stopSupervisors))));
    }
    return sensors;
  }

  /** Disconnects the wearables first: BlueZ would keep their links, and drain their batteries. */
  @Override
  public void close() {
    end(stopSupervisors, supervisors);
    end(stopKeeper, keepers);
  }

  private static Thread launch(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private static void end(StopSignal stop, List<Thread> threads) {
    stop.request();
    long deadlineMs = StopSignal.nowMs() + CLOSE_MS;
    try {
      for (Thread thread : threads) {
        thread.join(Math.max(1, deadlineMs - StopSignal.nowMs()));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
