package org.fallgate.gateway.signal;

import org.jspecify.annotations.Nullable;

/**
 * Learns the wearer's upright posture from walking. Until the first walk, the posture of the first
 * second stands in for it.
 *
 * <p>Rocking, crawling and struggling have a rhythm too, so steps in a posture far from the known
 * one need more evidence that the sensor was put on another way. While the wearer is down a mistake
 * would call off the long lie, and rhythm alone is never enough.
 */
final class UprightEstimator {
  private static final int FIRST_TICKS = 100;
  private static final double FAR_DEGREES = 40;
  private static final int STEPS_OF_A_WALK = 5;
  private static final int STEPS_WHILE_DOWN = 8;
  private static final int STEPS_WITH_EVIDENCE = 10;
  private static final int STEPS_WITHOUT_EVIDENCE = 30;
  // Whoever puts the sensor on and stands still has rested in that posture too.
  private static final int STEPS_AFTER_STANDING = 60;
  // An upright with few steps behind it may be that of a sensor that was being carried.
  private static final int STEPS_AGAINST_A_GUESS = 20;

  // Nobody stands or lies head down, so the sensor is.
  private static final double INVERTED_DEGREES = 140;
  private static final int INVERTED_TICKS = 300;

  // A sensor that has been this still for so long may have been taken off.
  private static final int RESTING_TICKS = 1000;

  // Getting up, or picking the sensor up, lifts it and tips it at once.
  private static final double RISE_M = 0.2;
  private static final double RISE_TILT_DEGREES = 25;
  private static final int RISE_COUNTS_TICKS = 3000;
  // An impact that overran the sensor's range can look like a rise for this long.
  private static final int IMPACT_FADES_TICKS = 300;

  private final StepCounter steps = new StepCounter();
  private Vector upright = Vector.ZERO.unit();
  private boolean learned;
  private boolean down;
  private boolean mayHaveBeenOff;
  private @Nullable Vector restingUp;
  private long ticks;
  private long downTick;
  private long roseTick = -RISE_COUNTS_TICKS;
  private int stepsTaken;
  private int stillTicks;
  private int invertedTicks;

  /**
   * @param tippedDegrees the change of posture over the last few seconds
   */
  void step(Trajectory body, double tippedDegrees, boolean still) {
    Vector up = body.up();
    if (++ticks <= FIRST_TICKS) {
      upright = up;
    }
    stillTicks = still ? Math.min(stillTicks + 1, RESTING_TICKS) : 0;
    if (stillTicks == RESTING_TICKS) {
      mayHaveBeenOff = true;
      restingUp = up;
    }
    if (body.dropM() < -RISE_M
        && tippedDegrees > RISE_TILT_DEGREES
        && steps.count() < STEPS_OF_A_WALK
        && !(down && ticks - downTick < IMPACT_FADES_TICKS)) {
      roseTick = ticks;
    }
    invertedTicks = !down && up.degreesTo(upright) > INVERTED_DEGREES ? invertedTicks + 1 : 0;
    if (invertedTicks == INVERTED_TICKS) {
      upright = upright.times(-1);
      mayHaveBeenOff = true;
    }
    if (steps.step(body.verticalG(), up) && steps.count() >= STEPS_OF_A_WALK) {
      learn(steps.posture());
    }
  }

  private void learn(Vector posture) {
    if (near() && (learned || down)) {
      upright = down ? upright : upright.toward(posture, 0.05).unit();
      stepsTaken = Math.min(stepsTaken + 1, STEPS_AFTER_STANDING);
      mayHaveBeenOff = false;
    } else if (steps.count() >= stepsToBelieve(posture)) {
      upright = posture;
      learned = true;
      stepsTaken = steps.count();
      mayHaveBeenOff = false;
      roseTick = -RISE_COUNTS_TICKS;
    }
  }

  private int stepsToBelieve(Vector posture) {
    boolean inverted = learned && upright.degreesTo(posture) > INVERTED_DEGREES;
    if (down) {
      boolean gotUp = rose() && !steps.rocking();
      return inverted || gotUp ? STEPS_WITH_EVIDENCE : Integer.MAX_VALUE;
    }
    // Steps in the very posture in which it rested may be those of someone who stirs in bed.
    boolean asItRested = restingUp != null && restingUp.degreesTo(posture) < FAR_DEGREES;
    boolean stirring = steps.rocking() || asItRested;
    if (!learned || (mayHaveBeenOff && !stirring)) {
      return STEPS_OF_A_WALK;
    }
    if (inverted || rose()) {
      return STEPS_WITH_EVIDENCE;
    }
    if (steps.rocking()) {
      return Integer.MAX_VALUE;
    }
    return Math.max(
        STEPS_AGAINST_A_GUESS,
        Math.min(stepsTaken, asItRested ? STEPS_AFTER_STANDING : STEPS_WITHOUT_EVIDENCE));
  }

  private boolean rose() {
    return ticks - roseTick < RISE_COUNTS_TICKS;
  }

  private boolean near() {
    return upright.degreesTo(steps.posture()) < FAR_DEGREES;
  }

  /**
   * Says whether the wearer has fallen and not got up. Steps and rises from before do not count.
   */
  void down(boolean now) {
    if (now) {
      downTick = ticks;
      roseTick = -RISE_COUNTS_TICKS;
      steps.forget();
    }
    down = now;
  }

  /** Says that the sensor was not heard for long enough to have been put on again. */
  void unseen() {
    mayHaveBeenOff = true;
    restingUp = null;
  }

  /** Null during the first second. */
  @Nullable UprightPosture known() {
    return ticks < FIRST_TICKS ? null : new UprightPosture(upright, learned);
  }

  void restore(UprightPosture known) {
    upright = known.direction().unit();
    learned = known.learned();
    stepsTaken = STEPS_AFTER_STANDING;
    ticks = FIRST_TICKS;
    unseen();
  }

  Vector direction() {
    return upright;
  }

  /** Rocking in bed and struggling on the floor have a rhythm too. */
  boolean couldWalk(Vector posture) {
    return down ? countedWalk() : !learned || upright.degreesTo(posture) < FAR_DEGREES;
  }

  /**
   * {@code inBout} adds slow and short walks, but only once upright is known, and never on the
   * floor.
   */
  boolean walking(boolean inBout) {
    return countedWalk() || (inBout && learned && !down);
  }

  private boolean countedWalk() {
    // Someone who sits on the floor is upright too, and may rock or shuffle a little way.
    if (down && (steps.count() < STEPS_WHILE_DOWN || steps.rockingSlowly())) {
      return false;
    }
    // The posture of the first second may itself be a lying one.
    return steps.count() >= STEPS_OF_A_WALK && near() && (learned || !steps.rocking());
  }
}
