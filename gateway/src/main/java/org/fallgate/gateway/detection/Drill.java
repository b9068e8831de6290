package org.fallgate.gateway.detection;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.fallgate.gateway.sensor.Packet;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.sensor.SampleBudget;
import org.fallgate.rules.Preset;
import org.fallgate.rules.event.Motion;

/**
 * Plays a made-up fall to a throw-away wearer. A home's first real fall may come after months, and
 * must not be the first to load and run the code that decides and writes an alert.
 */
public final class Drill {
  private static final double TOPPLE_FROM_S = 1;
  private static final double TOPPLE_S = 0.7;
  private static final double BLOW_S = 0.05;
  private static final double RISE_FROM_S = 4.8;
  private static final double RISE_S = 1.2;
  private static final double STEPS_HZ = 2;
  private static final int ROUND_TICKS = 10 * Motion.RATE_HZ;
  private static final int TICKS_PER_STATUS = 25;

  /** The launcher has Java queue a method after 24 calls; the rest lets it work off that queue. */
  public static final int ROUNDS = 60;

  /** Leaves Java's compiler a core, and is under the 50 ms after which it drops an idle method. */
  private static final long ROUND_NANOS = 20_000_000;

  private Drill() {}

  /** Runs on the calling thread. The listener hears the alerts, and must send them nowhere. */
  public static void run(Detectors detectors, String profile, Consumer<Alert> listener) {
    LiveWearer wearer = wearer(detectors, profile, listener);
    try {
      play(wearer, 0, (int) (RISE_FROM_S * Motion.RATE_HZ));
    } finally {
      wearer.close();
    }
  }

  /**
   * Like {@link #run}, but the wearer gets up and falls again until the code is compiled as well as
   * loaded. It falls at least once, and starts no other fall once {@code limit} has passed.
   */
  public static void repeat(
      Detectors detectors, String profile, Duration limit, Consumer<Alert> listener) {
    LiveWearer wearer = wearer(detectors, profile, listener);
    try {
      rounds(limit, round -> play(wearer, round * ROUND_TICKS, (round + 1) * ROUND_TICKS));
    } finally {
      wearer.close();
    }
  }

  /** Plays round 0, and more at a steady pace, but starts none once {@code limit} has passed. */
  public static void rounds(Duration limit, IntConsumer work) {
    long start = System.nanoTime();
    work.accept(0);
    for (int round = 1; round < ROUNDS && round * ROUND_NANOS < limit.toNanos(); round++) {
      LockSupport.parkNanos(start + round * ROUND_NANOS - System.nanoTime());
      if (System.nanoTime() - start >= limit.toNanos()) {
        return;
      }
      work.accept(round);
    }
  }

  private static LiveWearer wearer(Detectors detectors, String profile, Consumer<Alert> listener) {
    // So that every stage is reached, whatever the models make of such crude motion.
    Map<String, Double> credulous = new HashMap<>();
    detectors.rules(profile).thresholds().values().stream()
        .filter(threshold -> threshold.unit().equals("probability"))
        .forEach(threshold -> credulous.put(threshold.name(), threshold.min()));
    return new LiveWearer(
        "drill",
        new WearerSetup(profile, Preset.BALANCED, Placement.WAIST, credulous),
        detectors,
        new LiveWearer.Shared(
            Runnable::run,
            listener,
            new Latencies(new SimpleMeterRegistry()),
            new SampleBudget(),
            WearerMemories.NONE),
        toldByRealWearers -> {});
  }

  private static void play(LiveWearer wearer, int fromTick, int toTick) {
    for (int tick = fromTick; tick < toTick; tick++) {
      wearer.offer(Packet.decoded(List.of(sample(tick)), System.nanoTime()));
      if (tick % TICKS_PER_STATUS == 0) {
        wearer.tick(LocalDate.EPOCH.atTime(LocalTime.NOON));
      }
    }
    wearer.clip((double) fromTick / Motion.RATE_HZ, (double) toTick / Motion.RATE_HZ);
  }

  /** Stands, topples through a right angle, hits the floor, lies there, rises and walks. */
  private static Sample sample(int tick) {
    double s = (double) (tick % ROUND_TICKS) / Motion.RATE_HZ;
    double toppled = Math.max(0, (s - TOPPLE_FROM_S) / TOPPLE_S);
    double risen = (s - RISE_FROM_S) / RISE_S;
    if (toppled < 1) {
      return sample(tick, 90 * toppled * toppled, 180 * toppled / TOPPLE_S, 1 - 0.8 * toppled);
    } else if (risen < 0) {
      return sample(tick, 90, 0, toppled < 1 + BLOW_S / TOPPLE_S ? 5 : 1);
    } else if (risen < 1) {
      return sample(tick, 90 * (1 - risen), -90 / RISE_S, 1);
    }
    return sample(tick, 0, 0, 1 + 0.25 * Math.sin(2 * Math.PI * STEPS_HZ * s));
  }

  private static Sample sample(int tick, double tiltDegrees, double tiltRateDps, double g) {
    double t = (double) tick / Motion.RATE_HZ;
    double tilt = Math.toRadians(tiltDegrees);
    double noise = 0.003 * Math.sin(tick);
    return Sample.of(t, g * Math.sin(tilt), noise, g * Math.cos(tilt), noise, -tiltRateDps, 0);
  }
}
