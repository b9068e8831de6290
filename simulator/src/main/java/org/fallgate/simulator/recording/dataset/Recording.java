package org.fallgate.simulator.recording.dataset;

import java.util.List;
import java.util.function.IntPredicate;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one trial, with times from 0.
 *
 * @param impactT on a fall, when it hit: the dataset's own frame if it has one, else computed as
 *     the largest acceleration
 * @param labels SisFall's label for each sample (0 background, 1 alert, 2 fall); else empty
 */
public record Recording(List<Sample> samples, @Nullable Double impactT, List<Integer> labels) {

  /** A recording whose impact, if it is a fall, is the largest acceleration anywhere in it. */
  public static Recording of(List<Sample> samples, Kind kind) {
    return new Recording(samples, kind == Kind.FALL ? peakT(samples, i -> true) : null, List.of());
  }

  /** The time of the largest acceleration among the allowed indexes; null if there is none. */
  static @Nullable Double peakT(List<Sample> samples, IntPredicate allowed) {
    Sample peak = null;
    double peakG = -1;
    for (int i = 0; i < samples.size(); i++) {
      if (allowed.test(i)) {
        double g = samples.get(i).magnitudeG();
        if (g > peakG && Double.isFinite(g)) {
          peakG = g;
          peak = samples.get(i);
        }
      }
    }
    return peak == null ? null : peak.t();
  }
}
