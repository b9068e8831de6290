package org.fallgate.simulator.recording.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.fallgate.simulator.recording.clock.RowSource;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.dataset.SensorTrack.Reading;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * One file as rows of sensor readings in seconds, g and degrees per second. Only the first rows are
 * kept, to check the units and the clock against. Owned by one thread.
 */
public final class SensorTable {
  /** A row holds the time, then three axes for each role. */
  public static final int WIDTH = 1 + 3 * MeasuredQuantity.values().length;

  public static final int PREVIEW_ROWS = 3000;

  private final String name;
  private final Header header;
  private final Timing timing;
  private final ColumnUnits units;
  private final RowSource rows;
  private double[] row = new double[WIDTH];

  /**
   * @param timeUnit null if the file leaves it open
   */
  public SensorTable(
      String name, Header header, RowSource source, @Nullable Unit timeUnit, ReadContext context) {
    this.name = name;
    this.header = header;
    List<double[]> preview = new ArrayList<>();
    for (double[] next = source.next(); next != null; next = source.next()) {
      preview.add(next);
      if (preview.size() == PREVIEW_ROWS) {
        break;
      }
    }
    if (preview.isEmpty()) {
      throw header.bad("no samples follow the header; record or export it again");
    }
    refuseEmptyAxis(preview);
    this.timing = new Timing(name, header, preview, timeUnit, context);
    this.units = new ColumnUnits(name, header, timing.unit(), preview, context);
    Deque<double[]> unread = new ArrayDeque<>(preview);
    this.rows = timing.evened(() -> unread.isEmpty() ? source.next() : unread.remove());
  }

  public static int offset(MeasuredQuantity role) {
    return 1 + 3 * role.ordinal();
  }

  String name() {
    return name;
  }

  public Header header() {
    return header;
  }

  Timing timing() {
    return timing;
  }

  boolean has(MeasuredQuantity role) {
    return header.sensors().containsKey(role);
  }

  boolean next() {
    double[] next = rows.next();
    row = next == null ? row : next;
    return next != null;
  }

  /** The current row's time as written, so that an offset comes off before any rounding. */
  double rawTime() {
    return row[0];
  }

  double seconds(double rawTime) {
    return timing.unit().convert(rawTime);
  }

  /** The current row's values for a sensor; NaN where a cell is empty. */
  Reading reading(MeasuredQuantity role) {
    int at = offset(role);
    return new Reading(
        seconds(row[0]),
        units.convert(at, row[at]),
        units.convert(at + 1, row[at + 1]),
        units.convert(at + 2, row[at + 2]));
  }

  /** Detection would drop every sample, and the recording would seem to hold no fall. */
  private void refuseEmptyAxis(List<double[]> preview) {
    for (Map.Entry<MeasuredQuantity, HeaderCell[]> sensor : header.sensors().entrySet()) {
      int at = offset(sensor.getKey());
      List<HeaderCell> empty =
          Arrays.stream(sensor.getValue())
              .filter(axis -> preview.stream().allMatch(r -> Double.isNaN(r[at + axis.axis()])))
              .toList();
      if (!empty.isEmpty() && empty.size() < 3) {
        throw header.bad(
            "column %s has no values; fill it, or remove all three columns of that sensor"
                .formatted(Unreadable.quoted(empty.get(0).text())));
      }
    }
  }
}
