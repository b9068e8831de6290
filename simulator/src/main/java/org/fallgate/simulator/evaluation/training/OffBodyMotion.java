package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Synthetic motion of a sensor in a hand: taken off or out of a pocket, looked at, set down, tossed
 * or dropped, or put on. Real handling is rare in the data, and holds no drop and no gyroscope.
 * Each begins or ends with a few seconds of a real recording, as the wearing.
 */
final class OffBodyMotion {
  private static final double STEP_S = 0.005;
  private static final double G = Sample.STANDARD_GRAVITY;

  private final RandomGenerator random;
  private final List<Sample> samples;
  private final boolean hasGyro;
  // No hand moves as evenly as a formula.
  private final SmoothNoise wobbleG;
  private final SmoothNoise wobbleDps;
  // Clips, straps and fingers rattle in bursts, as they do in Daphnet.
  private final SmoothNoise rattleG;
  private final SmoothNoise rattling;
  // Nor does it feel like one, so the wearer's own recorded jolts go on beneath it.
  private final DecomposedMotion wearing;
  private final double wearingFromT;
  private final double carriedShare;
  private Vector up;
  private double t;

  private OffBodyMotion(DecomposedMotion wearing, RandomGenerator random) {
    this.random = random;
    double seconds = random.nextDouble(1.5, 5);
    double fromT = random.nextDouble() * Math.max(0, wearing.seconds() - seconds);
    samples = new ArrayList<>(wearing.played(fromT, fromT + seconds, 1));
    if (samples.isEmpty()) {
      samples.add(DecomposedMotion.sample(0, wearing.upAt(fromT), Vector.ZERO, true));
    }
    hasGyro = samples.get(0).hasGyro();
    t = samples.get(samples.size() - 1).t();
    up = wearing.upAt(fromT + t);
    this.wearing = wearing;
    wearingFromT = fromT;
    carriedShare = random.nextDouble() < 0.7 ? random.nextDouble(0.5, 2) : 0;
    double unevenness = random.nextDouble() < 0.2 ? 0.05 : random.nextDouble(0.2, 1);
    double highHz = random.nextDouble(3, 10);
    wobbleG = new SmoothNoise(0.25 * unevenness, 0.8, highHz, random);
    wobbleDps = new SmoothNoise(130 * unevenness, 0.6, highHz, random);
    rattleG = new SmoothNoise(random.nextDouble(0.05, 0.7), 6, 30, random);
    rattling = new SmoothNoise(1.5, 0.3, 2.5, random);
  }

  /** Its {@code eventT} is when the handling begins. */
  static TrainingExample make(DecomposedMotion wearing, RandomGenerator random) {
    OffBodyMotion sensor = new OffBodyMotion(wearing, random);
    double handledT = sensor.t;
    double way = random.nextDouble();
    if (way < 0.1) {
      sensor.drop(random.nextDouble(0.5, 1.4));
    } else {
      sensor.takeOff();
      if (way < 0.65) {
        // Often it is first carried across the room, and then nothing of the taking off is in view.
        sensor.hold(
            random.nextDouble() < 0.35 ? random.nextDouble(2, 7) : 0, random.nextDouble(0.1, 0.5));
        sensor.setDown();
      } else if (way < 0.8) {
        sensor.drop(
            random.nextBoolean() ? random.nextDouble(0.03, 0.3) : random.nextDouble(0.3, 1.3));
      }
    }
    boolean inHand = way >= 0.8;
    sensor.hold(3.5, inHand ? random.nextDouble(0.02, 0.3) : 0);
    boolean putOn = way >= 0.1 && (way < 0.65 || inHand) && random.nextDouble() < 0.25;
    return putOn
        ? new TrainingExample("handled", Kind.DAILY, SampleFilters.reversed(sensor.samples), 3.5)
        : new TrainingExample("handled", Kind.DAILY, sensor.samples, handledT);
  }

  /** Fingers work at a clip or in a pocket, and the sensor is lifted clear and turned. */
  private void takeOff() {
    for (int tugs = random.nextInt(0, 7); tugs > 0; tugs--) {
      hold(random.nextDouble(0.15, 0.7), random.nextDouble(0.3, 1.3));
      if (random.nextDouble() < 0.4) {
        click();
      }
    }
    carry(random.nextDouble(-0.05, 0.5));
    for (int moves = random.nextInt(0, 4); moves > 0; moves--) {
      hold(random.nextDouble(0, 1.5), random.nextDouble(0.05, 0.7));
      if (random.nextBoolean()) {
        carry(random.nextDouble(-0.25, 0.2));
      }
    }
  }

