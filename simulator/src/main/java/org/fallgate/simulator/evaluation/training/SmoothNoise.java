package org.fallgate.simulator.evaluation.training;

import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.evaluation.Device;

/** A random vector that wanders about zero, as a hand, a tremor or a sway does. */
final class SmoothNoise {
  private static final int WAVES = 6;

  private final Vector[] directions = new Vector[WAVES];
  private final double[] hertz = new double[WAVES];
  private final double[] phases = new double[WAVES];

  /** Its root mean square length is {@code size}. */
  SmoothNoise(double size, double lowHz, double highHz, RandomGenerator random) {
    for (int i = 0; i < WAVES; i++) {
      directions[i] = Device.direction(random).times(size * Math.sqrt(2.0 / WAVES));
      hertz[i] = random.nextDouble(lowHz, highHz);
      phases[i] = random.nextDouble();
    }
  }

  Vector at(double t) {
    Vector sum = Vector.ZERO;
    for (int i = 0; i < WAVES; i++) {
      sum = sum.plus(directions[i].times(Math.sin(2 * Math.PI * (hertz[i] * t + phases[i]))));
    }
    return sum;
  }
}
