package org.fallgate.simulator.training;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.dataset.Kind;
import org.fallgate.simulator.evaluation.Device;

/**
 * Synthetic motion of a sensor that is not on a body: turned in a hand, put down, knocked or
 * dropped. No dataset has any, and to a model that has never seen it, it looks like a fall.
 */
final class OffBodyMotion {
  private static final double STEP_S = 0.005;

  private final RandomGenerator random;
  private final List<Sample> samples = new ArrayList<>();
  private Vector up;

  private OffBodyMotion(RandomGenerator random) {
    this.random = random;
    up = Device.direction(random);
  }

  static TrainingExample make(RandomGenerator random) {
    OffBodyMotion sensor = new OffBodyMotion(random);
    sensor.hold(random.nextDouble(1.5, 3), random.nextDouble(0, 0.03));
    for (int moves = random.nextInt(1, 4); moves > 0; moves--) {
      sensor.carry(random.nextDouble(-0.1, 0.2));
    }
    if (random.nextBoolean()) {
      sensor.drop(random.nextDouble(0.15, 1.3));
    } else {
      sensor.carry(random.nextDouble(-0.45, 0));
      sensor.knock(random.nextDouble(0.05, 0.3));
    }
    sensor.hold(4, 0);
    return new TrainingExample("handled", Kind.DAILY, sensor.samples, Double.NaN);
  }

  private void hold(double seconds, double tremorG) {
    Vector tremor = Vector.ZERO;
    for (double t = 0; t < seconds; t += STEP_S) {
      tremor = tremor.toward(Device.direction(random).times(6 * tremorG), 0.05);
      add(up.plus(tremor), up.cross(tremor).times(300));
    }
  }

  /** One reach of the hand, which starts and ends at rest. */
  private void carry(double riseM) {
    double seconds = random.nextDouble(0.7, 1.6);
    Vector turnDegrees = Device.direction(random).times(random.nextDouble(20, 170));
    Vector reachM = Device.direction(random).across(up).times(random.nextDouble(0, 0.4));
    for (double t = 0; t < seconds; t += STEP_S) {
      double phase = 2 * Math.PI * t / seconds;
      Vector rateDps = turnDegrees.times((1 - Math.cos(phase)) / seconds);
      double push = 2 * Math.PI * Math.sin(phase) / (seconds * seconds * Sample.STANDARD_GRAVITY);
      reachM = reachM.afterTurning(rateDps, STEP_S);
      add(up.plus(reachM.plus(up.times(riseM)).times(push)), rateDps);
    }
  }

  /** Free flight and bounces. Unlike a falling body, a dropped thing is quite weightless. */
  private void drop(double heightM) {
    double speedMps = Math.sqrt(2 * Sample.STANDARD_GRAVITY * heightM);
    double flightSeconds = speedMps / Sample.STANDARD_GRAVITY;
    double bounce = random.nextDouble(0.05, 0.5);
    double spinDps = random.nextDouble(0, 500);
    while (speedMps > 0.15) {
      Vector rateDps = Device.direction(random).times(spinDps);
      Vector flungG = Device.direction(random).times(random.nextDouble(0, 0.12));
      for (double t = 0; t < flightSeconds; t += STEP_S) {
        add(flungG, rateDps);
      }
      knock(speedMps * (1 + bounce));
      speedMps *= bounce;
      flightSeconds = 2 * speedMps / Sample.STANDARD_GRAVITY;
      spinDps = random.nextDouble(100, 900) * Math.min(1, speedMps);
    }
  }

  private void knock(double speedChangeMps) {
    int steps = random.nextInt(1, 10);
    double meanG = speedChangeMps / (steps * STEP_S * Sample.STANDARD_GRAVITY);
    for (int i = 0; i < steps; i++) {
      Vector blow = up.plus(Device.direction(random).times(0.4)).times(Math.min(meanG, 16));
      add(up.plus(blow), Device.direction(random).times(150 * Math.min(speedChangeMps, 2)));
    }
  }

  private void add(Vector accelG, Vector rateDps) {
    up = up.afterTurning(rateDps, STEP_S);
    Vector noise = Device.direction(random);
    samples.add(
        DecomposedMotion.sample(
            samples.size() * STEP_S,
            accelG.plus(noise.times(0.003)),
            rateDps.plus(noise.times(0.2)),
            true));
  }
}
