package org.fallgate.simulator.recording;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.fallgate.simulator.dataset.SensorTrack.Reading;
import org.fallgate.simulator.dataset.Unreadable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One CSV as rows of sensor readings in seconds, g and degrees per second. Only the first rows are
 * kept, to check the units against. Owned by one thread.
 */
final class SensorTable {
  /** A row holds the time, then three axes for each role. */
  static final int WIDTH = 1 + 3 * MeasuredQuantity.values().length;

  private static final Logger LOG = LoggerFactory.getLogger(SensorTable.class);
  private static final int PREVIEW_ROWS = 3000;

  private final TextFile file;
  private final CsvRows cells;
  private final List<String> headerCells;
  private final Header header;
  private final HeaderCell[] columns = new HeaderCell[WIDTH];
  private final NumberParser numbers = new NumberParser();
  private final ClockTimes clock = new ClockTimes();
  private final Deque<double[]> preview = new ArrayDeque<>();
  private final ColumnUnits units;
  private final double rateHz;
  private boolean pending;
  private boolean clockTimes;
  private long count;
  private double[] row = new double[WIDTH];

  SensorTable(TextFile file, String fileName, ReadOptions options) {
    this.file = file;
    this.cells = CsvRows.atHeader(file);
    this.headerCells = cells.row();
    this.header = readHeader(fileName);
    if (header.time() == null && options.rateHz() == null) {
      throw header.bad("the header has no time column; add 't', or give the rate with --rate HZ");
    }
    this.rateHz = options.rateHz() == null ? Double.NaN : options.rateHz();
    columns[0] = header.time();
    for (Map.Entry<MeasuredQuantity, HeaderCell[]> sensor : header.sensors().entrySet()) {
      System.arraycopy(sensor.getValue(), 0, columns, offset(sensor.getKey()), 3);
    }
    while (preview.size() < PREVIEW_ROWS && readRow()) {
      preview.add(row);
    }
    if (preview.isEmpty()) {
      throw header.bad("no samples follow the header; record or export it again");
    }
    refuseEmptyAxis();
    this.units = new ColumnUnits(file.name(), header, clockTimes, List.copyOf(preview), options);
  }

  static int offset(MeasuredQuantity role) {
    return 1 + 3 * role.ordinal();
  }

  String name() {
    return file.name();
  }

  Header header() {
    return header;
  }

  boolean has(MeasuredQuantity role) {
    return header.sensors().containsKey(role);
  }

  boolean next() {
    if (preview.isEmpty()) {
      return readRow();
    }
    row = preview.remove();
    return true;
  }

  /** The current row's time as written, so that an offset comes off before any rounding. */
  double rawTime() {
    return row[0];
  }

  double seconds(double rawTime) {
    return units.convert(0, rawTime);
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

  private Header readHeader(String fileName) {
    String place = cells.place();
    List<HeaderCell> headings = Header.headings(headerCells);
    pending = cells.next();
    if (pending) {
      List<HeaderCell> withUnits = new ArrayList<>();
      for (HeaderCell heading : headings) {
        int column = heading.column();
        withUnits.add(
            column < cells.row().size() ? heading.above(cells.row().get(column)) : heading);
      }
      if (withUnits.stream().filter(h -> h.axis() >= 0).allMatch(HeaderCell::namesUnit)
          && headings.stream().noneMatch(h -> h.axis() >= 0 && h.namesUnit())) {
        pending = false;
        return new Header(place, withUnits, fileName);
      }
    }
    return new Header(place, headings, fileName);
  }

  /** Detection would drop every sample, and the recording would seem to hold no fall. */
  private void refuseEmptyAxis() {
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

  private boolean readRow() {
    while (pending || cells.next()) {
      pending = false;
      List<String> text = cells.row();
      String first = text.get(0);
      boolean comment =
          first.startsWith("#") && !NumberParser.missing(first) || first.startsWith("```");
      if (comment || text.equals(headerCells)) {
        continue;
      }
      String problem = parse(text);
      if (problem == null) {
        return true;
      }
      var refusal = cells.bad(problem);
      boolean cutOff = count > 0 && text.size() < header.width();
      if (!cutOff || cells.next() || !file.endsMidLine()) {
        throw refusal;
      }
      LOG.warn("{}: the last row is cut off and was left out", cells.place());
    }
    return false;
  }

  /** Fills the row, or says what is wrong with it. */
  private @Nullable String parse(List<String> text) {
    for (int i = header.width(); i < text.size(); i++) {
      if (!text.get(i).isEmpty() && !text.get(i).startsWith("#")) {
        return "%d cells under a header of %d; with decimal commas, separate cells by semicolons"
            .formatted(text.size(), header.width());
      }
    }
    row = new double[WIDTH];
    Arrays.fill(row, Double.NaN);
    row[0] = count / rateHz;
    // Backwards, so that the first row's sensors settle the decimal mark before its time is read.
    for (int i = WIDTH - 1; i >= 0; i--) {
      HeaderCell column = columns[i];
      if (column == null) {
        continue;
      }
      if (column.column() >= text.size()) {
        return "%d cells under a header of %d; complete or remove that row"
            .formatted(text.size(), header.width());
      }
      String cell = text.get(column.column());
      try {
        boolean onClock = i == 0 && cell.indexOf(':') >= 0;
        clockTimes |= onClock;
        row[i] = onClock ? clock.seconds(cell) : numbers.parse(cell);
      } catch (NumberFormatException e) {
        return "%s in column %s %s"
            .formatted(Unreadable.quoted(cell), Unreadable.quoted(column.text()), e.getMessage());
      }
    }
    count++;
    return null;
  }
}
