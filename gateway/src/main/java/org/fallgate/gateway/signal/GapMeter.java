package org.fallgate.gateway.signal;

import java.util.function.Consumer;
import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Motion;
import org.jspecify.annotations.Nullable;

/**
 * Compares the posture before a gap in the samples with that after it. The filters start afresh
 * after a gap, so the posture after it is the plain mean of the acceleration.
 */
final class GapMeter {
  private static final double BEFORE_S = 1.5;
  private static final int EDGE_TICKS = 100;
  private static final double FIRST_S = 0.3;
  private static final double SETTLING_S = 0.5;
  private static final double AFTER_S = 1;

  private static final class Open {
    final Gap.Before before;
    final Vector earlierUp;
    final Vector lastUp;
    Vector firstSum = Vector.ZERO;
    Vector settledSum = Vector.ZERO;
    double endT;
    double seenSeconds;
    double peakG;
    double peakT;

    Open(Gap.Before before, Vector earlierUp, Vector lastUp) {
      this.before = before;
      this.earlierUp = earlierUp;
      this.lastUp = lastUp;
    }
  }

  private final UprightEstimator upright;
  private final DirectionHistory trail;
  private final Consumer<Gap> gaps;
  private final float[] peaksG = new float[EDGE_TICKS];
  private long ticks;
  private long walkedTick = -EDGE_TICKS;
  private @Nullable Open open;

  GapMeter(UprightEstimator upright, DirectionHistory trail, Consumer<Gap> gaps) {
    this.upright = upright;
    this.trail = trail;
    this.gaps = gaps;
  }

  void follow(Motion motion) {
    peaksG[(int) (ticks++ % EDGE_TICKS)] = (float) motion.getPeakG();
    walkedTick = motion.isWalking() ? ticks : walkedTick;
  }

  /** Nothing came between two samples. Call it before the second has been conditioned. */
  void missed(double fromT, double toT) {
    LastSeen seen = open == null ? lastSeen() : null;
    if (seen != null) {
      begin(seen, fromT);
    }
    if (open != null) {
      open.endT = toT;
    }
  }

  /** Takes a sample that came {@code seconds} after the one before, with no gap between. */
  void sample(Sample sample, double seconds) {
    Open gap = open;
    if (gap == null) {
      return;
    }
    Vector accelG = Vector.accelerationOf(sample);
    if (gap.seenSeconds < FIRST_S) {
      gap.firstSum = gap.firstSum.plus(accelG);
    } else if (gap.seenSeconds >= SETTLING_S) {
      gap.settledSum = gap.settledSum.plus(accelG);
    }
    if (sample.magnitudeG() > gap.peakG) {
      gap.peakG = sample.magnitudeG();
      gap.peakT = sample.t();
    }
    gap.seenSeconds += seconds;
    if (gap.seenSeconds >= AFTER_S) {
      finish();
    }
  }

  /** Tells the open gap with what has been seen after it, if anything has. */
  void finish() {
    Open gap = open;
    if (gap == null || gap.seenSeconds == 0) {
      return;
    }
    open = null;
    Vector first = gap.firstSum.unit();
    Vector settled = gap.settledSum.equals(Vector.ZERO) ? first : gap.settledSum.unit();
    Gap.After after =
        new Gap.After(
            tiltDegrees(settled), gap.earlierUp.degreesTo(settled), gap.lastUp.degreesTo(first));
    gaps.accept(new Gap(gap.before, after, gap.endT - gap.before.t(), gap.peakG, gap.peakT));
  }

  /** Null before the first motion. */
  @Nullable LastSeen lastSeen() {
    if (ticks == 0) {
      return null;
    }
    double peakG = 0;
    int peakAge = 0;
    for (int age = 0; age < Math.min(ticks, EDGE_TICKS); age++) {
      float g = peaksG[(int) ((ticks - 1 - age) % EDGE_TICKS)];
      if (g > peakG) {
        peakG = g;
        peakAge = age;
      }
    }
    return new LastSeen(
        ticks - walkedTick < EDGE_TICKS,
        trail.secondsAgo(BEFORE_S),
        trail.secondsAgo(0),
        peakG,
        peakAge * Resampler.STEP_S);
  }

  /** Opens a gap that began at {@code t}, with the wearer as they were then. */
  void begin(LastSeen seen, double t) {
    Gap.Before before =
        new Gap.Before(
            t, seen.walking(), tiltDegrees(seen.earlierUp()), tiltDegrees(seen.lastUp()));
    Open gap = new Open(before, seen.earlierUp(), seen.lastUp());
    gap.peakG = seen.peakG();
    gap.peakT = t - seen.peakAgoSeconds();
    open = gap;
  }

  private double tiltDegrees(Vector up) {
    return upright.direction().degreesTo(up);
  }
}
