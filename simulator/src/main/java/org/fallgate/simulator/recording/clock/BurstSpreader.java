package org.fallgate.simulator.recording.clock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives even times to rows that were stamped in {@link Bursts}. About once a second, the burst that
 * was least delayed keeps the stamp of its last row, and the rows since the last such anchor are
 * spaced evenly. A silence that no backlog makes up for stays a gap. Owned by one thread.
 */
public final class BurstSpreader implements RowSource {
  private static final double NEAREST_ANCHOR_S = 0.9;
  private static final double FURTHEST_ANCHOR_S = 1.9;
  private static final double BACKLOG_S = 2;
  private static final int MOST_ROWS_AHEAD = 50_000;

  private final RowSource source;
  private final Bursts bursts;
  private final List<double[]> ahead = new ArrayList<>();
  private final Deque<double[]> ready = new ArrayDeque<>();

  /** The time given to the last row. */
  private double anchor = Double.NaN;

  private boolean afterGap = true;

  public BurstSpreader(RowSource source, Bursts bursts) {
    this.source = source;
    this.bursts = bursts;
  }

  @Override
  public double @Nullable [] next() {
    if (ready.isEmpty() && has(0)) {
      if (afterGap) {
        placeFirstBurst();
      } else {
        placeUpToAnchor();
      }
    }
    return ready.poll();
  }

  /** With nothing before it to go by, a burst ends at its stamp. */
  private void placeFirstBurst() {
    int end = burstEnd(0);
    double last = stamp(end);
    // A backlog may follow, which was sampled before it arrived too.
    for (int i = end; !gapAfter(i) && stamp(i + 1) - stamp(end) < seconds(NEAREST_ANCHOR_S); ) {
      i = burstEnd(i + 1);
      last = Math.min(last, stamp(i) - (i - end) * bursts.period());
    }
    double from = last - (end + 1) * bursts.period();
    place(end, from < anchor && anchor < last ? anchor : from, last);
  }

  private void placeUpToAnchor() {
    int best = -1;
    int end = -1;
    do {
      end = burstEnd(end + 1);
      double since = stamp(end) - anchor;
      if (best >= 0 && since > seconds(FURTHEST_ANCHOR_S)) {
        break;
      }
      if (since >= seconds(NEAREST_ANCHOR_S) && (best < 0 || delay(end) < delay(best))) {
        best = end;
      }
    } while (!gapAfter(end));
    best = best < 0 ? end : best;
    // The last burst before a gap may be cut short, and must not be stretched.
    double unstretched = anchor + (best + 1) * bursts.period();
    boolean cutShort = gapAfter(best) && unstretched < stamp(best) || stamp(best) <= anchor;
    place(best, anchor, cutShort ? unstretched : stamp(best));
  }

  /** Spaces the rows up to {@code end} evenly after one time, so that the last is at another. */
  private void place(int end, double from, double to) {
    afterGap = gapAfter(end);
    List<double[]> rows = ahead.subList(0, end + 1);
    for (int i = 0; i <= end; i++) {
      rows.get(i)[0] = to - (to - from) * (end - i) / (end + 1);
    }
    ready.addAll(rows);
    rows.clear();
    anchor = to;
  }

  private int burstEnd(int from) {
    int end = from;
    while (has(end + 1) && Math.abs(stamp(end + 1) - stamp(end)) <= bursts.tight()) {
      end++;
    }
    return end;
  }

  /** Also at the end of the file, and where the clock was set back. */
  private boolean gapAfter(int row) {
    if (!has(row + 1) || stamp(row) - stamp(row + 1) > bursts.silence()) {
      return true;
    }
    if (stamp(row + 1) - stamp(row) <= bursts.silence()) {
      return false;
    }
    for (int i = row + 1; has(i) && stamp(i) - stamp(row + 1) < seconds(BACKLOG_S); i++) {
      if (delay(i) - delay(row) < bursts.silence() / 2) {
        return false;
      }
    }
    return true;
  }

  /** How late a row was stamped, apart from a constant. */
  private double delay(int row) {
    return stamp(row) - row * bursts.period();
  }

  private double stamp(int row) {
    return ahead.get(row)[0];
  }

  private double seconds(double count) {
    return count * bursts.second();
  }

  /** Reads on as far as this row. One with no time is passed on at once, for detection to count. */
  private boolean has(int row) {
    while (ahead.size() <= row && row + ready.size() < MOST_ROWS_AHEAD) {
      double[] next = source.next();
      if (next == null) {
        break;
      }
      (Double.isFinite(next[0]) ? ahead : ready).add(next);
    }
    return row < ahead.size();
  }
}
