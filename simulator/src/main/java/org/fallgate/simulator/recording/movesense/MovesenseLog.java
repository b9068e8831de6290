package org.fallgate.simulator.recording.movesense;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.simulator.recording.clock.RowSource;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.movesense.MovesenseBatches.Batch;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.table.Exporter;
import org.fallgate.simulator.recording.table.Header;
import org.fallgate.simulator.recording.table.SensorTable;
import org.fallgate.simulator.recording.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * One sensor of a Movesense log. A batch has the time of its first sample only, and the next
 * batch's time gives the period. Owned by one thread.
 */
public final class MovesenseLog implements RowSource {
  private static final int BATCHES_AHEAD = 32;

  private final MovesenseBatches batches;
  private final int at;
  private final List<Batch> ahead = new ArrayList<>();
  private final Deque<double[]> ready = new ArrayDeque<>();
  private double periodMs = Double.NaN;

  private MovesenseLog(MovesenseBatches batches, MeasuredQuantity role) {
    this.batches = batches;
    this.at = SensorTable.offset(role);
    readAhead();
  }

  /** Null if the log has no batch of that sensor. */
  public static @Nullable SensorTable table(
      TextFile file, MeasuredQuantity role, ReadContext context) {
    boolean gyroscope = role == MeasuredQuantity.GYROSCOPE;
    MovesenseLog log =
        new MovesenseLog(
            new MovesenseBatches(file, gyroscope ? "ArrayGyro" : "ArrayAcc", context), role);
    if (log.ahead.isEmpty()) {
      return null;
    }
    String names = gyroscope ? "t,gx (deg/s),gy,gz" : "t,ax (m/s2),ay,az";
    List<HeaderCell> headings = HeaderCell.ofRow(List.of(names.split(",")));
    Header header = new Header(file.name(), headings, "", Exporter.UNKNOWN, false, context);
    return new SensorTable(file.name(), header, log, Unit.MILLISECONDS, context);
  }

  @Override
  public double @Nullable [] next() {
    if (ready.isEmpty() && !ahead.isEmpty()) {
      Batch batch = ahead.get(0);
      double stepMs = stepMs();
      for (double[] axes : batch.readings()) {
        double[] row = new double[SensorTable.WIDTH];
        Arrays.fill(row, Double.NaN);
        row[0] = batch.timeMs() + ready.size() * stepMs;
        System.arraycopy(axes, 0, row, at, 3);
        ready.add(row);
      }
      ahead.remove(0);
      readAhead();
    }
    return ready.poll();
  }

  /** The first batch's own period, unless a batch was lost after it. */
  private double stepMs() {
    double[] periods =
        IntStream.range(1, ahead.size())
            .mapToDouble(this::periodBeforeMs)
            .filter(period -> period > 0)
            .sorted()
            .toArray();
    if (periods.length > 2 || periods.length > 0 && Double.isNaN(periodMs)) {
      periodMs = periods[(periods.length - 1) / 2];
    }
    double own = ahead.size() > 1 ? periodBeforeMs(1) : Double.NaN;
    return own > 0 && own < 1.25 * periodMs ? own : periodMs;
  }

  private double periodBeforeMs(int batch) {
    Batch before = ahead.get(batch - 1);
    return (ahead.get(batch).timeMs() - before.timeMs()) / before.readings().size();
  }

  private void readAhead() {
    while (ahead.size() < BATCHES_AHEAD) {
      Batch batch = batches.next();
      if (batch == null) {
        return;
      }
      ahead.add(batch);
    }
  }
}
