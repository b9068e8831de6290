package org.fallgate.simulator.synthetic;

/**
 * A movement from wherever the body is to a pose.
 *
 * @param drop how the height gets there
 * @param turn how everything else does
 * @param endsInImpact the body meets the floor as this ends
 */
record PoseTransition(double seconds, Pose to, Curve drop, Curve turn, boolean endsInImpact) {

  /** A cubic from 0 to 1 with these slopes at its ends. An end that is not flat is a jolt. */
  record Curve(double startSlope, double endSlope) {
    static final Curve SMOOTH = new Curve(0, 0);
    static final Curve SPEEDING = new Curve(0, 2);
    static final Curve SLOWING = new Curve(2, 0);

    double at(double u) {
      return u * u * (3 - 2 * u) + u * (1 - u) * (startSlope * (1 - u) - endSlope * u);
    }
  }

  PoseTransition(double seconds, Pose to, Curve drop, Curve turn) {
    this(seconds, to, drop, turn, false);
  }

  PoseTransition(double seconds, Pose to) {
    this(seconds, to, Curve.SMOOTH, Curve.SMOOTH);
  }

  Pose at(Pose from, double elapsedS) {
    double u = Math.min(1, elapsedS / seconds);
    return from.towards(to, drop.at(u), turn.at(u));
  }
}
