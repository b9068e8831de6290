package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.evaluation.Device;

/** Lets a sensor on the chest hang from a cord: it swings at each jolt, and now and then flips. */
final class PendantMotion {
  private PendantMotion() {}

  /** {@code eventT} is when a flip is likeliest; NaN for the hardest jolt. */
  static List<Sample> of(List<Sample> samples, double eventT, RandomGenerator random) {
    List<Sample> swinging =
        SampleFilters.sprung(
            samples,
            random.nextDouble(1.2, 3.5),
            random.nextDouble(0.15, 0.5),
            Device.direction(random).times(random.nextDouble(8, 30)));
    double jolt =
        Double.isNaN(eventT) ? SampleFilters.hardest(samples).t() : samples.get(0).t() + eventT;
    return random.nextDouble() < 0.6
        ? flipped(swinging, jolt + random.nextDouble(-0.3, 0.6), random)
        : swinging;
  }

  /** Up to half a turn about the cord, which the slope of the chest holds off the vertical. */
  private static List<Sample> flipped(List<Sample> samples, double fromT, RandomGenerator random) {
    Vector up = Vector.accelerationOf(samples.get(0)).unit();
    Vector cord = up.plus(Device.direction(random).times(random.nextDouble(0.1, 0.6))).unit();
    double seconds = random.nextDouble(0.25, 0.7);
    double degrees = random.nextBoolean() ? 180 : random.nextDouble(40, 180);
    Swivel pendant = new Swivel();
    List<Sample> flipped = new ArrayList<>(samples.size());
    for (Sample s : samples) {
      double phase = Math.max(0, Math.min(1, (s.t() - fromT) / seconds));
      double dps = degrees / seconds * (1 - Math.cos(2 * Math.PI * phase));
      flipped.add(pendant.read(s, cord.times(dps)));
    }
    return flipped;
  }
}
