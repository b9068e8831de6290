package org.fallgate.simulator.synthetic;

import java.util.Random;
import org.fallgate.gateway.signal.Sample;

/**
 * A sensor on a belt, tied to the pelvis by a spring and damper on each of its six coordinates.
 * Both sensors are read from that one motion, so they agree, and a sudden stop rings as flesh does.
 * The sensor's x points forwards, y left and z up the spine. Owned by one thread.
 */
final class BeltSensorModel {
  private static final int FORWARD = 0;
  private static final int LEFT = 1;
  private static final int UP = 2;
  private static final int ROLL = 3;
  private static final int PITCH = 4;
  private static final int TWIST = 5;
  private static final int COORDINATES = 6;

  private static final double STIFFNESS_RAD_S = 2 * Math.PI * 6;
  private static final double DAMPING_RATIO = 0.5;
  private static final double ACCELEROMETER_NOISE_G = 0.005;
  private static final double GYROSCOPE_NOISE_DPS = 0.2;

  // Irregular movement at an effort of 1: slow sway in metres and radians, and quick shaking in
  // metres and radians per second squared.
  private static final double[] SWAY = {0.001, 0.001, 0.0007, 0.007, 0.007, 0.009};
  private static final double[] SHAKE = {0.6, 0.5, 0.5, 5, 7, 6};
  private static final double SHAKE_MEMORY_S = 0.03;

  // A body at its least effort still breathes. A sensor that is set down has none.
  private static final double LEAST_EFFORT = 0.02;
  private static final double BREATH_RADIANS = Math.toRadians(0.25);
  private static final double BREATH_HZ = 0.25;

  private final Random random;
  private final double stepsPerSecond;
  private final double[] swayHz = new double[COORDINATES];
  private final double[] shake = new double[COORDINATES];
  private final double[] target = new double[COORDINATES];
  private final double[] position = new double[COORDINATES];
  private final double[] velocity = new double[COORDINATES];
  private final double[] acceleration = new double[COORDINATES];
  private double timeS;
  private double travelledM;

  BeltSensorModel(Random random) {
    this.random = random;
    this.stepsPerSecond = 1.7 + 0.2 * random.nextDouble();
    for (int i = 0; i < COORDINATES; i++) {
      swayHz[i] = 1.2 + 2 * random.nextDouble();
    }
    aim(Movements.STANDING);
    System.arraycopy(target, 0, position, 0, COORDINATES);
  }

  /** Moves on by a few milliseconds at most. */
  void advance(Pose pose, double dtS) {
    timeS += dtS;
    travelledM += pose.speedMps() * dtS;
    aim(pose);
    double kick = Math.sqrt(2 * dtS / SHAKE_MEMORY_S);
    for (int i = 0; i < COORDINATES; i++) {
      shake[i] += kick * random.nextGaussian() - shake[i] * dtS / SHAKE_MEMORY_S;
      acceleration[i] =
          STIFFNESS_RAD_S * STIFFNESS_RAD_S * (target[i] - position[i])
              - 2 * DAMPING_RATIO * STIFFNESS_RAD_S * velocity[i]
              + shake[i] * SHAKE[i] * pose.effort();
      velocity[i] += acceleration[i] * dtS;
      position[i] += velocity[i] * dtS;
    }
  }

  Sample read(double t) {
    double[] a = {
      acceleration[FORWARD] / Sample.STANDARD_GRAVITY,
      acceleration[LEFT] / Sample.STANDARD_GRAVITY,
      acceleration[UP] / Sample.STANDARD_GRAVITY + 1
    };
    // The body is pitched, then rolled, then twisted; each rate joins in its own frame.
    double[] w = {0, velocity[PITCH], 0};
    intoFrame(a, 1, position[PITCH]);
    intoFrame(a, 0, position[ROLL]);
    intoFrame(w, 0, position[ROLL]);
    w[0] += velocity[ROLL];
    intoFrame(a, 2, position[TWIST]);
    intoFrame(w, 2, position[TWIST]);
    w[2] += velocity[TWIST];
    for (int axis = 0; axis < 3; axis++) {
      a[axis] += ACCELEROMETER_NOISE_G * random.nextGaussian();
      w[axis] = Math.toDegrees(w[axis]) + GYROSCOPE_NOISE_DPS * random.nextGaussian();
    }
    return Sample.of(t, a[0], a[1], a[2], w[0], w[1], w[2]);
  }

  private void aim(Pose pose) {
    // The pelvis bobs once a step, and sways and turns once in two; the harmonics are heel strikes.
    double step = 2 * Math.PI * stepsPerSecond * timeS;
    double gait = pose.gait();
    target[FORWARD] = travelledM + gait * (0.01 * Math.cos(step) + 0.0012 * Math.sin(2 * step));
    target[LEFT] = gait * (0.018 * Math.sin(step / 2) + 0.002 * Math.sin(1.5 * step));
    target[UP] =
        pose.heightM()
            + gait
                * (0.016 * Math.sin(step)
                    + 0.0012 * Math.cos(2 * step)
                    - 0.0004 * Math.sin(3 * step));
    target[ROLL] = Math.toRadians(pose.rollDegrees() + gait * 2.5 * Math.sin(step / 2));
    target[PITCH] = Math.toRadians(pose.pitchDegrees() + gait * 1.2 * Math.sin(step));
    target[TWIST] = Math.toRadians(pose.twistDegrees() + gait * 5 * Math.cos(step / 2));
    target[PITCH] +=
        Math.min(1, pose.effort() / LEAST_EFFORT)
            * BREATH_RADIANS
            * Math.sin(2 * Math.PI * BREATH_HZ * timeS);
    for (int i = 0; i < COORDINATES; i++) {
      target[i] += pose.effort() * SWAY[i] * Math.sin(2 * Math.PI * swayHz[i] * timeS);
    }
  }

  /** Expresses a vector in a frame that is turned by an angle about one axis. */
  private static void intoFrame(double[] v, int axis, double radians) {
    int i = (axis + 1) % 3;
    int j = (axis + 2) % 3;
    double first = v[i] * Math.cos(radians) + v[j] * Math.sin(radians);
    v[j] = v[j] * Math.cos(radians) - v[i] * Math.sin(radians);
    v[i] = first;
  }
}
