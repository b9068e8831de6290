package org.fallgate.simulator.synthetic;

import static org.fallgate.simulator.synthetic.PoseTransition.Curve.SLOWING;
import static org.fallgate.simulator.synthetic.PoseTransition.Curve.SMOOTH;
import static org.fallgate.simulator.synthetic.PoseTransition.Curve.SPEEDING;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.PoseTransition.Curve;

/**
 * Each activity as phases. The sizes follow SisFall's belt recordings: its forward falls (F01, F04)
 * tip through 90° in about 0.8 s and land at 2 to 3 m/s with 5 g or more, and its stumbles (D18)
 * lean 10 to 25° and are caught by steps of 3 to 4 g.
 */
final class Movements {
  static final Pose STANDING = new Pose(0.98, 0, 0, 0, 0, 0, 0.05);
  private static final Pose WALKING = new Pose(0.97, 4, 0, 0, 1.1, 1, 1);
  private static final Pose SEATED = new Pose(0.58, -14, 0, 0, 0, 0, 0.02);
  private static final Pose ON_A_TABLE = new Pose(0.75, -90, 0, 0, 0, 0, 0);
  private static final Pose BENT = new Pose(0.74, 30, 2, 0, 0, 0, 0.6);
  private static final double LYING_DEGREES = 45;
  private static final double UPRIGHT_HEIGHT_M = 0.85;

  private Movements() {}

  static List<PoseTransition> of(Step step, Pose from, Random random) {
    if (step.activity() == Activity.SILENT) {
      return List.of(new PoseTransition(0.02, from));
    }
    boolean lying = Math.abs(from.pitchDegrees()) > LYING_DEGREES;
    boolean seated = !lying && from.heightM() < UPRIGHT_HEIGHT_M;
    boolean toRest = step.activity() == Activity.SIT || step.activity() == Activity.LIE_DOWN;
    List<PoseTransition> phases = new ArrayList<>();
    if (lying || seated && !toRest) {
      phases.addAll(rise(from, lying));
    }
    boolean walking = phases.isEmpty() && from.gait() > 0.9;
    if (toRest && !seated) {
      phases.addAll(sit());
    } else if (!walking
        && (step.activity() == Activity.STUMBLE || step.activity() == Activity.FALL)) {
      phases.addAll(List.of(new PoseTransition(0.7, WALKING), new PoseTransition(1, WALKING)));
    }
    double side = (random.nextBoolean() ? 1 : -1) * (0.7 + 0.6 * random.nextDouble());
    phases.addAll(
        switch (step.activity()) {
          case STAND, GET_UP, SILENT -> List.of(new PoseTransition(0.7, STANDING));
          case WALK -> List.of(new PoseTransition(0.7, WALKING));
          case SIT -> List.of(new PoseTransition(0.5, SEATED));
          case LIE_DOWN -> lieDown(side);
          case STUMBLE -> stumble(side);
          case SET_DOWN -> List.of(new PoseTransition(4, ON_A_TABLE));
          case FALL -> fall(side, 0.94 + 0.12 * random.nextDouble());
        });
    if (step.seconds() > 0) {
      phases.add(new PoseTransition(step.seconds(), phases.get(phases.size() - 1).to()));
    }
    return phases;
  }

  private static List<PoseTransition> fall(double side, double pace) {
    double roll = 12 * side;
    double twist = 28 * side;
    return List.of(
        // The foot catches; a step forward slows the drop but not the tipping.
        new PoseTransition(
            0.42 * pace, new Pose(0.8, 32, roll / 2, twist / 4, 1.5, 0.3, 2.5), SPEEDING, SPEEDING),
        new PoseTransition(
            0.43 * pace,
            new Pose(0.16, 86, roll, twist, 1.1, 0, 3),
            new Curve(0.3, 1.7),
            new Curve(1.1, 1.1),
            true),
        new PoseTransition(0.09, new Pose(0.16, 94, roll, twist * 0.6, 0.2, 0, 9), SMOOTH, SLOWING),
        new PoseTransition(
            0.16, new Pose(0.14, 87, roll * 0.6, twist * 0.8, 0, 0, 2), SPEEDING, SMOOTH),
        new PoseTransition(
            0.7, new Pose(0.14, 90, roll * 0.5, twist * 0.7, 0, 0, 0.02), SMOOTH, SLOWING));
  }

