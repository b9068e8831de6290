package org.fallgate.simulator.wearable.ble;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * One simulated sensor. Any thread may call. Push samples as they fall due: the gateway takes three
 * seconds of silence for a dead link, and times a sensor that has no clock by its arrivals.
 */
public final class VirtualWearable {
  private final Object lock;
  private final VirtualDevice device;

  VirtualWearable(Object lock, VirtualDevice device) {
    this.lock = lock;
    this.device = device;
  }

  /**
   * Moves the sensor. Samples at any rate are resampled to the rate it was set to, and sent as its
   * real bytes. While it is not streaming they are lost, as they would be on a real one.
   */
  public void push(List<Sample> samples) {
    synchronized (lock) {
      device.push(samples);
    }
  }

  /** Whether a gateway has connected, subscribed and sent the start-up commands. */
  public boolean isStreaming() {
    return inspect(VirtualDevice::isStreaming);
  }

  /** Waits until {@link #isStreaming}; false if the time ran out. */
  public boolean awaitStreaming(Duration limit) throws InterruptedException {
    long endNanos = System.nanoTime() + limit.toNanos();
    while (!isStreaming() && System.nanoTime() < endNanos) {
      Thread.sleep(BluezStandIn.TICK_MS);
    }
    return isStreaming();
  }

  /** Sets the charge, from 0 to 100, that the sensor reports when it is next asked. */
  public void battery(int percent) {
    synchronized (lock) {
      device.firmware().batteryPercent(percent);
    }
  }

  /** Out of range, the link drops and the sensor is not heard. */
  public void inRange(boolean now) {
    synchronized (lock) {
      device.inRange(now);
    }
  }

  /** From now on only this machine hears it, or with null all do. A link to any other drops. */
  public void moveTo(@Nullable BluezStandIn machine) {
    synchronized (lock) {
      device.moveTo(machine == null ? null : machine.tree());
    }
  }

  void fault(LinkFault fault, boolean present) {
    synchronized (lock) {
      device.fault(fault, present);
    }
  }

  void sendRaw(byte[] notification) {
    synchronized (lock) {
      device.notify(List.of(notification));
    }
  }

  <T> T inspect(Function<VirtualDevice, T> question) {
    synchronized (lock) {
      return question.apply(device);
    }
  }
}
