package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * A stiff body that tips over its feet with no step and no struggle, as in a faint. People who fall
 * on purpose always break their fall, so no recording is so fast and so clean.
 */
final class SyntheticTopple {
  private static final double STEP_S = 0.005;
  private static final double G = Sample.STANDARD_GRAVITY;

  private SyntheticTopple() {}

  static TrainingExample make(RandomGenerator random) {
    double pendulumM = random.nextDouble(0.5, 1.4);
    double sensorM = pendulumM * random.nextDouble(0.5, 1);
    double floor = Math.toRadians(random.nextDouble(75, 95));
    SmoothNoise sway = new SmoothNoise(random.nextDouble(0, 0.02), 0.3, 3, random);
    List<Sample> samples = new ArrayList<>();
    double t = 0;
    for (double standS = random.nextDouble(2, 5); t < standS; t += STEP_S) {
      samples.add(sample(t, 0, 0, sway.at(t)));
    }
    double tilt = 0;
    double rate = 0;
    double nudge = random.nextDouble(0.05, 0.5);
    double inwardShare = random.nextDouble();
    for (; tilt < floor; t += STEP_S) {
      double gain = G / pendulumM * (Math.sin(tilt) + nudge * Math.cos(tilt));
      rate += gain * STEP_S;
      tilt += rate * STEP_S;
      // Feet cannot pull on the floor, so they slide before the spine is stretched.
      double inwardG = Math.min(inwardShare * rate * rate * sensorM / G, Math.cos(tilt));
      samples.add(sample(t, tilt, rate, new Vector(gain * sensorM / G, 0, -inwardG)));
    }
    double impactT = t;
    double ringRadS = 2 * Math.PI * random.nextDouble(3, 10);
    double damping = random.nextDouble(0.3, 0.8);
    for (; t < impactT + 5; t += STEP_S) {
      double gain = -ringRadS * (ringRadS * (tilt - floor) + 2 * damping * rate);
      // The floor gives a little before it pushes back in full.
      gain *= Math.min(1, (t - impactT) / 0.03);
      rate += gain * STEP_S;
      tilt += rate * STEP_S;
      samples.add(sample(t, tilt, rate, new Vector(gain * sensorM / G, 0, 0)));
    }
    return new TrainingExample("toppled", Kind.FALL, samples, impactT + 0.03);
  }

  /** The sensor's z runs up the spine, and its x points the way of the fall. */
  private static Sample sample(double t, double tilt, double rate, Vector ownG) {
    Vector up = new Vector(-Math.sin(tilt), 0, Math.cos(tilt));
    return DecomposedMotion.sample(t, up.plus(ownG), new Vector(0, Math.toDegrees(rate), 0), true);
  }
}
