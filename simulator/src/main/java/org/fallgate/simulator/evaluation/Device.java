package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;

/**
 * A lesser sensor, through which a recording can be played.
 *
 * @param rateHz zero, or more than the recording's own, keeps the recording's samples
 * @param rangeG where each axis clips
 * @param biasDps the size of a constant gyroscope bias, in a random direction
 * @param offsetG the size of a constant accelerometer offset, in a random direction
 * @param scaleError the most by which each axis of either sensor is scaled wrongly, as a share
 * @param lossShare the share of samples lost, in packets of one to five
 */
public record Device(
    double rateHz,
    double rangeG,
    double biasDps,
    double offsetG,
    double scaleError,
    double noiseG,
    double lossShare,
    boolean hasGyro) {

  /** 50 Hz, ±4 g, 60 °/s of bias, 0.05 g of offset, and 5% lost. */
  public static final Device CHEAP = new Device(50, 4, 60, 0.05, 0, 0, 0.05, true);

  public static final Device NO_GYRO = new Device(0, 1000, 0, 0, 0, 0, 0, false);

  private static final double NOISE_DPS_PER_G = 60;

  /** The same motion with the sensor mounted at a uniformly random rotation. */
  public static List<Sample> turned(List<Sample> samples, RandomGenerator random) {
    Vector x = direction(random);
    Vector y = direction(random).across(x).unit();
    Vector z = x.cross(y);
    List<Sample> turned = new ArrayList<>(samples.size());
    for (Sample s : samples) {
      Vector a = Vector.accelerationOf(s);
      Vector g = Vector.rotationOf(s);
      turned.add(
          new Sample(
              s.t(), x.dot(a), y.dot(a), z.dot(a), x.dot(g), y.dot(g), z.dot(g), s.hasGyro()));
    }
    return turned;
  }

  /** A uniformly random unit vector. */
  public static Vector direction(RandomGenerator random) {
    return gaussian(random).unit();
  }

  /** What this device would have sent of a recording, on the same clock. */
  public List<Sample> record(List<Sample> samples, RandomGenerator random) {
    Vector bias = direction(random).times(biasDps);
    Vector offset = direction(random).times(offsetG);
    Vector accelScale = scales(random);
    Vector gyroScale = scales(random);
    int packetSize = random.nextInt(1, 6);
    List<Sample> sent = new ArrayList<>();
    boolean lost = false;
    int index = 0;
    for (Sample sample : thinned(samples)) {
      // The first packet always arrives, so that times still count from the same sample.
      if (index++ % packetSize == 0) {
        lost = index > 1 && random.nextDouble() < lossShare;
      }
      if (lost) {
        continue;
      }
      Vector a = scaled(Vector.accelerationOf(sample), accelScale).plus(offset);
      Vector g = scaled(Vector.rotationOf(sample), gyroScale).plus(bias);
      if (noiseG > 0) {
        a = a.plus(gaussian(random).times(noiseG));
        g = g.plus(gaussian(random).times(noiseG * NOISE_DPS_PER_G));
      }
      double t = sample.t();
      sent.add(
          hasGyro && sample.hasGyro()
              ? Sample.of(t, clip(a.x()), clip(a.y()), clip(a.z()), g.x(), g.y(), g.z())
              : Sample.of(t, clip(a.x()), clip(a.y()), clip(a.z())));
    }
    return sent;
  }

  /** Picks samples with no filter first, which aliases as the cheapest sensors do. */
  private List<Sample> thinned(List<Sample> samples) {
    if (rateHz <= 0) {
      return samples;
    }
    List<Sample> kept = new ArrayList<>();
    long slot = Long.MIN_VALUE;
    for (Sample sample : samples) {
      long own = (long) Math.floor(sample.t() * rateHz + 1e-6);
      if (own > slot) {
        slot = own;
        kept.add(sample);
      }
    }
    return kept;
  }

  private double clip(double g) {
    return Math.max(-rangeG, Math.min(rangeG, g));
  }

  private Vector scales(RandomGenerator random) {
    return new Vector(scale(random), scale(random), scale(random));
  }

  private double scale(RandomGenerator random) {
    return 1 + scaleError * random.nextDouble(-1, 1);
  }

  private static Vector scaled(Vector v, Vector scale) {
    return new Vector(v.x() * scale.x(), v.y() * scale.y(), v.z() * scale.z());
  }

  private static Vector gaussian(RandomGenerator random) {
    return new Vector(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }
}
