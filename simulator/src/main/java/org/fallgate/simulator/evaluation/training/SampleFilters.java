package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.evaluation.Device;

/** Small changes to a recording, most of them to its feel. */
final class SampleFilters {
  private static final double SPRING_STEP_S = 0.004;

  private SampleFilters() {}

  static Sample hardest(List<Sample> samples) {
    return Collections.max(samples, Comparator.comparingDouble(Sample::magnitudeG));
  }

  /** Spreads blows out, as a tight strap or a filter in the sensor does, without delaying them. */
  static List<Sample> smoothed(List<Sample> samples, double seconds) {
    return smoothed(samples, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, seconds);
  }

  /** The same between two times, as a soft floor does. */
  static List<Sample> smoothed(List<Sample> samples, double fromT, double toT, double seconds) {
    List<Sample> smooth = new ArrayList<>(samples);
    int count = smooth.size();
    for (int step : new int[] {1, -1}) {
      for (int i = step > 0 ? 1 : count - 2; i >= 0 && i < count; i += step) {
        Sample last = smooth.get(i - step);
        Sample s = smooth.get(i);
        if (s.t() >= fromT && s.t() <= toT) {
          double apart = Math.abs(s.t() - last.t());
          smooth.set(i, between(last, s, apart / (apart + seconds / 2)));
        }
      }
    }
    return smooth;
  }

  /** Makes blows shorter and harder, as hard heels, stone stairs and a bare floor do. */
  static List<Sample> sharpened(List<Sample> samples, double gain) {
    List<Sample> smooth = smoothed(samples, 0.08);
    List<Sample> sharp = new ArrayList<>(samples.size());
    for (int i = 0; i < samples.size(); i++) {
      sharp.add(between(smooth.get(i), samples.get(i), gain));
    }
    return sharp;
  }

  /** Lets the sensor swing on a damped spring that each jolt sets going. */
  static List<Sample> sprung(
      List<Sample> samples, double hertz, double damping, Vector degreesPerG) {
    double stiffness = 2 * Math.PI * hertz;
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

  /** Adds a shake that never stops, as a tremor or a vehicle does. */
  static List<Sample> shaken(List<Sample> samples, SmoothNoise accelG, SmoothNoise rateDps) {
    Swivel sensor = new Swivel();
    List<Sample> shaken = new ArrayList<>(samples.size());
    for (Sample s : samples) {
      Vector accel = Vector.accelerationOf(s).plus(accelG.at(s.t()));
      Sample pushed = DecomposedMotion.sample(s.t(), accel, Vector.rotationOf(s), s.hasGyro());
      shaken.add(sensor.read(pushed, rateDps.at(s.t())));
    }
    return shaken;
  }

  /** Lets all movement die away from a time on, in the posture of that moment. */
  static List<Sample> stilled(List<Sample> samples, double fromT, double fadeSeconds) {
    Vector held = Vector.ZERO;
    for (Sample s : samples) {
      if (s.t() > fromT - 0.2 && s.t() < fromT + 0.6) {
        held = held.plus(Vector.accelerationOf(s));
      }
    }
    Sample rest = DecomposedMotion.sample(0, held.unit(), Vector.ZERO, true);
    return samples.stream()
        .map(s -> between(rest, s, Math.exp(-Math.max(0, s.t() - fromT) / fadeSeconds)))
        .toList();
  }

  /** Adds a blow from below that rings out, as on a mattress or at a hard step. */
  static List<Sample> struck(
      List<Sample> samples, double atT, double sizeG, RandomGenerator random) {
    // A harder blow is shorter, or it would take more speed away than the body had.
    double ringHz = random.nextDouble(2.5, 6) * Math.max(1, sizeG);
    double fade = random.nextDouble(2, 6);
    Vector slant = Device.direction(random).times(0.6);
    return pushed(
        samples,
        (t, up) -> {
          double phase = (t - atT) * ringHz * 2 * Math.PI;
          double ring = phase < 0 ? 0 : Math.exp((Math.PI / 2 - phase) / fade) * Math.sin(phase);
          return up.plus(slant).times(sizeG * ring);
        });
  }

  /** Adds one smooth gain of height, or a loss if it is negative. */
  static List<Sample> lifted(List<Sample> samples, double fromT, double seconds, double heightM) {
    double peakG = 2 * Math.PI * heightM / (seconds * seconds * Sample.STANDARD_GRAVITY);
    return pushed(
        samples,
        (t, up) -> {
          double phase = Math.max(0, Math.min(1, (t - fromT) / seconds));
          return up.times(peakG * Math.sin(2 * Math.PI * phase));
        });
  }

  /** {@code addedG} is given the time and which way is up. */
  private static List<Sample> pushed(
      List<Sample> samples, BiFunction<Double, Vector, Vector> addedG) {
    List<Sample> posture = smoothed(samples, 0.5);
    List<Sample> pushed = new ArrayList<>(samples.size());
    for (int i = 0; i < samples.size(); i++) {
      Sample s = samples.get(i);
      Vector added = addedG.apply(s.t(), Vector.accelerationOf(posture.get(i)).unit());
      pushed.add(
          DecomposedMotion.sample(
              s.t(), Vector.accelerationOf(s).plus(added), Vector.rotationOf(s), s.hasGyro()));
    }
    return pushed;
  }

  /** Backwards in time, which a real sensor could also have read. */
  static List<Sample> reversed(List<Sample> samples) {
    double endT = samples.get(samples.size() - 1).t();
    List<Sample> reversed = new ArrayList<>(samples.size());
    for (int i = samples.size() - 1; i >= 0; i--) {
      Sample s = samples.get(i);
      Vector rate = Vector.rotationOf(s).times(-1);
      reversed.add(
          DecomposedMotion.sample(endT - s.t(), Vector.accelerationOf(s), rate, s.hasGyro()));
    }
    return reversed;
  }

  /** A share of the way from one sample's readings to another's, at the time of the latter. */
  private static Sample between(Sample from, Sample to, double share) {
    Vector accel = Vector.accelerationOf(from).toward(Vector.accelerationOf(to), share);
    Vector rate = Vector.rotationOf(from).toward(Vector.rotationOf(to), share);
    return DecomposedMotion.sample(to.t(), accel, rate, to.hasGyro());
  }
}
