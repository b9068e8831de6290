package org.fallgate.gateway.sensor.ble;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Tells threads to end. An interrupt would not do: it closes the socket that they share, which they
 * still need in order to release their wearables.
 */
final class StopSignal {
  private final CountDownLatch latch = new CountDownLatch(1);

  void request() {
    latch.countDown();
  }

  /** Waits, and returns false as soon as the thread should end. */
  boolean pause(long millis) {
    try {
      return !latch.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Milliseconds on a steady clock. */
  static long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
