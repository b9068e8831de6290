package org.fallgate.gateway.detection;

import java.util.LinkedHashMap;
import java.util.Map;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;

/** One wearer's last ten seconds of signals, from which models take their windows. */
final class SignalHistory {
  static final int TICKS = 1024;

  private final float[] rows = new float[TICKS * Signal.COUNT];
  private long count;

  void add(Motion motion) {
    motion.copyTo(rows, offset(count));
    count++;
  }

  /**
   * Writes the window that ends with the newest row. Where it reaches back before the first row,
   * that row is repeated; between rows, it is interpolated.
   */
  void window(int[] signals, int length, double ticksPerRow, float[] target) {
    int at = 0;
    for (int row = length - 1; row >= 0; row--) {
      double position = Math.max(0, count - 1 - row * ticksPerRow);
      long whole = (long) position;
      float share = (float) (position - whole);
      int before = offset(whole);
      int after = offset(whole + 1);
      for (int signal : signals) {
        float value = rows[before + signal];
        target[at++] = share == 0 ? value : value + (rows[after + signal] - value) * share;
      }
    }
  }

  /**
   * Every signal over the newest second. Any thread may ask: it may see rows a moment old, and the
   * writer is nine seconds away from those that it reads.
   */
  Map<String, Inspection.Reading> lastSecond() {
    long end = count;
    Map<String, Inspection.Reading> readings = new LinkedHashMap<>();
    for (Signal signal : end == 0 ? new Signal[0] : Signal.values()) {
      float now = rows[offset(end - 1) + signal.ordinal()];
      float min = now;
      float max = now;
      for (long row = Math.max(0, end - Motion.RATE_HZ); row < end; row++) {
        min = Math.min(min, rows[offset(row) + signal.ordinal()]);
        max = Math.max(max, rows[offset(row) + signal.ordinal()]);
      }
      readings.put(signal.word(), new Inspection.Reading(now, min, max));
    }
    return readings;
  }

  private static int offset(long row) {
    return (int) (row % TICKS) * Signal.COUNT;
  }
}
