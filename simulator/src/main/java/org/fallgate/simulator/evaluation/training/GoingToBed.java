package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Makes the way in which people throw themselves onto a bed: they sit, stay upright for a moment,
 * and drop back with a blow. What tells it from a fall is that the hips lose no more height.
 */
final class GoingToBed {
  private static final double SAT_DOWN_M = -0.17;
  private static final double AFTER_S = 5;

  private GoingToBed() {}

  /** When someone has just sat down, and stays seated; empty if nobody does. */
  static Optional<Double> seatT(DecomposedMotion body) {
    return body.motions().stream()
        .filter(it -> it.getRiseM() < SAT_DOWN_M && it.getTiltUprightDegrees() < 45)
        .filter(it -> it.getActivityG() < 0.1 && it.getT() + 1.5 < body.seconds())
        .map(it -> it.getT() - 0.3)
        .findFirst();
  }

  /** A real sitting down, up to a moment after it. */
  static List<Sample> sitting(DecomposedMotion body, double seatT, RandomGenerator random) {
    double toT = seatT + random.nextDouble(0, 1.5);
    return body.played(
        Math.max(0, seatT - random.nextDouble(3, 6)), toT, random.nextDouble(0.9, 1.4));
  }

  /**
   * A real fall after a sitting down. With {@code keptDrop} near 0 its tipping and its blow stay,
   * and the loss of height is taken out.
   */
  static TrainingExample after(
      List<Sample> sitting,
      DecomposedMotion fall,
      double impactT,
      double keptDrop,
      RandomGenerator random) {
    boolean fell = keptDrop >= 1;
    double fromT = Math.max(0, impactT - (fell ? 1.8 : random.nextDouble(1, 1.5)));
    List<Sample> own = new ArrayList<>();
    for (Sample s : fall.played(fromT, impactT + AFTER_S, 1)) {
      Vector ownG = Vector.accelerationOf(s).minus(fall.upAt(s.t() + fromT));
      own.add(DecomposedMotion.sample(s.t(), ownG, Vector.rotationOf(s), true));
    }
    List<Sample> path = SampleFilters.smoothed(own, random.nextDouble(0.08, 0.25));
    double blowShare = fell ? 1 : random.nextDouble(0.4, 1);
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < own.size(); i++) {
      Sample s = own.get(i);
      double t = s.t() + fromT;
      // Someone who sits takes no steps.
      double joltShare = fell || t > impactT - 0.15 ? blowShare : 0.3;
      Vector pathG = Vector.accelerationOf(path.get(i));
      Vector joltG = Vector.accelerationOf(s).minus(pathG).times(joltShare);
      Vector accelG = fall.upAt(t).plus(pathG.times(keptDrop)).plus(joltG);
      samples.add(DecomposedMotion.sample(s.t(), accelG, Vector.rotationOf(s), true));
    }
    double joinedT = sitting.get(sitting.size() - 1).t() - sitting.get(0).t() + impactT - fromT;
    return fell
        ? new TrainingExample("seated", Kind.FALL, Splice.of(sitting, samples), joinedT)
        : new TrainingExample("bed", Kind.DAILY, Splice.of(sitting, samples), Double.NaN);
  }

  /** When someone who was upright comes to lie; empty if nobody does. */
  static Optional<Double> lyingT(DecomposedMotion body) {
    return body.motions().stream()
        .filter(it -> it.getTiltUprightDegrees() > 60 && it.getTiltEarlierDegrees() > 40)
        .filter(it -> body.motionAt(it.getT() + 2).getTiltUprightDegrees() > 60)
        .filter(it -> body.motionAt(it.getT() + 0.2).getTiltRateDps() < it.getTiltRateDps())
        .map(Motion::getT)
        .findFirst();
  }

  /** A real lying down, made quicker and ended with a blow. */
  static TrainingExample thrown(DecomposedMotion body, double lyingT, RandomGenerator random) {
    double pace = random.nextDouble(1, 1.8);
    double fromT = Math.max(0, lyingT - random.nextDouble(4, 10));
    List<Sample> samples = body.played(fromT, lyingT + AFTER_S * pace, pace);
    double blowT = (lyingT - fromT) / pace + random.nextDouble(0, 0.3);
    samples = SampleFilters.struck(samples, blowT, random.nextDouble(0.6, 4), random);
    return new TrainingExample("bed", Kind.DAILY, samples, Double.NaN);
  }
}
