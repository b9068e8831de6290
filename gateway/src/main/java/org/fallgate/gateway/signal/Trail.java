package org.fallgate.gateway.signal;

import org.fallgate.rules.event.Motion;

/** The last few seconds of a direction. Before it has that many, the first one stands in. */
final class Trail {
  /** A power of two. */
  private static final int LENGTH = 512;

  private final float[] directions = new float[3 * LENGTH];
  private long count;

  void add(MutableVector unit) {
    unit.copyTo(directions, 3 * ((int) count++ & (LENGTH - 1)));
  }

  Vector ticksAgo(int ticks) {
    int at = offset(ticks);
    return new Vector(directions[at], directions[at + 1], directions[at + 2]);
  }

  /** The angle between the direction so many seconds ago and {@code now}. */
  double degreesSince(int seconds, MutableVector now) {
    int at = offset(seconds * Motion.RATE_HZ);
    return Vector.degreesOf(now.dot(directions[at], directions[at + 1], directions[at + 2]));
  }

  private int offset(int ticksAgo) {
    return 3 * ((int) Math.max(0, count - 1 - ticksAgo) & (LENGTH - 1));
  }
}
