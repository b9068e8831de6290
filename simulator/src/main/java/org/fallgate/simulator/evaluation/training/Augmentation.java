package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.recording.dataset.Kind;

/** Plays a recording as another person, wearing another sensor in another place, might have. */
final class Augmentation {
  private static final double LONGEST_S = 22;
  private static final double[] RATES_HZ = {
    0, 0, 0, 0, 0, 128, 100, 100, 64, 52, 50, 50, 40, 25, 25, 25, 20
  };
  // With no noise at all, a sensor is taken to be stuck.
  private static final double QUIETEST_G = 0.001;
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
      double pace = random.nextDouble(0.85, 1.4);
      boolean reversed = random.nextDouble() < 0.2;
      List<Sample> samples = body.played(fromT, toT, reversed ? -pace : pace);
      if (random.nextDouble() < 0.15) {
        double hardestT = SampleFilters.hardest(samples).t();
        samples = SampleFilters.stilled(samples, hardestT + random.nextDouble(0.3, 1.5), 0.4);
      }
      return new TrainingExample(reversed ? "reversed" : "varied", kind, samples, Double.NaN);
    }
    double pace = random.nextDouble(kind == Kind.FALL ? 0.78 : 0.65, 1.12);
    double fromT = random.nextDouble() * Math.max(0, eventT - 3);
    List<Sample> samples = body.played(fromT, eventT + 7, pace);
    double newT = (eventT - fromT) / pace;
    if (kind == Kind.FALL && random.nextDouble() < 0.4) {
      samples =
          SampleFilters.smoothed(samples, newT - 0.15, newT + 0.6, random.nextDouble(0.01, 0.05));
    }
    if (kind == Kind.NEAR_FALL) {
      samples = standingAround(samples, newT);
    }
    return new TrainingExample("varied", kind, samples, newT - samples.get(0).t());
  }

  /** Some who fall then lie as still as a sensor on a table, so stillness must teach nothing. */
  TrainingExample perhapsUnconscious(TrainingExample fall) {
    if (fall.kind() != Kind.FALL || random.nextDouble() > 0.3) {
      return fall;
    }
    double fromT = fall.samples().get(0).t() + fall.eventT() + random.nextDouble(0.4, 1.3);
    return fall.with(SampleFilters.stilled(fall.samples(), fromT, 0.15));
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

  /** Moves the sensor about the trunk, fixes it less well, and swaps it for a lesser one. */
  TrainingExample worn(TrainingExample example, Placement placement) {
    List<Sample> samples = example.samples();
    if (random.nextDouble() < 0.5) {
      samples = moved(samples);
    }
    if (placement == Placement.CHEST && random.nextDouble() < 0.3) {
      samples = PendantMotion.of(samples, example.eventT(), random);
    } else if (random.nextDouble() < 0.35) {
      // A slack belt.
      Vector degreesPerG = Device.direction(random).times(random.nextDouble(2, 10));
      samples =
          SampleFilters.sprung(
              samples, random.nextDouble(4, 10), random.nextDouble(0.15, 0.4), degreesPerG);
    }
    if (random.nextDouble() < 0.1) {
      samples = trembling(samples);
    }
    return recorded(example.with(samples));
  }

  /** Hardens or softens the blows, and plays them through a lesser sensor at a random rotation. */
  TrainingExample recorded(TrainingExample example) {
    List<Sample> samples = example.samples();
    double rateHz = RATES_HZ[random.nextInt(RATES_HZ.length)];
    double feel = random.nextDouble();
    if (feel < 0.2) {
      samples = SampleFilters.sharpened(samples, random.nextDouble(1.2, 2));
    } else if (feel < 0.45) {
      samples = SampleFilters.smoothed(samples, random.nextDouble(0.005, 0.025));
    } else if (feel < 0.75 && rateHz > 0) {
      // A good sensor filters what its rate cannot carry.
      samples = SampleFilters.smoothed(samples, 0.7 / rateHz);
    }
    Device device =
        new Device(
            rateHz,
            RANGES_G[random.nextInt(RANGES_G.length)],
            sometimes(0.5, 100),
            sometimes(0.6, 0.1) + sometimes(0.03, 0.7),
            sometimes(0.6, 0.06),
            QUIETEST_G + sometimes(0.3, 0.015),
            sometimes(0.3, 0.1),
            true);
    return example.with(device.record(Device.turned(samples, random), random));
  }

  /** A tremor of 3 to 8 Hz, or the slower writhing of dyskinesia, as in Parkinson's disease. */
  private List<Sample> trembling(List<Sample> samples) {
    double lowHz = random.nextBoolean() ? random.nextDouble(3, 6) : random.nextDouble(0.7, 2);
    return SampleFilters.shaken(
        samples,
        new SmoothNoise(random.nextDouble(0.02, 0.05) * lowHz, lowHz, lowHz + 2, random),
        new SmoothNoise(random.nextDouble(5, 35), lowHz, lowHz + 2, random));
  }

  private double sometimes(double chance, double most) {
    return random.nextDouble() < chance ? random.nextDouble(most) : 0;
  }

  /** Every recorded stumble is in mid-walk, but a bump or a sway may start or end in standing. */
  private List<Sample> standingAround(List<Sample> samples, double eventT) {
    double fromT = random.nextBoolean() ? eventT - random.nextDouble(0.6, 1.3) : 0;
    double toT = eventT + (random.nextBoolean() ? random.nextDouble(0.3, 1.5) : LONGEST_S);
    List<Sample> posture = SampleFilters.smoothed(samples, 1.5);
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
    List<Sample> trunk = SampleFilters.smoothed(samples, 0.04);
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
}
