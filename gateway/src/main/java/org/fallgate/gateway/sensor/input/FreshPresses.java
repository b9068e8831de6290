package org.fallgate.gateway.sensor.input;

import java.time.Duration;

/**
 * Tells a fresh press of a cancel button from one that is stuck, or that repeats its last report.
 * In doubt a press is not fresh, and people are called. Owned by the event loop.
 *
 * <p>A button that reports a state must have been released. One that sends only events never says
 * so, and is fresh after a rest, unless it keeps sending when there is nothing to cancel.
 */
final class FreshPresses {
  private static final long REST_MS = 5000;

  /** A first-generation Shelly repeats its last event every 30 s. */
  private static final long UNHEARD_REPEAT_MS = 35_000;

  private static final int IDLE_REPEATS = 2;

  /** Battery devices repeat their last report about once an hour. */
  static final long FORGET_MS = Duration.ofHours(3).toMillis();

  private boolean held;
  private boolean heard;
  private long lastMs;
  private long restNeededMs = REST_MS;
  private int idleRepeats;

  /** It may have been held since before now, so it must rest first. */
  void doubt(long nowMs) {
    heard = true;
    lastMs = nowMs;
    restNeededMs = UNHEARD_REPEAT_MS;
  }

  void released() {
    held = false;
    heard = false;
    idleRepeats = 0;
  }

  /** The broker remembers it as pressed, at some unknown time. */
  void retained() {
    held = true;
  }

  /**
   * @param state the value is one that a release would undo
   * @param awaited the resident has something to cancel
   */
  boolean press(long nowMs, boolean state, boolean awaited) {
    long restMs = heard ? nowMs - lastMs : Long.MAX_VALUE;
    idleRepeats = restMs >= FORGET_MS ? 0 : idleRepeats;
    boolean rested = restMs >= restNeededMs;
    boolean fresh = rested && (state ? !held : idleRepeats < IDLE_REPEATS);
    if (rested && !awaited) {
      idleRepeats++;
    }
    held = true;
    heard = true;
    lastMs = nowMs;
    restNeededMs = REST_MS;
    return fresh;
  }
}
