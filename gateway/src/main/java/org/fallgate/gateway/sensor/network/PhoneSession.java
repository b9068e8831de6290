package org.fallgate.gateway.sensor.network;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.fallgate.gateway.sensor.network.PhoneBatch.Kind;
import org.fallgate.gateway.sensor.network.PhoneBatch.Reading;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * One Sensor Logger recording: puts its batches in order and joins its sensors into samples. Owned
 * by the event loop.
 */
final class PhoneSession {
  /** Bounds what is kept while an earlier batch is missing. */
  private static final int MAX_HELD_READINGS = 20_000;

  private static final int MAX_HELD_BATCHES = 64;

  /** A gyroscope reading older than this says nothing about the present. */
  private static final long FRESH_NANOS = 500_000_000;

  private final String id;
  private final TreeMap<Long, List<Reading>> held = new TreeMap<>();
  private long next;
  private boolean android;
  private boolean hasGravity;
  private boolean hasAcceleration;
  private @Nullable Reading gravity;
  private @Nullable Reading gyroscope;
  private @Nullable Integer batteryPercent;

  PhoneSession(String id) {
    this.id = id;
  }

  String id() {
    return id;
  }

  /** Whether batches are held back for an earlier one. */
  boolean waiting() {
    return !held.isEmpty();
  }

  /** Whether any batch so far has held the phone's acceleration. */
  boolean hasAcceleration() {
    return hasAcceleration;
  }

  @Nullable Integer batteryPercent() {
    return batteryPercent;
  }

  /** Returns the samples that are now in order. */
  List<Sample> add(PhoneBatch batch) {
    android |= batch.has(Kind.TOTAL);
    hasGravity |= android || batch.has(Kind.GRAVITY);
    if (!hasGravity && batch.has(Kind.LINEAR)) {
      throw new BadMessageException(
          "Fallgate needs gravity: turn on the Gravity sensor and record again", true);
    }
    hasAcceleration |= android || batch.has(Kind.LINEAR);
    held.put(batch.number(), batch.readings());
    int readings = held.values().stream().mapToInt(List::size).sum();
    return release(held.size() > MAX_HELD_BATCHES || readings > MAX_HELD_READINGS);
  }

  /** Gives up on the batches that are missing. */
  List<Sample> flush() {
    return release(true);
  }

  private List<Sample> release(boolean all) {
    List<Sample> samples = new ArrayList<>();
    // A batch that comes after it was given up on is passed along, for detection to count.
    while (!held.isEmpty() && (all || held.firstKey() <= next)) {
      next = Math.max(next, held.firstKey() + 1);
      held.pollFirstEntry().getValue().forEach(reading -> apply(reading, samples));
    }
    return samples;
  }

  private void apply(Reading now, List<Sample> samples) {
    switch (now.kind()) {
      case GRAVITY -> gravity = now;
      case GYROSCOPE -> gyroscope = now;
      case TOTAL -> samples.add(sample(now, now.x(), now.y(), now.z()));
      case LINEAR -> {
        // Only Android sends the total. iOS reports the opposite sign on every axis.
        Reading g = gravity;
        if (!android && g != null) {
          samples.add(sample(now, -now.x() - g.x(), -now.y() - g.y(), -now.z() - g.z()));
        }
      }
      case BATTERY -> {
        if (now.x() >= 0 && now.x() <= 1) {
          batteryPercent = (int) Math.round(now.x() * 100);
        }
      }
    }
  }

  private Sample sample(Reading at, double x, double y, double z) {
    double t = at.epochNanos() / 1e9;
    double g = Sample.STANDARD_GRAVITY;
    Reading w = gyroscope;
    if (w == null || at.epochNanos() - w.epochNanos() > FRESH_NANOS) {
      return Sample.of(t, x / g, y / g, z / g);
    }
    return Sample.of(
        t,
        x / g,
        y / g,
        z / g,
        Math.toDegrees(w.x()),
        Math.toDegrees(w.y()),
        Math.toDegrees(w.z()));
  }
}
