package org.fallgate.simulator.evaluation.training;

import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.event.Motion;

/**
 * The phases of a fall, by Algorithm 1 of Jain and Semwal 2022: it begins three quarter-seconds
 * before the one in which the acceleration along gravity varies most. The paper reads the sensor's
 * y axis; this reads the first second's gravity, so the sensor may be turned any way.
 *
 * <p>It finds a "fall" in any motion, and so is for labelling recordings that are known to hold
 * one.
 *
 * @param onsetRow where the fall begins, on the 100 Hz grid; negative if before the first row
 */
public record Phases(int onsetRow, int rows) {
  private static final int QUARTER = Motion.RATE_HZ / 4;

  /** One phase, in seconds from the first sample. */
  public record Span(String phase, double fromT, double toT) {}

  /** Empty for less than a second of motion. */
  public static Optional<Phases> of(List<Motion> motions) {
    Finder finder = new Finder();
    motions.forEach(finder::add);
    return finder.phases();
  }

  /** In order, without those that lie outside the recording. The transition overlaps its next. */
  public List<Span> spans() {
    return List.of(
            span("daily", 0, onsetRow),
            span("transition", onsetRow, onsetRow + 2 * QUARTER),
            span("fall_initiation", onsetRow, onsetRow + 4 * QUARTER),
            span("impact", onsetRow + 4 * QUARTER, onsetRow + 8 * QUARTER),
            span("aftermath", onsetRow + 8 * QUARTER, rows))
        .stream()
        .filter(span -> span.toT() > span.fromT())
        .toList();
  }

  private Span span(String phase, int fromRow, int toRow) {
    double rateHz = Motion.RATE_HZ;
    return new Span(phase, Math.max(0, fromRow) / rateHz, Math.min(rows, toRow) / rateHz);
  }

  /** Finds the phases in a stream of any length. One thread drives it. */
  public static final class Finder {
    private final Vector[] firstSecond = new Vector[Motion.RATE_HZ];
    private Vector gravity = Vector.ZERO;
    private int rows;
    private double sum;
    private double squares;
    private double worstVariance = -1;
    private int worstRow;

    public void add(Motion motion) {
      Vector accelG = new Vector(motion.getAx(), motion.getAy(), motion.getAz());
      if (rows >= firstSecond.length) {
        measure(rows++, accelG);
        return;
      }
      firstSecond[rows++] = accelG;
      gravity = gravity.plus(accelG);
      for (int row = 0; rows == firstSecond.length && row < rows; row++) {
        measure(row, firstSecond[row]);
      }
    }

    /** Empty for less than a second of motion. */
    public Optional<Phases> phases() {
      return rows < firstSecond.length
          ? Optional.empty()
          : Optional.of(new Phases(worstRow - 3 * QUARTER, rows));
    }

    private void measure(int row, Vector accelG) {
      double along = accelG.dot(gravity);
      sum += along;
      squares += along * along;
      if ((row + 1) % QUARTER == 0) {
        double variance = squares - sum * sum / QUARTER;
        if (variance > worstVariance) {
          worstVariance = variance;
          worstRow = row + 1 - QUARTER;
        }
        sum = 0;
        squares = 0;
      }
    }
  }
}
