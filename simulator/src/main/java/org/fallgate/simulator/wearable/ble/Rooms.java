package org.fallgate.simulator.wearable.ble;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.sensor.ble.BleDevice;

/**
 * A hub's machine and its relays', and wearables that walk round from one to the next. Any thread
 * may call.
 */
public final class Rooms implements AutoCloseable {
  private final List<BluezStandIn> machines = new ArrayList<>();
  private final List<VirtualWearable> wearables = new ArrayList<>();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(work -> Daemons.thread("rooms", work));
  private int room;

  /** Stands in on each bus. The wearables start at the first, and stay so long at each. */
  public Rooms(List<String> buses, Duration stay) throws IOException {
    try {
      for (String bus : buses) {
        machines.add(machines.isEmpty() ? BluezStandIn.at(bus) : machines.get(0).beside(bus));
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    clock.scheduleAtFixedRate(
        this::walkOn, stay.toMillis(), stay.toMillis(), TimeUnit.MILLISECONDS);
  }

  public synchronized VirtualWearable add(BleDevice device) {
    VirtualWearable wearable = machines.get(0).add(device);
    wearable.moveTo(machines.get(room));
    wearables.add(wearable);
    return wearable;
  }

  private synchronized void walkOn() {
    room = (room + 1) % machines.size();
    wearables.forEach(it -> it.moveTo(machines.get(room)));
  }

  @Override
  public void close() {
    clock.shutdown();
    machines.forEach(BluezStandIn::close);
  }
}
