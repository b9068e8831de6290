package org.fallgate.gateway.signal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Checks the gyroscope against gravity. Between two steady postures, the gyroscope must carry the
 * first direction of gravity onto the second. If it does so only when negated, or only when read as
 * rad/s, that reading is adopted; if no reading does, the gyroscope is not trusted.
 */
final class GyroCheck {
  private static final double[] FACTORS = {1, -1, Math.toDegrees(1), -Math.toDegrees(1)};
  private static final int NO_READING = -1;
  private static final int MIN_SPAN_TICKS = 100;
  private static final int MAX_SPAN_TICKS = 800;
  private static final double TELLING_DEGREES = 35;
  // No trunk keeps up more for a second, while the mere sway of walking reads more in °/s.
  private static final double MAX_MEAN_RADIANS_PER_S = 4;
  // A hard impact can overrun the gyroscope's range, so one disagreement proves little.
  private static final int VOTES_TO_OVERTURN = 3;
  private static final int DOUBT_TICKS = 300;

  private final Vector[] carried = new Vector[FACTORS.length];
  private @Nullable Vector anchor;
  private int spanTicks;
  private double rateSum;
  private int reading;
  private boolean proven;
  private boolean trusted = true;
  private int lastVote;
  private int sameVotes;
  private int doubtTicks;

  /** Follows one grid point of bias-free rotation, as the sensor reports it. */
  void turn(Vector rate) {
    doubtTicks = Math.max(0, doubtTicks - 1);
    if (anchor != null && ++spanTicks <= MAX_SPAN_TICKS) {
      rateSum += rate.length();
      for (int i = 0; i < FACTORS.length; i++) {
        carried[i] = carried[i].afterTurning(rate, FACTORS[i] * Resampler.STEP_S);
      }
    }
  }

  /** Takes the direction of gravity in a steady posture; true if that changed the reading. */
  boolean compare(Vector up) {
    if (anchor != null && spanTicks < MIN_SPAN_TICKS) {
      return false;
    }
    int before = reading;
    if (anchor != null && spanTicks <= MAX_SPAN_TICKS) {
      double movedDegrees = anchor.degreesTo(up);
      if (movedDegrees > TELLING_DEGREES) {
        vote(bestReading(up, movedDegrees));
      }
    }
    anchor = up;
    spanTicks = 0;
    rateSum = 0;
    Arrays.fill(carried, up);
    return reading != before;
  }

  void reset() {
    anchor = null;
  }

  /** Multiplies what the sensor reports to give right-handed degrees per second. */
  double factor() {
    return FACTORS[reading];
  }

  boolean trusted() {
    return trusted;
  }

  /** The last change of posture did not fit, so the signals from it are suspect. */
  boolean inDoubt() {
    return doubtTicks > 0;
  }

  private int bestReading(Vector up, double movedDegrees) {
    double errorDegrees = carried[reading].degreesTo(up);
    if (errorDegrees < 0.6 * movedDegrees) {
      return reading;
    }
    // A gyroscope that read much is not in rad/s, wherever 57 times its turn may land.
    boolean sawLittle = rateSum / spanTicks < MAX_MEAN_RADIANS_PER_S;
    for (int i = 0; i < FACTORS.length; i++) {
      if ((i < 2 || sawLittle) && carried[i].degreesTo(up) < 0.35 * movedDegrees) {
        return i;
      }
    }
    return NO_READING;
  }

  private void vote(int vote) {
    sameVotes = vote == lastVote ? sameVotes + 1 : 1;
    lastVote = vote;
    if (vote == reading) {
      proven = true;
      trusted |= sameVotes >= VOTES_TO_OVERTURN;
      return;
    }
    doubtTicks = DOUBT_TICKS;
    if (vote == NO_READING) {
      trusted &= sameVotes < VOTES_TO_OVERTURN;
    } else if (!proven || sameVotes >= VOTES_TO_OVERTURN) {
      reading = vote;
      proven = false;
      trusted = true;
    }
  }
}
