package org.fallgate.simulator.synthetic;

/**
 * What the pelvis is doing.
 *
 * @param pitchDegrees leaning forwards
 * @param rollDegrees leaning to the right
 * @param twistDegrees about the spine
 * @param gait the size of the steps: 0 none, 1 an ordinary walk
 * @param effort the size of irregular movement: 0 none, 1 as in a walk
 */
record Pose(
    double heightM,
    double pitchDegrees,
    double rollDegrees,
    double twistDegrees,
    double speedMps,
    double gait,
    double effort) {

  /** Part of the way to another pose: {@code drop} of the height and {@code turn} of the rest. */
  Pose towards(Pose to, double drop, double turn) {
    return new Pose(
        heightM + (to.heightM - heightM) * drop,
        pitchDegrees + (to.pitchDegrees - pitchDegrees) * turn,
        rollDegrees + (to.rollDegrees - rollDegrees) * turn,
        twistDegrees + (to.twistDegrees - twistDegrees) * turn,
        speedMps + (to.speedMps - speedMps) * turn,
        gait + (to.gait - gait) * turn,
        effort + (to.effort - effort) * turn);
  }
}
