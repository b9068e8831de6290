package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Makes a near-fall from the beginning of a real fall. The recording slows to a halt and then runs
 * backwards, which brings the body upright again along its own path, with the force that such a
 * catch takes. The datasets hold only stumbles; this gives slips, sways and buckling knees too.
 */
final class SyntheticNearFall {
  private static final double AFTER_S = 3.6;

  private SyntheticNearFall() {}

  /** Empty when the fall has no brisk beginning, or too little was recorded before it. */
  static Optional<TrainingExample> of(
      DecomposedMotion body, double impactT, RandomGenerator random) {
    double turnT = turningPoint(body, impactT, random);
    double backPace = random.nextDouble(0.55, 1);
    if (!(turnT > AFTER_S * backPace)) {
      return Optional.empty();
    }
    double brakeSeconds = random.nextDouble(0.15, 0.35);
    double brakeT = turnT - brakeSeconds / 2;
    double step = body.stepSeconds();
    List<Sample> samples = new ArrayList<>();
    Steps steps = new Steps(brakeT, random);
    Vector speedMps = Vector.ZERO;
    double sourceT = 0;
    double pace = 1;
    for (double t = 0; sourceT >= 0 && t < turnT + AFTER_S + 1; t += step) {
      Sample source = body.sampleAt(sourceT);
      Vector up = body.upAt(sourceT);
      // The speed along the recorded path, which the change of pace has to take away.
      if (sourceT > turnT - 1) {
        Vector gained = Vector.accelerationOf(source).minus(up).times(Sample.STANDARD_GRAVITY);
        speedMps =
            speedMps
                .afterTurning(Vector.rotationOf(source), step * pace)
                .plus(gained.times(step * pace));
      }
      double change = t > brakeT && pace > -backPace ? -1 / brakeSeconds : 0;
      Vector extraG = speedMps.times(change / Sample.STANDARD_GRAVITY).plus(steps.at(t, up));
      samples.add(body.paced(source, pace, t, extraG));
      pace += change * step;
      sourceT += pace * step;
    }
    return Optional.of(
        new TrainingExample("caught", Kind.NEAR_FALL, samples, brakeT + brakeSeconds));
  }

  private static double turningPoint(
      DecomposedMotion body, double impactT, RandomGenerator random) {
    double tiltDegrees = random.nextDouble(12, 50);
    double descentMps = random.nextDouble(0.7, 1.7);
    for (double t = Math.max(0, impactT - 1.2); t < impactT - 0.1; t += 0.01) {
      Motion motion = body.motionAt(t);
      if (motion.getTiltRecentDegrees() > tiltDegrees || motion.getDescentMps() > descentMps) {
        boolean brisk = motion.getTiltRateDps() > 50 || motion.getHorizontalMps() > 0.6;
        return brisk && motion.getTiltUprightDegrees() < 55 ? t : Double.NaN;
      }
    }
    return Double.NaN;
  }

  /** The quick, hard steps of a recovery, each a damped ring. */
  private static final class Steps {
    private final double[] times;
    private final double[] sizesG;
    private final Vector[] slants;
    private final double ringHz;

    Steps(double fromT, RandomGenerator random) {
      int count = random.nextInt(0, 5);
      times = new double[count];
      sizesG = new double[count];
      slants = new Vector[count];
      ringHz = random.nextDouble(3, 12);
      double t = fromT + random.nextDouble(-0.1, 0.15);
      double sizeG = random.nextDouble(0.3, 2.6);
      for (int i = 0; i < count; i++) {
        times[i] = t;
        sizesG[i] = sizeG;
        slants[i] = Device.direction(random).times(0.8);
        t += random.nextDouble(0.2, 0.45);
        sizeG *= random.nextDouble(0.5, 1);
      }
    }

    Vector at(double t, Vector up) {
      Vector sum = Vector.ZERO;
      for (int i = 0; i < times.length; i++) {
        double phase = (t - times[i]) * ringHz * 2 * Math.PI;
        if (phase > 0 && phase < 20) {
          double ring = Math.exp(-phase / 4) * Math.sin(phase);
          sum = sum.plus(up.plus(slants[i]).times(sizesG[i] * ring));
        }
      }
      return sum;
    }
  }
}
