package org.fallgate.simulator.evaluation.training;

import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;

/**
 * Turns a sensor against whatever carries it, sample by sample. The path through the room stays the
 * same, and the gyroscope shows the added turn, so the two sensors still agree.
 */
final class Swivel {
  // The carrier's axes, as the sensor sees them.
  private Vector x = new Vector(1, 0, 0);
  private Vector y = new Vector(0, 1, 0);
  private Vector z = new Vector(0, 0, 1);
  private double lastT = Double.NaN;

  /** A vector in the carrier's axes, in the sensor's. */
  Vector seen(Vector v) {
    return x.times(v.x()).plus(y.times(v.y())).plus(z.times(v.z()));
  }

  /** What the sensor reads while it turns at {@code addedDps}, which is in its own axes. */
  Sample read(Sample carrier, Vector addedDps) {
    double seconds = Double.isNaN(lastT) ? 0 : carrier.t() - lastT;
    lastT = carrier.t();
    x = x.afterTurning(addedDps, seconds);
    y = y.afterTurning(addedDps, seconds);
    z = z.afterTurning(addedDps, seconds);
    Vector rateDps = seen(Vector.rotationOf(carrier)).plus(addedDps);
    return DecomposedMotion.sample(
        carrier.t(), seen(Vector.accelerationOf(carrier)), rateDps, carrier.hasGyro());
  }
}