  /** One edge lands first, and the sensor then falls flat and may be pushed along. */
  private void setDown() {
    double speedMps = random.nextDouble(0.05, 0.7);
    reach(random.nextDouble(-0.5, 0), speedMps, false);
    knock(speedMps);
    for (int clatters = random.nextInt(-2, 4); clatters > 0; clatters--) {
      hold(random.nextDouble(0.03, 0.2), 1);
      click();
    }
    if (random.nextDouble() < 0.6) {
      double seconds = random.nextDouble(0.08, 0.5);
      Vector edge = Device.direction(random).across(up).unit();
      Vector lastDps = edge.times(2 * random.nextDouble(10, 90) / seconds);
      for (double s = 0; s < seconds; s += STEP_S) {
        add(up, lastDps.times(s / seconds));
      }
      knock(random.nextDouble(0.05, 0.6));
    }
    for (int pushes = random.nextInt(-2, 3); pushes > 0; pushes--) {
      hold(random.nextDouble(0.1, 0.6), 0);
      Vector pushG = Device.direction(random).across(up).times(random.nextDouble(0.1, 0.8));
      double seconds = random.nextDouble(0.1, 0.5);
      for (double s = 0; s < seconds; s += STEP_S) {
        Vector spinDps = up.times(handDps().x());
        add(up.plus(pushG.times(Math.sin(2 * Math.PI * s / seconds))), spinDps);
      }
    }
  }

  private void hold(double seconds, double unrest) {
    for (double s = 0; s < seconds; s += STEP_S) {
      add(up.plus(handG().times(unrest)), handDps().times(unrest));
    }
  }

  private void carry(double riseM) {
    reach(riseM, 0, random.nextDouble() < 0.4);
  }

  /**
   * One reach of the hand, from rest.
   *
   * @param lastDescentMps how fast it is still going down at the end
   * @param brushes whether the sensor meets a seam, a buckle or a finger on the way
   */
  private void reach(double riseM, double lastDescentMps, boolean brushes) {
    double seconds = random.nextDouble(0.55, 1.7);
    double brushS = brushes ? seconds * random.nextDouble() : -1;
    Vector turnDegrees = Device.direction(random).times(random.nextDouble(20, 200));
    Vector reachM = Device.direction(random).across(up).times(random.nextDouble(0, 0.5));
    for (double s = 0; s < seconds; s += STEP_S) {
      double phase = 2 * Math.PI * s / seconds;
      Vector wobble = handDps().times(0.5);
      Vector rateDps = turnDegrees.times((1 - Math.cos(phase)) / seconds).plus(wobble);
      double push = 2 * Math.PI * Math.sin(phase) / (seconds * seconds * G);
      reachM = reachM.afterTurning(rateDps, STEP_S);
      Vector ownG = reachM.plus(up.times(riseM)).times(push).plus(handG().times(0.5));
      add(up.times(1 - lastDescentMps / (seconds * G)).plus(ownG), rateDps);
      if (s <= brushS && brushS < s + STEP_S) {
        click();
      }
    }
  }

  /** Free flight and bounces. Unlike a falling body, a dropped thing is quite weightless. */
  private void drop(double heightM) {
    double speedMps = Math.sqrt(2 * G * heightM);
    double flightSeconds = speedMps / G;
    double bounce = random.nextDouble(0.05, 0.5);
    double spinDps = random.nextDouble(0, 500);
    while (speedMps > 0.15) {
      Vector rateDps = Device.direction(random).times(spinDps);
      Vector flungG = Device.direction(random).times(random.nextDouble(0, 0.12));
      for (double s = 0; s < flightSeconds; s += STEP_S) {
        add(flungG, rateDps);
      }
      knock(speedMps * (1 + bounce));
      speedMps *= bounce;
      flightSeconds = 2 * speedMps / G;
      spinDps = random.nextDouble(100, 900) * Math.min(1, speedMps);
    }
  }

  /** A surface stops the sensor. */
  private void knock(double speedChangeMps) {
    int steps = random.nextInt(1, 10);
    double meanG = speedChangeMps / (steps * STEP_S * G);
    for (int i = 0; i < steps; i++) {
      Vector blow = up.plus(Device.direction(random).times(0.4)).times(Math.min(meanG, 16));
      add(up.plus(blow), Device.direction(random).times(150 * Math.min(speedChangeMps, 2)));
    }
  }

  /** A short blow from any side. */
  private void click() {
    int steps = random.nextInt(2, 16);
    Vector blowG = Device.direction(random).times(random.nextDouble(0.7, 4.5));
    double halfWaves = random.nextInt(1, 4);
    for (int i = 0; i < steps; i++) {
      Vector ringG = blowG.times(Math.sin(Math.PI * halfWaves * (i + 0.5) / steps));
      add(up.plus(ringG), handDps());
    }
  }

  private Vector handG() {
    Sample body = wearing.sampleAt(wearingT());
    Vector joltG = Vector.accelerationOf(body).minus(wearing.upAt(body.t()));
    double burst = rattling.at(t).x() * rattling.at(t).x();
    return wobbleG.at(t).plus(rattleG.at(t).times(burst)).plus(joltG.times(carried()));
  }

  private Vector handDps() {
    Sample body = wearing.paced(wearing.sampleAt(wearingT()), 1, t, Vector.ZERO);
    return wobbleDps.at(t).plus(Vector.rotationOf(body).times(carried()));
  }

  /** An arm cushions a run or a jump. */
  private double carried() {
    return carriedShare / Math.max(1, wearing.motionAt(wearingT()).getActivityG() / 0.2);
  }

  private double wearingT() {
    return (wearingFromT + t) % wearing.seconds();
  }

  private void add(Vector accelG, Vector rateDps) {
    t += STEP_S;
    up = up.afterTurning(rateDps, STEP_S);
    samples.add(DecomposedMotion.sample(t, accelG, rateDps, hasGyro));
  }
}
