package org.fallgate.simulator.wearable.ble;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** Reads a stream of motion at a sensor's own rate, and stamps it with that sensor's clock. */
final class SensorSampler {
  /** A longer hole in the input is a drop-out, and stays one. */
  private static final double MAX_BRIDGED_SECONDS = 0.25;

  private @Nullable Sample previous;
  private double clock;
  private double due;

  List<Sample> read(List<Sample> motion, double rateHz) {
    List<Sample> readings = new ArrayList<>();
    for (Sample next : motion) {
      Sample from = previous;
      previous = next;
      double span = from == null ? 0 : next.t() - from.t();
      if (from == null || span <= 0) {
        continue; // The first sample, or the first of another recording.
      }
      if (span > MAX_BRIDGED_SECONDS) {
        due = clock + span;
      }
      for (; due < clock + span; due += 1 / rateHz) {
        readings.add(between(from, next, (due - clock) / span));
      }
      clock += span;
    }
    return readings;
  }

  private Sample between(Sample a, Sample b, double share) {
    return new Sample(
        due,
        a.ax() + share * (b.ax() - a.ax()),
        a.ay() + share * (b.ay() - a.ay()),
        a.az() + share * (b.az() - a.az()),
        a.gx() + share * (b.gx() - a.gx()),
        a.gy() + share * (b.gy() - a.gy()),
        a.gz() + share * (b.gz() - a.gz()),
        b.hasGyro());
  }
}