  private static List<PoseTransition> stumble(double side) {
    List<PoseTransition> phases = new ArrayList<>();
    // The foot catches, and the other leg pushes off as the trunk leans.
    phases.add(
        new PoseTransition(0.2, new Pose(0.95, 9, side, 3 * side, 1.3, 0.5, 2), SMOOTH, SPEEDING));
    phases.add(
        new PoseTransition(
            0.16, new Pose(0.99, 19, 2 * side, 6 * side, 1.6, 0.2, 3), SPEEDING, SLOWING));
    phases.addAll(leap(0.15, 17, side));
    phases.addAll(leap(0.14, 11, -side));
    phases.addAll(leap(0.09, 6, side / 2));
    phases.add(new PoseTransition(0.12, new Pose(1, 5, 0, 0, 1.3, 0.5, 2), SLOWING, SMOOTH));
    phases.add(new PoseTransition(0.5, WALKING));
    return phases;
  }

  /** A recovery step: nearly free flight, a landing that brakes the body, and a new push-off. */
  private static List<PoseTransition> leap(double dropS, double pitch, double side) {
    double lowM = 1.01 - 0.4 * Sample.STANDARD_GRAVITY * dropS * dropS;
    return List.of(
        new PoseTransition(
            0.07, new Pose(1.01, pitch + 1, side, 4 * side, 1.7, 0.2, 2), SLOWING, SMOOTH),
        new PoseTransition(dropS, new Pose(lowM, pitch - 1, 0, 0, 1.7, 0.2, 2), SPEEDING, SMOOTH),
        new PoseTransition(
            0.05,
            new Pose(lowM - 0.008, pitch - 4, -2 * side, -3 * side, 1.1, 0.2, 12),
            SLOWING,
            SLOWING),
        new PoseTransition(
            0.16, new Pose(0.985, pitch - 2, -side, -5 * side, 1.6, 0.2, 4), SPEEDING, SMOOTH));
  }

  private static List<PoseTransition> sit() {
    Curve steady = new Curve(1, 0.5);
    return List.of(
        new PoseTransition(0.8, STANDING),
        new PoseTransition(1, BENT, new Curve(0, 1), SMOOTH),
        new PoseTransition(0.7, new Pose(0.58, 14, 0, 0, 0, 0, 0.8), steady, SMOOTH),
        new PoseTransition(1.2, SEATED));
  }

  private static List<PoseTransition> lieDown(double side) {
    return List.of(
        new PoseTransition(3, new Pose(0.56, -80, 5 * side, 25 * side, 0, 0, 0.7)),
        new PoseTransition(1.2, new Pose(0.56, -86, 0, 8 * side, 0, 0, 0.02)));
  }

  private static List<PoseTransition> rise(Pose from, boolean lying) {
    List<PoseTransition> phases = new ArrayList<>();
    boolean fromFloor = lying && from.pitchDegrees() > 0;
    if (fromFloor) {
      // Onto hands and knees, then to kneeling.
      phases.add(new PoseTransition(1.5, new Pose(0.45, 72, 6, 5, 0, 0, 1)));
      phases.add(new PoseTransition(1.3, new Pose(0.52, 22, -5, 0, 0, 0, 1)));
    } else if (lying) {
      phases.add(new PoseTransition(2.5, new Pose(0.58, -8, 0, 0, 0, 0, 0.7)));
    }
    phases.add(new PoseTransition(0.8, new Pose(fromFloor ? 0.53 : 0.62, 30, 2, 0, 0, 0, 0.6)));
    phases.add(new PoseTransition(1.3, STANDING));
    return phases;
  }
}
