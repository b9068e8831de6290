package org.fallgate.gateway.signal;

/**
 * Learns what the gyroscope reads when nothing turns. Half a second of stillness gives it outright.
 * Without stillness, a steady posture gives the part that would look like tipping, since someone
 * who keeps their posture does not tip on average.
 */
final class GyroBias {
  private static final double SURPRISE_DPS = 6;
  // In updates, ten a second. A wheelchair or a lift can turn evenly, but not for this long.
  private static final int SURPRISES_TO_BELIEVE = 30;
  private static final int STEADY_UPDATES_NEEDED = 3;
  // Walking leaves about this much in a mean, so a smaller estimate is more likely error than bias.
  private static final double WALKING_ERROR_DPS = 6;

  private Vector estimate = Vector.ZERO;
  private Vector applied = Vector.ZERO;
  private int stillUpdates;
  private int steadyUpdates;
  private int surprises;

  /** Learns from the last second; true when the estimate leapt, so what used the old one is off. */
  boolean update(WindowStatistics recent) {
    boolean wasKnown = known();
    Vector before = applied;
    if (recent.still()) {
      learnStill(recent.rateDps());
    } else if (recent.steady()) {
      surprises = 0;
      learnSteady(recent.wholeRateDps(), recent.accelG().unit());
    }
    double size = estimate.dot(estimate);
    applied =
        stillUpdates > 0
            ? estimate
            : estimate.times(size / (size + WALKING_ERROR_DPS * WALKING_ERROR_DPS));
    return known() != wasKnown || applied.minus(before).length() > 2 * SURPRISE_DPS;
  }

  boolean known() {
    return stillUpdates > 0 || steadyUpdates >= STEADY_UPDATES_NEEDED;
  }

  Vector dps() {
    return applied;
  }

  private void learnStill(Vector rate) {
    if (stillUpdates > 0 && rate.minus(estimate).length() > SURPRISE_DPS) {
      // The less stillness the estimate rests on, the sooner it gives way.
      if (++surprises < Math.min(stillUpdates, SURPRISES_TO_BELIEVE)) {
        return;
      }
      stillUpdates = 0;
    }
    surprises = 0;
    stillUpdates = Math.min(stillUpdates + 1, 50);
    estimate = estimate.toward(rate, 1.0 / stillUpdates);
  }

  private void learnSteady(Vector rate, Vector up) {
    Vector error = rate.minus(estimate);
    if (stillUpdates > 0) {
      estimate = estimate.plus(error.across(up).times(1.0 / 300));
      return;
    }
    steadyUpdates = Math.min(steadyUpdates + 1, 100);
    double share = 1.0 / steadyUpdates;
    estimate = estimate.plus(error.across(up).times(share));
    // Turning a corner looks like bias about the vertical. Believe that part quickly only of a
    // gyroscope that is plainly biased about the other axes.
    boolean biased = estimate.across(up).length() > 2 * WALKING_ERROR_DPS;
    estimate = estimate.plus(up.times(error.dot(up) * (biased ? share : 1.0 / 300)));
  }
}
