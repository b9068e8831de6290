package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;

/**
 * Cuts the handling out of a recording in which nobody lies down, so that any large turn is that of
 * a sensor in a hand.
 */
final class RealHandling {
  private static final double TURN_DEGREES = 50;
  private static final double STIRRED_G = 0.12;
  private static final double SAME_HANDLING_S = 4;
  private static final double LONGEST_S = 14;

  /** From the first large turn to the last. */
  record Span(double fromT, double toT) {}

  private RealHandling() {}

  /** Daphnet's sensors were on a table before and after they were worn. */
  static boolean isIn(Trial trial) {
    return trial.dataset().equals("daphnet") || trial.activity().equals("handling");
  }

  static List<Span> spans(DecomposedMotion body) {
    List<Span> spans = new ArrayList<>();
    for (Motion motion : body.motions()) {
      if (motion.getPlainTiltEarlierDegrees() > TURN_DEGREES && motion.getActivityG() > STIRRED_G) {
        double t = motion.getT();
        boolean goesOn = !spans.isEmpty() && t - spans.get(spans.size() - 1).toT < SAME_HANDLING_S;
        spans.add(new Span(goesOn ? spans.remove(spans.size() - 1).fromT : t, t));
      }
    }
    return spans;
  }

  /** Its {@code eventT} is when the handling begins. Backwards, a putting on is a taking off. */
  static TrainingExample copy(DecomposedMotion body, Span span, RandomGenerator random) {
    boolean reversed = random.nextDouble() < 0.25;
    double toT = Math.min(body.seconds(), span.toT + (reversed ? random.nextDouble(1, 4) : 3.5));
    double beganT = Math.max(span.fromT - 1, toT - LONGEST_S);
    double fromT = Math.max(0, beganT - random.nextDouble(reversed ? 4 : 1, 6));
    double pace = random.nextDouble(0.85, 1.45);
    List<Sample> samples = body.played(fromT, toT, reversed ? -pace : pace);
    double eventT = Math.max(0, reversed ? toT - span.toT : beganT - fromT) / pace;
    if (!samples.get(0).hasGyro() && random.nextDouble() < 0.7) {
      samples = withGyroscope(samples, random);
    }
    return new TrainingExample("handled", Kind.DAILY, samples, eventT);
  }

  /** The rates that would carry gravity along as it was seen to go, and a hand's twisting. */
  private static List<Sample> withGyroscope(List<Sample> samples, RandomGenerator random) {
    List<Sample> calm = SampleFilters.smoothed(samples, random.nextDouble(0.12, 0.35));
    SmoothNoise twistDps = new SmoothNoise(random.nextDouble(30, 200), 0.3, 3, random);
    List<Sample> turned = new ArrayList<>(samples.size());
    double unrest = 0;
    for (int i = 0; i < samples.size(); i++) {
      Sample s = samples.get(i);
      Sample before = calm.get(Math.max(0, i - 1));
      Vector up = Vector.accelerationOf(calm.get(i)).unit();
      double seconds = Math.max(0.002, s.t() - before.t());
      double joltG = Vector.accelerationOf(s).minus(Vector.accelerationOf(calm.get(i))).length();
      unrest += (Math.min(1, joltG / 0.25) - unrest) * Math.min(1, seconds / 0.15);
      Vector tipDps =
          up.cross(Vector.accelerationOf(before).unit()).times(Math.toDegrees(1 / seconds));
      Vector rateDps = tipDps.plus(up.times(unrest * twistDps.at(s.t()).x()));
      turned.add(DecomposedMotion.sample(s.t(), Vector.accelerationOf(s), rateDps, true));
    }
    return turned;
  }
}
