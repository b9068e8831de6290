package org.fallgate.simulator.evaluation.training;

import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Losses of height that are made good at once, as when a knee buckles or a foot slips. Without
 * them, the falls that end upright would teach that any hard dip is a fall.
 */
final class Dips {
  private Dips() {}

  /** A near-fall that also sinks and rises again. */
  static TrainingExample deepened(TrainingExample nearFall, RandomGenerator random) {
    double depthM = random.nextDouble(0.06, 0.28);
    // No faster than gravity allows.
    double sinkS = Math.sqrt(depthM) * random.nextDouble(0.9, 1.4);
    double lowestT = nearFall.samples().get(0).t() + nearFall.eventT() + random.nextDouble(0, 0.3);
    List<Sample> samples =
        SampleFilters.lifted(nearFall.samples(), lowestT - sinkS, sinkS, -depthM);
    samples = SampleFilters.struck(samples, lowestT - 0.15, random.nextDouble(0.2, 2.5), random);
    return nearFall.with(
        SampleFilters.lifted(samples, lowestT, random.nextDouble(0.45, 1), depthM));
  }

  /** A fall that ends upright, from which the body springs straight back. */
  static TrainingExample risen(TrainingExample uprightFall, RandomGenerator random) {
    double fromT = uprightFall.eventT() + random.nextDouble(0, 0.2);
    List<Sample> samples =
        SampleFilters.lifted(
            uprightFall.samples(),
            fromT,
            random.nextDouble(0.7, 1.1),
            random.nextDouble(0.3, 0.55));
    for (int step = random.nextInt(4); step > 0; step--) {
      double stepT = fromT + step * random.nextDouble(0.25, 0.45);
      samples = SampleFilters.struck(samples, stepT, random.nextDouble(0.3, 1.5), random);
    }
    return new TrainingExample("caught", Kind.NEAR_FALL, samples, uprightFall.eventT());
  }
}
