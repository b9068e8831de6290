package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;

/** Joins two recordings into one that a single sensor could have made. */
final class Splice {
  private static final double SEAM_S = 0.3;

  private Splice() {}

  /**
   * The second follows at once, turned so that it starts in the posture in which the first ends.
   */
  static List<Sample> of(List<Sample> first, List<Sample> second) {
    double endT = first.get(first.size() - 1).t();
    double startT = second.get(0).t();
    Vector from = meanUp(second, startT, startT + SEAM_S);
    Vector to = meanUp(first, endT - SEAM_S, endT);
    // The one turn, in the Cayley form that afterTurning takes, which brings the two together.
    Vector turn = to.cross(from).times(Math.toDegrees(2) / (1 + 1e-9 + from.dot(to)));
    List<Sample> joined = new ArrayList<>(first);
    for (Sample s : second) {
      joined.add(
          DecomposedMotion.sample(
              endT + 0.01 + s.t() - startT,
              Vector.accelerationOf(s).afterTurning(turn, 1),
              Vector.rotationOf(s).afterTurning(turn, 1),
              s.hasGyro()));
    }
    return joined;
  }

  private static Vector meanUp(List<Sample> samples, double fromT, double toT) {
    return samples.stream()
        .filter(s -> s.t() >= fromT && s.t() <= toT)
        .map(Vector::accelerationOf)
        .reduce(Vector.ZERO, Vector::plus)
        .unit();
  }
}
