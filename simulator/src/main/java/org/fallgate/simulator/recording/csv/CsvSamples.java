package org.fallgate.simulator.recording.csv;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.clock.RecordingStart;
import org.fallgate.simulator.recording.clock.RowSource;
import org.fallgate.simulator.recording.column.ColumnNames;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.table.ColumnSizes;
import org.fallgate.simulator.recording.table.DeviceFilter;
import org.fallgate.simulator.recording.table.Exporter;
import org.fallgate.simulator.recording.table.Header;
import org.fallgate.simulator.recording.table.SensorTable;
import org.fallgate.simulator.recording.text.CsvRows;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.TextFile;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** The rows of one device in a CSV, as numbers. Owned by one thread. */
public final class CsvSamples implements RowSource {
  private final TextFile file;
  private final ReadContext context;
  private final CsvRows cells;
  private final Header header;
  private final DeviceFilter devices;
  private final @Nullable TimeColumn time;
  private final double rateHz;
  private final HeaderCell[] columns = new HeaderCell[SensorTable.WIDTH];
  private final NumberParser numbers = new NumberParser();
  private long count;

  private CsvSamples(TextFile file, String fileName, CsvLayout layout, ReadContext context) {
    this.file = file;
    this.context = context;
    this.cells = layout.rows();
    this.devices = new DeviceFilter(file.name(), context);
    SummaryRows.leaveOut(cells, doubt -> context.warn(file.name(), doubt));
    keepOneDevice(layout.headings());
    List<List<String>> preview = cells.peek(SensorTable.PREVIEW_ROWS);
    devices.requireOne();
    Exporter exporter = Exporter.of(layout.headings(), layout.notes(), preview, fileName);
    boolean linear = new ColumnSizes(layout.headings(), preview, fileName).linearBesideGravity();
    this.header =
        new Header(layout.place(), layout.headings(), fileName, exporter, linear, context);
    Double rate = context.options().rateHz();
    rate = rate == null ? layout.notes().rateHz() : rate;
    this.time = TimeColumn.choose(header, preview, rate != null, context);
    this.rateHz = Objects.requireNonNullElse(rate, Double.NaN);
    if (time != null) {
      columns[0] = time.heading();
      if (context.options().rateHz() != null) {
        context.unused(
            file.name(),
            ReadOption.RATE,
            "column " + Unreadable.quoted(time.heading().text()) + " times the rows");
      }
    }
    if (context.options().device() != null && header.device().isEmpty() && !devices.sawAny()) {
      context.unused(file.name(), ReadOption.DEVICE, "the file names no device");
    }
    if (!preview.isEmpty()) {
      header.times().stream()
          .flatMap(it -> RecordingStart.ofCell(it.in(preview.get(0))).stream())
          .max(Comparator.comparing(RecordingStart::dated))
          .or(layout.notes()::start)
          .ifPresent(context.start());
    }
    for (Map.Entry<MeasuredQuantity, HeaderCell[]> sensor : header.sensors().entrySet()) {
      System.arraycopy(sensor.getValue(), 0, columns, SensorTable.offset(sensor.getKey()), 3);
    }
  }

  /**
   * @param names replace the file's header, unless there are none
   */
  public static SensorTable table(
      TextFile file, String fileName, List<String> names, ReadContext context) {
    CsvSamples rows = new CsvSamples(file, fileName, CsvLayout.of(file, names, context), context);
    Unit timeUnit = rows.time == null ? Unit.SECONDS : rows.time.unit();
    return new SensorTable(file.name(), rows.header, rows, timeUnit, context);
  }

  @Override
  public double @Nullable [] next() {
    if (cells.next()) {
      try {
        return parse(cells.row());
      } catch (BadInputException refusal) {
        boolean cutOff = count > 0 && cells.row().size() < header.width();
        if (!cutOff || cells.next() || !file.endsMidLine()) {
          throw refusal;
        }
        context.warn(cells.place(), "the last row is cut off and was left out");
      }
    }
    devices.requireOne();
    return null;
  }

  /** Of several columns that name a device, such as its model and its address, one may differ. */
  private void keepOneDevice(List<HeaderCell> headings) {
    List<HeaderCell> naming = headings.stream().filter(this::namesDevices).toList();
    if (naming.isEmpty()) {
      return;
    }
    List<List<String>> first = cells.peek(SensorTable.PREVIEW_ROWS);
    HeaderCell device =
        naming.stream()
            .filter(
                h -> first.stream().map(h::in).filter(it -> !it.isEmpty()).distinct().count() > 1)
            .findFirst()
            .orElse(naming.get(0));
    // A row that is cut off may end in a part of a name.
    int whole = Math.min(device.column() + 2, headings.size());
    cells.keep(row -> devices.accepts(row.size() < whole ? "" : device.in(row)));
  }

  /** A column of readings or of row numbers may have such a name too, but has many values. */
  private boolean namesDevices(HeaderCell heading) {
    if (!ColumnNames.isDevice(heading.name())) {
      return false;
    }
    List<String> values =
        cells.peek(SensorTable.PREVIEW_ROWS).stream().map(heading::in).distinct().toList();
    boolean numeric = values.stream().allMatch(it -> Double.isFinite(NumberParser.orNaN(it)));
    return !numeric || values.size() <= DeviceFilter.MOST_NAMES;
  }

  private double[] parse(List<String> text) {
    for (int i = header.width(); i < text.size(); i++) {
      if (!text.get(i).isEmpty() && !text.get(i).startsWith("#")) {
        throw wrongWidth(text, "with decimal commas, separate cells by semicolons");
      }
    }
    double[] row = new double[SensorTable.WIDTH];
    Arrays.fill(row, Double.NaN);
    row[0] = count / rateHz;
    // Backwards, so that the first row's sensors settle the decimal mark before its time is read.
    for (int i = row.length - 1; i >= 0; i--) {
      HeaderCell column = columns[i];
      if (column == null) {
        continue;
      }
      if (column.column() >= text.size()) {
        throw wrongWidth(text, "complete or remove that row");
      }
      String cell = column.in(text);
      try {
        row[i] = i == 0 && time != null ? time.parse(cell, numbers) : numbers.parse(cell);
      } catch (NumberFormatException e) {
        throw cells.bad(
            "%s in column %s %s"
                .formatted(
                    Unreadable.quoted(cell), Unreadable.quoted(column.text()), e.getMessage()));
      }
    }
    count++;
    return row;
  }

  private BadInputException wrongWidth(List<String> text, String advice) {
    return cells.bad(
        "%d cells under a header of %d; %s".formatted(text.size(), header.width(), advice));
  }
}
