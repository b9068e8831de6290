package org.fallgate.gateway.signal;

import org.fallgate.rules.event.Motion;

/** The last few seconds of a direction. Before it has that many, the first one stands in. */
final class DirectionHistory {
  private static final int LENGTH = 512;

  private final float[] directions = new float[3 * LENGTH];
  private long count;

  void add(Vector unit) {
    int at = 3 * (int) (count++ % LENGTH);
    directions[at] = (float) unit.x();
    directions[at + 1] = (float) unit.y();
    directions[at + 2] = (float) unit.z();
  }

  Vector secondsAgo(double seconds) {
    int at = 3 * (int) (Math.max(0, count - 1 - Math.round(seconds * Motion.RATE_HZ)) % LENGTH);
    return new Vector(directions[at], directions[at + 1], directions[at + 2]);
  }
}
