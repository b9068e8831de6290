package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.fallgate.gateway.signal.Sample;

/** A trunk that tips and moves up and down by exact amounts, at 100 Hz. */
final class MadeMotion {
  private final Random random = new Random(1);
  private final List<Sample> samples = new ArrayList<>();
  private double tiltDegrees;

  List<Sample> samples() {
    return samples;
  }

  double seconds() {
    return samples.size() / 100.0;
  }

  /** Tips at a steady rate, while the sensor reads {@code g} straight up. */
  MadeMotion move(double seconds, double tipDps, double g) {
    for (int i = 0; i < Math.round(seconds * 100); i++) {
      tiltDegrees += tipDps / 100;
      double tilt = Math.toRadians(tiltDegrees);
      double n = 0.004 * random.nextGaussian();
      samples.add(
          Sample.of(seconds(), n, g * Math.sin(tilt), g * Math.cos(tilt), tipDps + n, n, n));
    }
    return this;
  }

  MadeMotion still(double seconds) {
    return move(seconds, 0, 1);
  }

  /** One smooth movement from rest to rest. */
  MadeMotion rise(double metres, double degrees, double seconds) {
    for (double t = 0.005; t < seconds; t += 0.01) {
      double phase = 2 * Math.PI * t / seconds;
      double upMps2 = 2 * Math.PI * metres * Math.sin(phase) / (seconds * seconds);
      move(0.01, degrees / seconds * (1 - Math.cos(phase)), 1 + upMps2 / Sample.STANDARD_GRAVITY);
    }
    return this;
  }

  MadeMotion walk(double seconds, double stepsPerSecond) {
    for (double t = 0; t < seconds; t += 0.01) {
      double phase = 2 * Math.PI * stepsPerSecond * t;
      move(0.01, 15 * Math.cos(phase / 2), 1 + 0.15 * Math.sin(phase));
    }
    return this;
  }

  /** The legs give way: a drop of about 60 cm, and a landing that takes its speed away. */
  MadeMotion dropTo(double degrees) {
    move(0.45, degrees / 0.45, 0.4);
    for (double t = 0.005; t < 0.12; t += 0.01) {
      move(0.01, 0, 1 + 0.6 * 0.45 / 0.12 * Math.PI / 2 * Math.sin(Math.PI * t / 0.12));
    }
    return this;
  }

  /** Heaves a few centimetres up and leans, and comes back, again and again at no even pace. */
  MadeMotion shiftAbout(double seconds) {
    for (double endS = seconds() + seconds; seconds() < endS; ) {
      double metres = random.nextDouble(0.01, 0.08);
      double degrees = random.nextDouble(-15, 15);
      rise(metres, degrees, random.nextDouble(0.4, 1));
      rise(-metres, -degrees, random.nextDouble(0.3, 0.8));
      still(random.nextDouble(0, 0.8));
    }
    return this;
  }
}
