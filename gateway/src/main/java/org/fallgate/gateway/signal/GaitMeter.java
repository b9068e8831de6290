package org.fallgate.gateway.signal;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fallgate.rules.event.Walk;
import org.jspecify.annotations.Nullable;

/**
 * Finds steps, and joins them into bouts. A step is one bounce of the acceleration's size, so it
 * needs no gyroscope and no direction. It is far keener than {@link StepCounter}, whose mistakes
 * would end a long lie.
 */
final class GaitMeter {
  private static final int BLOCK_TICKS = 4;
  private static final double BLOCK_S = BLOCK_TICKS * Resampler.STEP_S;

  /**
   * Four such smoothings leave little of a slow step's overtones, and enough of a quick shuffle.
   */
  private static final double SMOOTHING = 1 - Math.exp(-BLOCK_S / 0.08);

  private static final double DELAY_S = 0.25;
  private static final double LEAST_BOUNCE_G = 0.016;

  /** A bounce under this share of the last ones is an overtone. */
  private static final double LEAST_SHARE = 0.4;

  private static final double FADE = 0.98;
  private static final double POSTURE_S = 0.5;
  private static final double SHORTEST_STEP_S = 0.3;
  private static final double LONGEST_STEP_S = 1.5;

  /** A step is known only once its bounce has passed. */
  private static final double NOTICED_WITHIN_S = 0.4;

  private static final double MOST_SWAY_DEGREES = 20;
  private static final int FEWEST_STEPS = 4;

  /** Fewer steps than this must be even, or they are fidgeting. */
  private static final int SURE_STEPS = 6;

  private static final double UNEVEN = 2;

  /** A step that takes so many times the usual has broken the rhythm. */
  private static final double LATE = 1.3;

  /** The steps so far of one bout. */
  private static final class Bout {
    final double firstT;
    Vector posture;
    double lastT;
    double beforeLastT = Double.NaN;
    int steps = 1;
    int stepsInRhythm = 1;
    double shortestS = Double.POSITIVE_INFINITY;
    double longestS;
    double sumSpm;
    double sumStrideS;
    double sumStrideSquares;

    Bout(double t, Vector up) {
      firstT = t;
      lastT = t;
      posture = up;
    }

    void add(double t, Vector up) {
      stepsInRhythm = steps > 1 && t - lastT > lateAfterS() ? 1 : stepsInRhythm + 1;
      if (++steps > 2) {
        double strideS = t - beforeLastT;
        sumSpm += 120 / strideS;
        sumStrideS += strideS;
        sumStrideSquares += strideS * strideS;
      }
      shortestS = Math.min(shortestS, t - lastT);
      longestS = Math.max(longestS, t - lastT);
      beforeLastT = lastT;
      lastT = t;
      posture = posture.toward(up, 0.3).unit();
    }

    boolean isWalk() {
      return steps >= SURE_STEPS || (steps >= FEWEST_STEPS && longestS < UNEVEN * shortestS);
    }

    double lateAfterS() {
      return LATE * (lastT - firstT) / (steps - 1);
    }

    boolean keepsPace(double t) {
      return stepsInRhythm >= FEWEST_STEPS && t - lastT < lateAfterS() + NOTICED_WITHIN_S;
    }

    Walk walk() {
      int strides = steps - 2;
      double meanS = sumStrideS / strides;
      double spreadS = Math.sqrt(Math.max(0, sumStrideSquares / strides - meanS * meanS));
      return new Walk(
          lastT - DELAY_S,
          (lastT - firstT) * steps / (steps - 1),
          steps,
          sumSpm / strides,
          Math.max(0, 1 - spreadS / meanS));
    }
  }

  private final Predicate<Vector> onFoot;
  private final Consumer<Walk> walks;
  private final double[] smoothedG = new double[4];
  private Vector sum = Vector.ZERO;
  private Vector gravity = Vector.ZERO;
  private int ticks;
  private boolean started;
  private boolean rising;
  private double highG;
  private double highT;
  private Vector highUp = Vector.ZERO;
  private double lowG;
  private double usualBounceG;
  private @Nullable Bout bout;

  /** {@code onFoot} says whether anyone could walk with this direction up. */
  GaitMeter(Predicate<Vector> onFoot, Consumer<Walk> walks) {
    this.onFoot = onFoot;
    this.walks = walks;
  }

  /** The samples have stopped, or have had a break. */
  void restart() {
    endBout();
    started = false;
    sum = Vector.ZERO;
    ticks = 0;
  }

  void step(double t, Vector accelG) {
    sum = sum.plus(accelG);
    if (++ticks == BLOCK_TICKS) {
      block(t, sum.times(1.0 / BLOCK_TICKS));
      sum = Vector.ZERO;
      ticks = 0;
    }
  }

  private void block(double t, Vector meanG) {
    double sizeG = meanG.length();
    if (!started) {
      started = true;
      Arrays.fill(smoothedG, sizeG);
      gravity = meanG;
      lowG = sizeG;
      rising = false;
    }
    gravity = gravity.toward(meanG, BLOCK_S / POSTURE_S);
    for (int i = 0; i < smoothedG.length; i++) {
      smoothedG[i] += (sizeG - smoothedG[i]) * SMOOTHING;
      sizeG = smoothedG[i];
    }
    follow(t, sizeG);
    if (bout != null && t - bout.lastT > LONGEST_STEP_S + NOTICED_WITHIN_S) {
      endBout();
    }
  }

  private void follow(double t, double sizeG) {
    usualBounceG *= FADE;
    double enoughG = Math.max(LEAST_BOUNCE_G, LEAST_SHARE * usualBounceG);
    if (rising ? sizeG > highG : sizeG - lowG > enoughG) {
      rising = true;
      highG = sizeG;
      highT = t;
      highUp = gravity;
    } else if (!rising) {
      lowG = Math.min(lowG, sizeG);
    } else if (highG - sizeG > enoughG) {
      usualBounceG += (highG - lowG - usualBounceG) / 2;
      rising = false;
      lowG = sizeG;
      footfall(highT, highUp.unit());
    }
  }

  private void footfall(double t, Vector up) {
    if (bout != null
        && (t - bout.lastT > LONGEST_STEP_S || up.degreesTo(bout.posture) > MOST_SWAY_DEGREES)) {
      endBout();
    }
    if (bout == null) {
      bout = new Bout(t, up);
    } else if (t - bout.lastT >= SHORTEST_STEP_S - BLOCK_S / 2) {
      bout.add(t, up);
    }
  }

  private void endBout() {
    Walk walk = soFar();
    bout = null;
    if (walk != null) {
      walks.accept(walk);
    }
  }

  /**
   * Not in a bout's last moments, nor on the strength of a late bounce such as that of sitting
   * down.
   */
  boolean walking(double t) {
    return bout != null && bout.keepsPace(t) && bout.isWalk() && onFoot.test(bout.posture);
  }

  /** The bout that is under way; null if there is none. */
  @Nullable Walk soFar() {
    return bout != null && bout.isWalk() && onFoot.test(bout.posture) ? bout.walk() : null;
  }
}
