package org.fallgate.rules.event;

/**
 * A stretch of missing samples, with the posture on both sides. Tilts are against the wearer's
 * walking posture. Esper reads it through the getters.
 */
public final class Gap {
  /**
   * What was seen before the gap.
   *
   * @param t the time of the last sample
   * @param tiltDegrees 1.5 s earlier, before any fall had begun
   * @param lastTiltDegrees at the last sample
   */
  public record Before(double t, boolean walking, double tiltDegrees, double lastTiltDegrees) {}

  /**
   * What was seen in the second after the gap.
   *
   * @param turnDegrees from the posture 1.5 s before the gap
   * @param unseenTurnDegrees from the last posture before the gap to the first after it
   */
  public record After(double tiltDegrees, double turnDegrees, double unseenTurnDegrees) {}

  private final Before before;
  private final After after;
  private final double lengthS;
  private final double peakG;
  private final double peakT;

  public Gap(Before before, After after, double lengthS, double peakG, double peakT) {
    this.before = before;
    this.after = after;
    this.lengthS = lengthS;
    this.peakG = peakG;
    this.peakT = peakT;
  }

  /** When the gap began, in seconds since the first sample. */
  public double getT() {
    return before.t;
  }

  /** From the last sample before it to the first after it. Gaps within a second count as one. */
  public double getLengthS() {
    return lengthS;
  }

  /** Whether the wearer walked in the second before it. */
  public boolean isWalking() {
    return before.walking;
  }

  public double getTiltBeforeDegrees() {
    return before.tiltDegrees;
  }

  public double getTiltLastDegrees() {
    return before.lastTiltDegrees;
  }

  public double getTiltAfterDegrees() {
    return after.tiltDegrees;
  }

  public double getTurnDegrees() {
    return after.turnDegrees;
  }

  public double getUnseenTurnDegrees() {
    return after.unseenTurnDegrees;
  }

  /** The hardest blow in the second before the gap and the second after it. */
  public double getPeakG() {
    return peakG;
  }

  public double getPeakT() {
    return peakT;
  }
}
