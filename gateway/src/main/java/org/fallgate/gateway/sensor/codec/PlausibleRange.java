package org.fallgate.gateway.sensor.codec;

import org.fallgate.gateway.signal.Sample;

/** Limits beyond any wearable's range, for formats in which garbage can spell any number. */
final class PlausibleRange {
  private static final double MAX_G = 400;
  private static final double MAX_DPS = 10_000;

  private PlausibleRange() {}

  /** False also for values that are not numbers. */
  static boolean reading(Sample s) {
    return s.magnitudeG() <= MAX_G
        && Math.max(Math.abs(s.gx()), Math.max(Math.abs(s.gy()), Math.abs(s.gz()))) <= MAX_DPS;
  }
}
