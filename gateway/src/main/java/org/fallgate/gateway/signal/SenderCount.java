package org.fallgate.gateway.signal;

import java.util.Arrays;
import java.util.List;

/**
 * Notices that more than one sender feeds a sensor. One sender brings a second of motion for each
 * second that its clock advances, in whatever order its batches come. Two bring two seconds for
 * each second that the leading clock advances, however far apart the clocks are. Rows that are sent
 * again do not count. Its {@link InputMonitor} guards it.
 */
final class SenderCount {
  private static final double WINDOW_S = 10;
  private static final int FEWEST_PACKETS = 4;
  private static final int WINDOWS_TO_BELIEVE = 2;

  // Seconds that the clock advances for each second of motion: 1/2 with two senders, 1/3 with
  // three.
  // Less than that is a clock that stands still, or a backlog that is being uploaded.
  private static final double LEAST_PACE = 0.28;
  private static final double MOST_PACE = 0.65;

  // Rows are recognised for 20 s, at the fastest rate.
  private static final int SLOTS_PER_SECOND = 400;
  private static final int SLOTS = 8192;

  private final int[] rowHashes = new int[SLOTS];
  private final double[] packetEndsT = new double[16];
  private long packets;
  private int windowPackets;
  private double motionSeconds;
  private double leadingT = Double.NEGATIVE_INFINITY;
  private double leadingBeforeT = Double.NaN;
  private int contraryWindows;
  private boolean several;

  SenderCount() {
    Arrays.fill(packetEndsT, Double.NaN);
  }

  boolean several() {
    return several;
  }

  void forget() {
    several = false;
    contraryWindows = 0;
  }

  void packet(List<Sample> samples) {
    int rows = 0;
    double endT = Double.NaN;
    double seconds = 0;
    for (Sample sample : samples) {
      if (SampleScreen.plausibleTime(sample) && isNew(sample)) {
        rows++;
        seconds += isStep(sample.t() - endT) ? sample.t() - endT : 0;
        endT = sample.t();
      }
    }
    if (rows == 0) {
      return;
    }
    motionSeconds += rows == 1 ? stepBefore(endT) : seconds * rows / (rows - 1);
    packetEndsT[(int) (packets++ % packetEndsT.length)] = endT;
    leadingT = Math.max(leadingT, endT);
    if (++windowPackets >= FEWEST_PACKETS && motionSeconds >= WINDOW_S) {
      judge();
    }
  }

  private boolean isNew(Sample sample) {
    int slot = Math.floorMod(Math.round(sample.t() * SLOTS_PER_SECOND), SLOTS);
    int hash = sample.hashCode();
    boolean known = rowHashes[slot] == hash;
    rowHashes[slot] = hash;
    return !known;
  }

  /**
   * How much motion a row that came alone stands for: the step from its sender's row before. That
   * is the nearest earlier one, or for a row that is behind another, the earlier one that came
   * last.
   */
  private double stepBefore(double t) {
    double nearest = 0;
    boolean behind = false;
    for (int age = 1; age <= packetEndsT.length; age++) {
      double step = t - packetEndsT[Math.floorMod(packets - age, packetEndsT.length)];
      behind |= age == 1 && step <= 0;
      if (isStep(step) && (nearest == 0 || (step < nearest && !behind))) {
        nearest = step;
      }
    }
    return nearest;
  }

  private static boolean isStep(double seconds) {
    return seconds > 0 && seconds <= InputMonitor.LONGEST_STEP_S;
  }

  private void judge() {
    double pace = (leadingT - leadingBeforeT) / motionSeconds;
    boolean found = pace >= LEAST_PACE && pace <= MOST_PACE;
    contraryWindows = found == several ? 0 : contraryWindows + 1;
    if (contraryWindows == WINDOWS_TO_BELIEVE) {
      several = found;
      contraryWindows = 0;
    }
    leadingBeforeT = leadingT;
    leadingT = Double.NEGATIVE_INFINITY;
    motionSeconds = 0;
    windowPackets = 0;
  }
}
