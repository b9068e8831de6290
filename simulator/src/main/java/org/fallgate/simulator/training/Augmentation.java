package org.fallgate.simulator.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.dataset.Kind;
import org.fallgate.simulator.evaluation.Device;

/** Plays a recording as another person, wearing another sensor in another place, might have. */
final class Augmentation {
  private static final double LONGEST_S = 22;
  private static final double SPRING_STEP_S = 0.004;
  private static final double[] RATES_HZ = {0, 0, 0, 0, 0, 128, 100, 100, 52, 50, 50, 40, 25};
  private static final double[] RANGES_G = {2, 4, 4, 6, 8, 8, 16, 16};

  private final RandomGenerator random;

  Augmentation(RandomGenerator random) {
    this.random = random;
  }

  /**
   * Falls go mostly slower, as older people's do. Daily activity goes mostly faster, which makes
   * lying down, sitting and bending into hard negatives; and sometimes backwards, which turns
   * getting up into dropping down on purpose.
   */
  TrainingExample paced(DecomposedMotion body, Kind kind, double eventT) {
    if (kind == Kind.DAILY) {
      double fromT = random.nextDouble() * Math.max(0.5, body.seconds() - LONGEST_S);
      double toT = Math.min(body.seconds(), fromT + LONGEST_S);
      double pace = random.nextDouble(0.85, 1.25);
      boolean reversed = random.nextDouble() < 0.2;
      List<Sample> samples = body.played(fromT, toT, reversed ? -pace : pace);
      return new TrainingExample(reversed ? "reversed" : "varied", kind, samples, Double.NaN);
    }
    double pace = random.nextDouble(kind == Kind.FALL ? 0.78 : 0.65, 1.12);
    double fromT = random.nextDouble() * Math.max(0, eventT - 3);
    List<Sample> samples = body.played(fromT, eventT + 7, pace);
    double newT = (eventT - fromT) / pace;
    if (kind == Kind.FALL && random.nextDouble() < 0.4) {
      samples = smoothed(samples, newT - 0.15, newT + 0.6, random.nextDouble(0.01, 0.05));
    }
    if (kind == Kind.NEAR_FALL) {
      samples = standingAround(samples, newT);
    }
    return new TrainingExample("varied", kind, samples, newT - samples.get(0).t());
  }

  /** Someone's getting up after a fall, played backwards: going down to the floor on purpose. */
  Optional<TrainingExample> goingDown(DecomposedMotion body, double impactT) {
    double fromT = impactT + 1.5;
    boolean gotUp =
        body.seconds() > fromT + 4
            && body.motionAt(fromT).getTiltUprightDegrees() > 55
            && body.motionAt(body.seconds()).getTiltUprightDegrees() < 25;
    if (!gotUp) {
      return Optional.empty();
    }
    List<Sample> samples = body.played(fromT, body.seconds(), -random.nextDouble(0.8, 1.1));
    return Optional.of(new TrainingExample("reversed", Kind.DAILY, samples, Double.NaN));
  }

  /** Moves the sensor about the trunk, and swaps it for a lesser one. */
  TrainingExample worn(TrainingExample example) {
    List<Sample> samples = example.samples();
    if (random.nextDouble() < 0.5) {
      samples = moved(samples);
    }
    if (random.nextDouble() < 0.35) {
      samples = loosened(samples);
    }
    // A tight strap, or a filter in the sensor.
    if (random.nextDouble() < 0.3) {
      samples = smoothed(samples, 0, Double.POSITIVE_INFINITY, random.nextDouble(0.005, 0.025));
    }
    Device device =
        new Device(
            RATES_HZ[random.nextInt(RATES_HZ.length)],
            RANGES_G[random.nextInt(RANGES_G.length)],
            sometimes(0.5, 100),
            sometimes(0.6, 0.1),
            sometimes(0.6, 0.06),
            sometimes(0.3, 0.015),
            sometimes(0.3, 0.1),
            true);
    return example.with(device.record(Device.turned(samples, random), random));
  }

  private double sometimes(double chance, double most) {
    return random.nextDouble() < chance ? random.nextDouble(most) : 0;
  }

