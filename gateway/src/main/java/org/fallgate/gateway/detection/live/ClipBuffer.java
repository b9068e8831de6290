package org.fallgate.gateway.detection.live;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/** A wearer's newest samples: 30 s at 400 Hz. The detection thread adds; any thread may read. */
final class ClipBuffer {
  private static final int CAPACITY = 12_288;
  private static final int AXES = 6;

  private final double[] times = new double[CAPACITY];
  // A rate that is not a number marks a sample without a gyroscope.
  private final float[] axes = new float[CAPACITY * AXES];
  private volatile long count;

  void add(Sample sample) {
    long row = count;
    int slot = (int) (row % CAPACITY);
    int at = slot * AXES;
    times[slot] = sample.t();
    axes[at] = (float) sample.ax();
    axes[at + 1] = (float) sample.ay();
    axes[at + 2] = (float) sample.az();
    axes[at + 3] = sample.hasGyro() ? (float) sample.gx() : Float.NaN;
    axes[at + 4] = (float) sample.gy();
    axes[at + 5] = (float) sample.gz();
    count = row + 1;
  }

  List<Sample> between(double fromT, double toT) {
    List<Sample> samples = new ArrayList<>();
    long end = count;
    for (long row = firstRowFrom(fromT, end); row < end; row++) {
      double t = times[(int) (row % CAPACITY)];
      if (t >= fromT && t <= toT) {
        Sample sample = read(t, (int) (row % CAPACITY) * AXES);
        // There is no lock, so a row is kept only if the writer had not yet come round to it.
        VarHandle.acquireFence();
        if (count - row < CAPACITY) {
          samples.add(sample);
        }
      }
    }
    return samples;
  }

  /** Times rise. A row that the writer has just reused can only make the answer too early. */
  private long firstRowFrom(double t, long end) {
    long low = Math.max(0, end - CAPACITY);
    long high = end;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (times[(int) (middle % CAPACITY)] < t) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private Sample read(double t, int at) {
    return Float.isNaN(axes[at + 3])
        ? Sample.of(t, axes[at], axes[at + 1], axes[at + 2])
        : Sample.of(
            t, axes[at], axes[at + 1], axes[at + 2], axes[at + 3], axes[at + 4], axes[at + 5]);
  }
}
