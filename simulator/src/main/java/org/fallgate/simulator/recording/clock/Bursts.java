package org.fallgate.simulator.recording.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.simulator.recording.column.Unit;
import org.jspecify.annotations.Nullable;

/**
 * A clock that stamps several samples at once: on their arrival in one radio packet, or because it
 * counts whole seconds. All times are in the file's unit.
 *
 * @param second the length of a second
 * @param period from one sample to the next, on average
 * @param tight rows no further apart than this belong to one burst
 * @param silence rows further apart than this may have lost samples between them
 */
public record Bursts(double second, double period, double tight, double silence) {
  private static final int FEWEST_ROWS = 20;

  /** A computer needs a few milliseconds at most to stamp the next row of a packet. */
  public static final double TIGHT_S = 0.004;

  /** Detection works in steps of 10 ms, so bursts as close as this lose nothing. */
  private static final double HARMLESS_S = 0.012;

  private static final double GAP_S = 0.25;
  private static final double LEAST_SHARE = 0.3;
  private static final int MOST_SENSORS = 8;

  /**
   * Null if these rows are timed well enough as they are.
   *
   * @param at the first column of the main sensor
   */
  public static @Nullable Bursts in(List<double[]> all, int at, Unit unit) {
    List<double[]> rows = all.stream().filter(row -> Double.isFinite(row[0])).toList();
    double[] times = rows.stream().mapToDouble(row -> row[0]).toArray();
    double second = 1 / unit.convert(1);
    double silence = Math.max(GAP_S * second, 1.5 * TimeSteps.of(times).longestUsual());
    double[] usual =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .filter(step -> step >= 0 && step <= silence)
            .toArray();
    double tight = Math.min(TIGHT_S * second, 0.3 * Arrays.stream(usual).average().orElse(0));
    if (usual.length < FEWEST_ROWS || shareWithin(tight, rows, at) < LEAST_SHARE) {
      return null;
    }
    int[] ends =
        IntStream.range(0, times.length - 1)
            .filter(i -> Math.abs(times[i + 1] - times[i]) > tight)
            .toArray();
    // The first burst and the last may be cut short, so only those between them are measured.
    double span = 0;
    int samples = 0;
    int bursts = 0;
    for (int k = 1; k < ends.length; k++) {
      double before = times[ends[k - 1] + 1] - times[ends[k - 1]];
      double after = times[ends[k] + 1] - times[ends[k]];
      if (before > 0 && Math.max(before, after) <= silence) {
        span += times[ends[k]] - times[ends[k - 1]];
        samples += ends[k] - ends[k - 1];
        bursts++;
      }
    }
    return span > bursts * HARMLESS_S * second
        ? new Bursts(second, span / samples, tight, silence)
        : null;
  }

  /** Whether each row is far from the last and close to one a few rows back, as no motion is. */
  public static boolean alternate(List<double[]> rows, int at) {
    if (rows.size() < FEWEST_ROWS) {
      return false;
    }
    double next = medianChange(rows, at, 1);
    return next > 0.2
        && IntStream.rangeClosed(2, MOST_SENSORS)
            .anyMatch(k -> medianChange(rows, at, k) < next / 5);
  }

  /**
   * The share of readings that come this soon after the one before. A row that repeats the last
   * reading is a copy and no sample, unless nearly all do.
   */
  private static double shareWithin(double tight, List<double[]> rows, int at) {
    List<double[]> filled = rows.stream().filter(row -> Double.isFinite(row[at])).toList();
    List<double[]> fresh = new ArrayList<>();
    for (double[] row : filled) {
      if (fresh.isEmpty()
          || !Arrays.equals(row, at, at + 3, fresh.get(fresh.size() - 1), at, at + 3)) {
        fresh.add(row);
      }
    }
    List<double[]> readings = fresh.size() < filled.size() / 10 ? filled : fresh;
    long soon =
        IntStream.range(1, readings.size())
            .filter(i -> Math.abs(readings.get(i)[0] - readings.get(i - 1)[0]) <= tight)
            .count();
    return (double) soon / Math.max(1, readings.size());
  }

  /** Between rows this far apart, as a share of their size. */
  private static double medianChange(List<double[]> rows, int at, int apart) {
    double[] changes = new double[rows.size() - apart];
    for (int i = 0; i < changes.length; i++) {
      double change = 0;
      double size = Double.MIN_VALUE;
      for (int column = at; column < at + 3; column++) {
        change += Math.abs(rows.get(i + apart)[column] - rows.get(i)[column]);
        size += (Math.abs(rows.get(i + apart)[column]) + Math.abs(rows.get(i)[column])) / 2;
      }
      changes[i] = change / size;
    }
    Arrays.sort(changes);
    return changes[changes.length / 2];
  }
}
