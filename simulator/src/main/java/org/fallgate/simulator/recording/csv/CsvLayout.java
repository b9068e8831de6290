package org.fallgate.simulator.recording.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.table.DeviceNotes;
import org.fallgate.simulator.recording.table.Header;
import org.fallgate.simulator.recording.table.SensorTable;
import org.fallgate.simulator.recording.text.CsvRows;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.TextFile;

/**
 * What stands above a CSV's samples: a device's notes, then a header of one row, several or none.
 *
 * @param rows about to give the first row of samples
 * @param place the file and the line of the header, for messages
 */
record CsvLayout(CsvRows rows, String place, List<HeaderCell> headings, DeviceNotes notes) {
  private static final int MOST_ROWS_BENEATH = 3;

  /**
   * @param columns names that replace the file's header; empty to use that
   * @throws BadInputException if nothing says what the columns hold
   */
  static CsvLayout of(TextFile file, List<String> columns, ReadContext context) {
    if (file.isBinary()) {
      throw notText(file);
    }
    CsvRows.Start header = columns.isEmpty() ? CsvRows.header(file, CsvLayout::known) : null;
    boolean mayBeNotes = header != null && header.known() < 3 && notesAbove(file, header).isKnown();
    if (header != null && !mayBeNotes) {
      return withHeader(file, header);
    }
    CsvRows.Start start = CsvRows.numbers(file);
    if (start == null) {
      new DeviceNotes(file.name(), file.head()).requireSamples();
      throw noHeader(file, context);
    }
    DeviceNotes notes = notesAbove(file, start);
    CsvRows rows = CsvRows.before(file, start);
    List<List<String>> first = rows.peek(SensorTable.PREVIEW_ROWS);
    String place = file.name() + ":" + start.line();
    boolean unknownHeader = rows.row().stream().filter(cell -> !cell.isEmpty()).count() > 3;
    List<String> names = new ArrayList<>(columns.isEmpty() ? notes.columns(first.get(0)) : columns);
    if (names.isEmpty() && !unknownHeader) {
      names.addAll(AxivityLayout.columns(first, place, context));
    }
    if (names.isEmpty()) {
      throw noHeader(file, context);
    }
    while (names.size() < first.get(0).size()) {
      names.add("");
    }
    rows.keep(row -> !isComment(row));
    return new CsvLayout(rows, place, HeaderCell.ofRow(names), notes);
  }

  private static CsvLayout withHeader(TextFile file, CsvRows.Start start) {
    DeviceNotes notes = notesAbove(file, start);
    CsvRows rows = CsvRows.before(file, start);
    rows.next();
    String place = rows.place();
    List<String> above = rows.previous();
    List<HeaderCell> headings = HeaderCell.ofRow(rows.row());
    // Where files were joined, the rows of the header come again.
    List<List<String>> headerRows = new ArrayList<>(List.of(rows.row()));
    for (int i = 0; i < MOST_ROWS_BENEATH && isDescribedBy(headings, rows.peek(1)); i++) {
      rows.next();
      headerRows.add(rows.row());
      headings = headings.stream().map(h -> h.above(h.in(rows.row()))).toList();
    }
    rows.keep(row -> !isComment(row) && !headerRows.contains(row));
    return new CsvLayout(rows, place, grouped(headings, above), notes);
  }

  private static DeviceNotes notesAbove(TextFile file, CsvRows.Start start) {
    List<String> lines = file.head().lines().limit(start.line() - 1).toList();
    DeviceNotes notes = new DeviceNotes(file.name(), String.join("\n", lines));
    notes.requireSamples();
    return notes;
  }

  private static boolean isDescribedBy(List<HeaderCell> headings, List<List<String>> next) {
    List<String> cells =
        next.stream()
            .flatMap(row -> headings.stream().filter(h -> h.axis() >= 0).map(h -> h.in(row)))
            .toList();
    // A dash stands for no unit, but an empty cell or a NaN for a sample that is missing.
    boolean dashes = !cells.isEmpty() && cells.stream().allMatch("-"::equals);
    return (dashes || cells.stream().filter(HeaderCell::describes).count() >= 3)
        && cells.stream().allMatch(cell -> Double.isNaN(NumberParser.orNaN(cell)));
  }

  /**
   * Joins a row of group names to the headings that need them: a bare X under "Gyroscope", and an
   * Acc X that comes once under "Left" and again under "Right". A name holds until the next.
   */
  private static List<HeaderCell> grouped(List<HeaderCell> headings, List<String> above) {
    List<HeaderCell> joined = new ArrayList<>();
    String group = "";
    for (HeaderCell heading : headings) {
      group = heading.in(above).isEmpty() ? group : heading.in(above);
      joined.add(heading.below(heading.text().isEmpty() ? heading.in(above) : group));
    }
    boolean sensors =
        axes(headings).allMatch(h -> h.sensor().isEmpty())
            && axes(joined).filter(h -> !h.sensor().isEmpty() && h.device().isEmpty()).count() >= 3;
    boolean devices = distinctAxes(joined) > distinctAxes(headings);
    if (!sensors && !devices) {
      return headings;
    }
    // A group's name may run on over the clock, which is no part of it.
    headings.stream()
        .filter(h -> h.isTime() && !(devices && joined.get(h.column()).isTime()))
        .forEach(h -> joined.set(h.column(), h));
    return joined;
  }

  private static Stream<HeaderCell> axes(List<HeaderCell> headings) {
    return headings.stream().filter(h -> h.axis() >= 0);
  }

  private static long distinctAxes(List<HeaderCell> headings) {
    return axes(headings).map(h -> h.device() + "/" + h.name()).distinct().count();
  }

  private static boolean isComment(List<String> row) {
    String first = row.get(0);
    return first.startsWith("#") && !NumberParser.missing(first) || first.startsWith("```");
  }

  private static int known(List<String> cells) {
    List<HeaderCell> headings = HeaderCell.ofRow(cells);
    return (int) axes(headings).count() + (headings.stream().anyMatch(HeaderCell::isTime) ? 1 : 0);
  }

  private static BadInputException notText(TextFile file) {
    return new BadInputException(
        file.name() + ": this is not text but a binary file; save or export the recording as CSV");
  }

  private static BadInputException noHeader(TextFile file, ReadContext context) {
    String head = file.head();
    if (head.chars().filter(c -> c < '\t').count() > head.length() / 100) {
      return notText(file);
    }
    if (NumberParser.trimmed(head).isEmpty()) {
      return new BadInputException(
          "%s: the file is empty; a recording has the header %s and then rows"
              .formatted(file.name(), Header.OURS));
    }
    if (!context.options().columns().isEmpty()) {
      return new BadInputException(
          file.name() + ": has no rows of numbers near its start; export the recording as CSV");
    }
    return new BadInputException(
        "%s:1: no header names the columns of an accelerometer; %s in the file's order, with - for a"
                .formatted(file.name(), context.advice(ReadOption.COLUMNS, Header.OURS))
            + " column to skip, or name a dataset's accelerometer file as it was published");
  }
}
