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
 * Makes a fall that ends sitting or kneeling from one that ended lying. The drop and the blow are
 * the recording's own, and most of the tipping is taken out. Few people and one kind of sensor were
 * recorded falling so, and a model would learn those in place of the drop.
 */
final class UprightFall {
  // A gentler drop that ends upright cannot be told from sitting down hard.
  private static final double SLOWEST_DESCENT_MPS = 1.6;
  private static final double SOFTEST_BLOW_G = 2.5;
  private static final double LYING_QUIETLY_G = 0.08;
  private static final double AFTER_S = 6;
  // How quickly the posture is drawn back to upright, as a share a second.
  private static final double RIGHTING = 1.2;

  private UprightFall() {}

  /** Empty unless the fall was hard, from standing, and not followed by getting up. */
  static Optional<TrainingExample> of(
      DecomposedMotion body, double impactT, RandomGenerator random) {
    if (!isHard(body, impactT) || body.motionAt(impactT + 3).getActivityG() > LYING_QUIETLY_G) {
      return Optional.empty();
    }
    double keptTip = random.nextDouble(0.05, 0.55);
    double keptPush = random.nextDouble(0.35, 1);
    double righting = random.nextBoolean() ? RIGHTING * random.nextDouble() : 0;
    double fromT = random.nextDouble() * Math.max(0, impactT - 3);
    Vector upright = body.upAt(Math.max(0, impactT - 1.5));
    Swivel trunk = new Swivel();
    List<Sample> samples = new ArrayList<>();
    for (Sample s : body.played(fromT, impactT + AFTER_S, 1)) {
      double t = s.t() + fromT;
      double under = Math.max(0, Math.min(1, (t - impactT + 1.5) / 0.4));
      Vector up = body.upAt(t);
      Vector accel = Vector.accelerationOf(s);
      // Once down, up is known too poorly to say what is sideways.
      double push = t < impactT + 0.3 ? under * (1 - keptPush) : 0;
      Vector lessPushed = accel.minus(accel.across(up).times(push));
      Vector rate = Vector.rotationOf(s);
      Vector untipDps = trunk.seen(rate.across(up)).times(under * (keptTip - 1));
      Vector rightDps = upright.cross(trunk.seen(up)).times(Math.toDegrees(under * righting));
      Sample carrier = DecomposedMotion.sample(s.t(), lessPushed, rate, true);
      samples.add(trunk.read(carrier, untipDps.plus(rightDps)));
    }
    return Optional.of(new TrainingExample("upright", Kind.FALL, samples, impactT - fromT));
  }

  private static boolean isHard(DecomposedMotion body, double impactT) {
    double descentMps = 0;
    double blowG = 0;
    for (double t = Math.max(0, impactT - 0.4); t < impactT + 0.1; t += 0.01) {
      Motion motion = body.motionAt(t);
      descentMps = Math.max(descentMps, motion.getDescentMps());
      blowG = Math.max(blowG, motion.getMagnitudeG());
    }
    return impactT > 1.5
        && descentMps > SLOWEST_DESCENT_MPS
        && blowG > SOFTEST_BLOW_G
        && body.motionAt(impactT - 1.5).getTiltUprightDegrees() < 35;
  }
}
