package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fallgate.gateway.signal.Conditioner;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleScreen;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.event.Motion;

/**
 * A recording taken apart into gravity and the body's own movement, so that it can be played at
 * another pace and still obey physics: accelerations go with the square of the pace, gravity stays.
 */
final class DecomposedMotion {
  private final List<Sample> samples;
  private final List<Motion> motions;
  private final Vector biasDps;
  private final double stepSeconds;

  DecomposedMotion(List<Sample> samples) {
    this.samples = samples;
    motions = condition(samples);
    biasDps = new Vector(median(Sample::gx), median(Sample::gy), median(Sample::gz));
    stepSeconds = seconds() / Math.max(1, samples.size() - 1);
  }

  /** The gateway's own signals for a recording. */
  static List<Motion> condition(List<Sample> samples) {
    List<Motion> motions = new ArrayList<>();
    SampleScreen screen = new SampleScreen(new Conditioner(motions::add, fault -> {})::accept);
    samples.forEach(screen::accept);
    return motions;
  }

  List<Sample> samples() {
    return samples;
  }

  List<Motion> motions() {
    return motions;
  }

  double seconds() {
    return samples.get(samples.size() - 1).t();
  }

  double stepSeconds() {
    return stepSeconds;
  }

  Motion motionAt(double t) {
    return motions.get(
        (int) Math.max(0, Math.min(motions.size() - 1, Math.round(t * Motion.RATE_HZ) - 1)));
  }

  Vector upAt(double t) {
    Motion motion = motionAt(t);
    return new Vector(motion.getUpX(), motion.getUpY(), motion.getUpZ());
  }

  /** The recorded sample at or just before a time. */
  Sample sampleAt(double t) {
    int low = 0;
    int high = samples.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (samples.get(middle).t() <= t) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return samples.get(low);
  }

  /**
   * A recorded sample as it would read at another pace, which is negative for backwards.
   *
   * @param extraG acceleration to add, in the sensor's axes
   */
  Sample paced(Sample sample, double pace, double newT, Vector extraG) {
    Vector up = upAt(sample.t());
    Vector accel = up.toward(Vector.accelerationOf(sample), pace * pace).plus(extraG);
    Vector rate = Vector.rotationOf(sample).minus(biasDps).times(pace);
    return sample(newT, accel, rate, sample.hasGyro());
  }

  /**
   * The part between two times at a steady pace; backwards from {@code toT} if that is negative.
   */
  List<Sample> played(double fromT, double toT, double pace) {
    List<Sample> played = new ArrayList<>();
    double startT = pace > 0 ? fromT : toT;
    for (int i = 0; i < samples.size(); i++) {
      Sample sample = samples.get(pace > 0 ? i : samples.size() - 1 - i);
      if (sample.t() >= fromT && sample.t() <= toT) {
        played.add(paced(sample, pace, (sample.t() - startT) / pace, Vector.ZERO));
      }
    }
    return played;
  }

  private double median(ToDoubleFunction<Sample> axis) {
    return samples.stream().mapToDouble(axis).sorted().toArray()[samples.size() / 2];
  }

  static Sample sample(double t, Vector accelG, Vector rateDps, boolean hasGyro) {
    return new Sample(
        t, accelG.x(), accelG.y(), accelG.z(), rateDps.x(), rateDps.y(), rateDps.z(), hasGyro);
  }
}
