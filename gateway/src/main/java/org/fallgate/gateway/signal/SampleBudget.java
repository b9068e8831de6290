package org.fallgate.gateway.signal;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Bounds the samples that wait at one stage, over all residents, since each takes about 90 bytes of
 * heap. Live packets always fit, so other residents' uploads never shut a wearer out. Safe for any
 * thread.
 */
public final class SampleBudget {
  static final int SHARED = 300_000;
  static final int FOR_EACH = 10_000;

  /** Holds the largest WebSocket or MQTT message, whose sender cannot be told to try again. */
  private static final int ONE_MESSAGE = 30_000;

  private final AtomicInteger total = new AtomicInteger();

  /** Whether a resident who has {@code own} samples waiting may add {@code more}. */
  public boolean admits(int own, int more) {
    int used = total.get();
    return own + more <= FOR_EACH
        || (own == 0 && more <= ONE_MESSAGE)
        || used == 0
        || used + more <= SHARED;
  }

  public void take(int samples) {
    total.addAndGet(samples);
  }

  public void release(int samples) {
    total.addAndGet(-samples);
  }
}
