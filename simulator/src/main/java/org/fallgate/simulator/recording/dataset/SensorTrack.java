package org.fallgate.simulator.recording.dataset;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A sensor that was recorded apart from the accelerometer, on the same clock but at its own rate.
 * Readings are held, not interpolated, so that a replay never looks ahead. Owned by one thread.
 */
public final class SensorTrack {
  /** Five periods at 20 Hz, the slowest rate that detection takes. */
  private static final double LONGEST_HOLD_S = 0.25;

  /** Three axes at a time in seconds. */
  public record Reading(double t, double x, double y, double z) {}

  private final Supplier<@Nullable Reading> source;
  private @Nullable Reading held;
  private @Nullable Reading next;

  /** The source gives readings in order, then null. */
  public SensorTrack(Supplier<@Nullable Reading> source) {
    this.source = source;
    this.next = source.get();
    // Sensors start a moment apart; the first reading stands in until its time comes.
    this.held = next;
  }

  /** The reading in force at a time; null when the sensor was silent then. */
  public @Nullable Reading at(double t) {
    while (next != null && (next.t() <= t || !Double.isFinite(next.t())) && Double.isFinite(t)) {
      held = Double.isFinite(next.t()) ? next : held;
      next = source.get();
    }
    return held != null && Math.abs(t - held.t()) <= LONGEST_HOLD_S ? held : null;
  }
}
