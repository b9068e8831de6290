package org.fallgate.gateway.detection.live;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.fallgate.gateway.detection.Pipeline;

/**
 * The share of one wearer's samples that never came, over about the last ten seconds of their
 * clock. No sensor says its rate, so each stretch of samples is judged by the period that its own
 * time stamps show. One thread at a time.
 */
final class LossMeter {
  private static final double WINDOW_S = 10;

  /** After a longer silence the sensor was off or away, and what went before says nothing. */
  private static final double OFF_S = 30;

  // A stretch ends when it is full, or at a low rate as soon as it has enough to show a period.
  private static final int MOST_STEPS = 100;
  private static final int FEWEST_STEPS = 30;
  private static final double STRETCH_S = 2;

  /** Wearables send at up to 400 Hz. Closer samples were stamped in a bunch, as they were sent. */
  private static final double SHORTEST_PERIOD_S = 0.0019;

  // In periods: the longest step with no sample missing, for an even clock and for an uneven one.
  private static final double EVEN_STEP = 1.6;
  private static final double UNEVEN_STEP = 4;

  // So many of an even clock's steps are this near to whole periods. 2 and 3 ms at 400 Hz are 0.2
  // off.
  private static final double EVEN_SHARE = 0.9;
  private static final double NEAR_PERIODS = 0.3;

  /** Where to look for the step of one period: it is common, unless nearly all samples are lost. */
  private static final double[] QUANTILES = {0.25, 0};

  private record Stretch(double seconds, double missingSeconds) {}

  private final Deque<Stretch> window = new ArrayDeque<>();
  private final double[] steps = new double[MOST_STEPS];
  private int count;
  private double stretchSeconds;
  private double sinceSilenceSeconds = Double.POSITIVE_INFINITY;
  private double share;

  /** Takes the time from one sample to the next. */
  void step(double seconds) {
    if (seconds > OFF_S) {
      window.clear();
      count = 0;
      stretchSeconds = 0;
      sinceSilenceSeconds = Double.POSITIVE_INFINITY;
      share = 0;
      return;
    }
    if (seconds >= Pipeline.SILENCE_S) {
      // One silence may be a sensor that was switched off; one soon after another is a drop-out.
      boolean alone = sinceSilenceSeconds > WINDOW_S;
      sinceSilenceSeconds = 0;
      if (alone) {
        return;
      }
    } else {
      sinceSilenceSeconds += seconds;
    }
    steps[count++] = seconds;
    stretchSeconds += seconds;
    if (count == MOST_STEPS || (count >= FEWEST_STEPS && stretchSeconds >= STRETCH_S)) {
      endStretch();
    }
  }

  /** From 0 to 1. */
  double share() {
    return share;
  }

  private void endStretch() {
    window.add(new Stretch(stretchSeconds, Math.max(0, stretchSeconds - count * period())));
    count = 0;
    stretchSeconds = 0;
    double seconds = window.stream().mapToDouble(Stretch::seconds).sum();
    while (seconds - window.element().seconds >= WINDOW_S) {
      seconds -= window.remove().seconds;
    }
    // Over no less than the window, so that one early hiccup is not most of a short record.
    share =
        window.stream().mapToDouble(Stretch::missingSeconds).sum() / Math.max(seconds, WINDOW_S);
  }

  /**
   * An even clock steps by whole periods, whatever is lost. With an uneven one, only a step far
   * longer than the others shows a loss.
   */
  private double period() {
    double[] sorted =
        Arrays.stream(steps, 0, count).filter(step -> step >= SHORTEST_PERIOD_S).sorted().toArray();
    if (sorted.length == 0) {
      return SHORTEST_PERIOD_S;
    }
    for (double quantile : QUANTILES) {
      double period = meanOfShortest(sorted, quantile, EVEN_STEP);
      long whole =
          Arrays.stream(sorted)
              .filter(step -> Math.abs(Math.IEEEremainder(step, period)) <= NEAR_PERIODS * period)
              .count();
      if (whole >= EVEN_SHARE * sorted.length) {
        return period;
      }
    }
    return meanOfShortest(sorted, 0.5, UNEVEN_STEP);
  }

  /** Of the steps up to a quantile, and each further one within {@code reach} times their mean. */
  private static double meanOfShortest(double[] sorted, double quantile, double reach) {
    int size = 0;
    double sum = 0;
    while (size < sorted.length
        && (size <= quantile * sorted.length || sorted[size] < reach * sum / size)) {
      sum += sorted[size++];
    }
    return sum / size;
  }
}
