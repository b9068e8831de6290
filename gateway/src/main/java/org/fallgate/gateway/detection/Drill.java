package org.fallgate.gateway.detection;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fallgate.gateway.sensor.Packet;
import org.fallgate.gateway.sensor.Sample;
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
  private static final double WHOLE_S = 4.8;

  private Drill() {}

  /** Runs on the calling thread. The listener hears the alerts, and must send them nowhere. */
  public static void run(Detectors detectors, String profile, Consumer<Alert> listener) {
    // So that every stage is reached, whatever the models make of such crude motion.
    Map<String, Double> credulous = new HashMap<>();
    detectors.rules(profile).thresholds().values().stream()
        .filter(threshold -> threshold.unit().equals("probability"))
        .forEach(threshold -> credulous.put(threshold.name(), threshold.min()));
    LiveWearer wearer =
        new LiveWearer(
            "drill",
            new WearerSetup(profile, Preset.BALANCED, Placement.WAIST, credulous),
            detectors,
            Runnable::run,
            listener,
            toldByRealWearers -> {},
            new Latencies(new SimpleMeterRegistry()));
    try {
      for (int tick = 0; tick < WHOLE_S * Motion.RATE_HZ; tick++) {
        wearer.offer(Packet.decoded(List.of(sample(tick)), System.nanoTime()));
      }
      wearer.clip(0, WHOLE_S);
    } finally {
      wearer.close();
    }
  }

  /** Stands, topples through a right angle, hits the floor and lies there. */
  private static Sample sample(int tick) {
    double t = (double) tick / Motion.RATE_HZ;
    double progress = Math.max(0, (t - TOPPLE_FROM_S) / TOPPLE_S);
    boolean down = progress >= 1;
    double radians = Math.PI / 2 * Math.min(1, progress * progress);
    double g = !down ? 1 - 0.8 * progress : progress < 1 + BLOW_S / TOPPLE_S ? 5 : 1;
    double rateDps = down ? 0 : -180 * progress / TOPPLE_S;
    double noise = 0.003 * Math.sin(tick);
    return Sample.of(t, g * Math.sin(radians), noise, g * Math.cos(radians), noise, rateDps, 0);
  }
}
