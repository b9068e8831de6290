package org.fallgate.gateway.detection;

import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.event.Motion;

/** A few seconds of plain motion: standing, a fall forwards, and lying. */
final class MadeUpFall {
  /** By now the fall has been decided. */
  static final int TICKS = 560;

  private static final double TOPPLE_FROM_S = 2;
  private static final double TOPPLE_S = 0.9;
  private static final double BLOW_S = 0.14;

  private static final double LYING_DEGREES = 85;

  // The acceleration just before the impact, downwards and forwards.
  private static final double SINK_G = 0.6;
  private static final double FORWARD_G = 0.3;

  private MadeUpFall() {}

  static Sample sample(int tick) {
    double s = (double) tick / Motion.RATE_HZ;
    double toppled = Math.max(0, (s - TOPPLE_FROM_S) / TOPPLE_S);
    double struck = (s - TOPPLE_FROM_S - TOPPLE_S) / BLOW_S;

    if (toppled < 1) {
      double rateDps = 2 * LYING_DEGREES * toppled / TOPPLE_S;
      return sample(
          tick, LYING_DEGREES * toppled * toppled, rateDps, -SINK_G * toppled, FORWARD_G * toppled);
    }
    // Half a sine wave, which takes away just the speed that the fall gave.
    double blow = struck < 1 ? Math.PI / 4 * TOPPLE_S / BLOW_S * Math.sin(Math.PI * struck) : 0;
    return sample(tick, LYING_DEGREES, 0, SINK_G * blow, -FORWARD_G * blow);
  }

  private static Sample sample(
      int tick, double tiltDegrees, double tiltRateDps, double upG, double forwardG) {
    double sin = Math.sin(Math.toRadians(tiltDegrees));
    double cos = Math.cos(Math.toRadians(tiltDegrees));
    double noise = 0.003 * Math.sin(tick);
    double x = (1 + upG) * sin - forwardG * cos;
    double z = (1 + upG) * cos + forwardG * sin;
    return Sample.of((double) tick / Motion.RATE_HZ, x, noise, z, noise, -tiltRateDps, 0);
  }
}
