package org.fallgate.gateway.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.fallgate.rules.event.Motion;

/** A sensor moved by exact amounts, so that the right signals are known. */
final class Rig {
  private final double rateHz;
  private final Random noise = new Random(1);
  private final List<Sample> samples = new ArrayList<>();
  private double tiltDegrees;

  final List<Motion> motions = new ArrayList<>();
  final List<Fault> faults = new ArrayList<>();
  final Conditioner conditioner = new Conditioner(motions::add, faults::add);

  private final SampleScreen screen = new SampleScreen(conditioner::accept);
  private int played;

  Rig(double rateHz) {
    this.rateHz = rateHz;
  }

  Rig hold(double seconds) {
    return move(seconds, 0, 0, 0);
  }

  Rig tip(double degrees, double seconds) {
    return move(seconds, degrees / seconds, 0, 0);
  }

  Rig sink(double g, double seconds) {
    return move(seconds, 0, -g, 0);
  }

  Rig walk(double seconds) {
    return move(seconds, 0, 0, 0.25);
  }

  /** Rolls 20° to either side once a second, with a bump at one end. */
  Rig rock(double seconds) {
    for (int i = 0; i < seconds; i++) {
      move(0.25, 80, 0.08, 0).move(0.5, -80, -0.08, 0).move(0.25, 80, 0.08, 0);
    }
    return this;
  }

  /** Goes up by 60 cm while tipping. */
  Rig rise(double degrees) {
    return move(0.7, degrees / 1.4, 0.125, 0).move(0.7, degrees / 1.4, -0.125, 0);
  }

  Rig play() {
    return play(UnaryOperator.identity());
  }

  Rig play(UnaryOperator<Sample> sensor) {
    samples.stream().skip(played).map(sensor).forEach(screen::accept);
    played = samples.size();
    return this;
  }

  Motion at(double t) {
    return motions.stream().filter(motion -> motion.getT() >= t - 1e-9).findFirst().orElseThrow();
  }

  Motion last() {
    return motions.get(motions.size() - 1);
  }

  static UnaryOperator<Sample> gyro(UnaryOperator<Vector> change) {
    return s -> {
      Vector g = change.apply(Vector.rotationOf(s));
      return Sample.of(s.t(), s.ax(), s.ay(), s.az(), g.x(), g.y(), g.z());
    };
  }

  private Rig move(double seconds, double tipDps, double upG, double bounceG) {
    for (int i = 0; i < Math.round(seconds * rateHz); i++) {
      double t = samples.size() / rateHz;
      double swayDps = 80 * bounceG * Math.cos(2 * Math.PI * t);
      tiltDegrees += (tipDps + swayDps) / rateHz;
      double g = 1 + upG + bounceG * Math.sin(4 * Math.PI * t) + 0.002 * noise.nextGaussian();
      double angle = Math.toRadians(tiltDegrees);
      double rate = tipDps + swayDps + 0.001 * noise.nextGaussian();
      samples.add(Sample.of(t, 0, g * Math.sin(angle), g * Math.cos(angle), rate, 0, 0));
    }
    return this;
  }
}