  /** Every recorded stumble is in mid-walk, but a bump or a sway may start or end in standing. */
  private List<Sample> standingAround(List<Sample> samples, double eventT) {
    double fromT = random.nextBoolean() ? eventT - random.nextDouble(0.6, 1.3) : 0;
    double toT = eventT + (random.nextBoolean() ? random.nextDouble(0.3, 1.5) : LONGEST_S);
    List<Sample> posture = smoothed(samples, 0, Double.POSITIVE_INFINITY, 1.5);
    List<Sample> calmed = new ArrayList<>(samples.size());
    for (int i = 0; i < samples.size(); i++) {
      Sample s = samples.get(i);
      double outsideSeconds = Math.max(0, Math.max(fromT - s.t(), s.t() - toT));
      double kept = Math.max(0.04, Math.exp(-outsideSeconds / 0.3));
      Vector up = Vector.accelerationOf(posture.get(i)).unit();
      Vector accel = up.toward(Vector.accelerationOf(s), kept);
      calmed.add(
          DecomposedMotion.sample(s.t(), accel, Vector.rotationOf(s).times(kept), s.hasGyro()));
    }
    return calmed;
  }

  /** Adds the acceleration that a rigid trunk's rotation gives to another point on it. */
  private List<Sample> moved(List<Sample> samples) {
    Vector up = Vector.accelerationOf(samples.get(0)).unit();
    Vector armM =
        up.times(random.nextDouble(-0.05, 0.2))
            .plus(Device.direction(random).across(up).times(0.15));
    // The strap's own rattle is not the trunk's rotation.
    List<Sample> trunk = smoothed(samples, 0, Double.POSITIVE_INFINITY, 0.04);
    List<Sample> moved = new ArrayList<>(samples.size());
    for (int i = 0; i < samples.size(); i++) {
      Sample before = trunk.get(Math.max(0, i - 1));
      Sample after = trunk.get(Math.min(samples.size() - 1, i + 1));
      Vector rate = Vector.rotationOf(trunk.get(i)).times(Math.toRadians(1));
      Vector change =
          Vector.rotationOf(after)
              .minus(Vector.rotationOf(before))
              .times(Math.toRadians(1) / Math.max(0.002, after.t() - before.t()));
      Vector extra = change.cross(armM).plus(rate.cross(rate.cross(armM)));
      Sample s = samples.get(i);
      Vector accel = Vector.accelerationOf(s).plus(extra.times(1 / Sample.STANDARD_GRAVITY));
      moved.add(DecomposedMotion.sample(s.t(), accel, Vector.rotationOf(s), s.hasGyro()));
    }
    return moved;
  }

  /** Lets the sensor swing on a slack belt: a damped spring that each jolt sets going. */
  private List<Sample> loosened(List<Sample> samples) {
    double stiffness = 2 * Math.PI * random.nextDouble(4, 10);
    double damping = random.nextDouble(0.15, 0.4);
    Vector degreesPerG = Device.direction(random).times(random.nextDouble(2, 10));
    Vector mean = Vector.accelerationOf(samples.get(0));
    Vector degrees = Vector.ZERO;
    Vector swingDps = Vector.ZERO;
    List<Sample> loose = new ArrayList<>(samples.size());
    double t = samples.get(0).t();
    for (Sample s : samples) {
      Vector accel = Vector.accelerationOf(s);
      Vector jolt = accel.minus(mean);
      Vector target = degreesPerG.cross(jolt.times(1 / Math.max(1, jolt.length() / 2)));
      for (; t < s.t(); t += SPRING_STEP_S) {
        mean = mean.toward(accel, SPRING_STEP_S / 0.3);
        Vector pull = target.minus(degrees).times(stiffness).minus(swingDps.times(2 * damping));
        swingDps = swingDps.plus(pull.times(stiffness * SPRING_STEP_S));
        degrees = degrees.plus(swingDps.times(SPRING_STEP_S));
      }
      Vector rate = Vector.rotationOf(s).afterTurning(degrees, 1).plus(swingDps);
      loose.add(DecomposedMotion.sample(s.t(), accel.afterTurning(degrees, 1), rate, s.hasGyro()));
    }
    return loose;
  }

  /** Spreads blows out between two times, as a soft floor does, without delaying them. */
  private static List<Sample> smoothed(
      List<Sample> samples, double fromT, double toT, double seconds) {
    List<Sample> smooth = new ArrayList<>(samples);
    int count = smooth.size();
    for (int step : new int[] {1, -1}) {
      for (int i = step > 0 ? 1 : count - 2; i >= 0 && i < count; i += step) {
        Sample last = smooth.get(i - step);
        Sample s = smooth.get(i);
        if (s.t() >= fromT && s.t() <= toT) {
          double apart = Math.abs(s.t() - last.t());
          double share = apart / (apart + seconds / 2);
          Vector accel = Vector.accelerationOf(last).toward(Vector.accelerationOf(s), share);
          Vector rate = Vector.rotationOf(last).toward(Vector.rotationOf(s), share);
          smooth.set(i, DecomposedMotion.sample(s.t(), accel, rate, s.hasGyro()));
        }
      }
    }
    return smooth;
  }
}
