package org.fallgate.simulator.recording.labels;

import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.rules.text.TextEncoding;
import org.fallgate.simulator.recording.text.CsvRows;
import org.fallgate.simulator.recording.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Puts one row into a labels.csv, and leaves every other line as its author saved it. */
final class LabelsEditor {

  private static final String AFTER_LINE_END = "(?<=\n)|(?<=\r)(?!\n)";

  /** A row's cells, and its text with the end of its line. */
  private record Row(List<String> cells, String text) {}

  private final Path file;
  private final char separator;
  private final List<String> header;
  private final List<Row> rows = new ArrayList<>();
  private final String titles;
  private final LineDelimiter lineEnd;

  private LabelsEditor(Path file, String text) throws IOException {
    this.file = file;
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    CsvRows.Start start;
    try (TextFile labels = new TextFile(file.toString(), new ByteArrayInputStream(bytes), false)) {
      start = LabelsFile.start(labels);
      header = new ArrayList<>(LabelsFile.header(labels));
    }
    separator = start.separator();
    lineEnd = LineDelimiter.of(text.contains("\r\n") ? "\r\n" : text.contains("\r") ? "\r" : "\n");
    boolean ended = text.endsWith("\n") || text.endsWith("\r");
    List<String> lines = List.of((ended ? text : text + lineEnd).split(AFTER_LINE_END));
    int first = (int) start.line() - 1;
    titles = String.join("", lines.subList(0, first));
    split(lines.subList(first, lines.size()));
  }

  /** Writes only from the first byte that changes, so a full disk cannot cost the rows above. */
  static synchronized void put(Path file, Label label) throws IOException {
    PrivateFiles.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE).close();
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      // Closing the file gives up the lock.
      out.getChannel().lock();
      byte[] before = new byte[Math.toIntExact(out.length())];
      out.readFully(before);
      byte[] after = edited(file, before, label);
      int same = Arrays.mismatch(before, after);
      if (same >= 0) {
        out.seek(same);
        out.write(after, same, after.length - same);
        out.setLength(after.length);
        out.getFD().sync();
      }
    }
  }

  static byte[] edited(Path file, byte[] before, Label label) throws IOException {
    TextEncoding encoding = TextEncoding.of(before);
    String text = encoding.text(before);
    if (!Arrays.equals(encoded(text, encoding, before), before)) {
      throw new BadInputException(
          file + ": has characters that a new row would damage; save it as CSV UTF-8");
    }
    String table = text.isBlank() ? String.join(",", Label.COLUMNS) + "\r\n" : text;
    String edited = new LabelsEditor(file, table).with(label);
    byte[] after = encoded(edited, encoding, before);
    if (!TextEncoding.decode(after).equals(edited)) {
      throw new BadInputException(
          file + ": its encoding lacks a character of the new row; save it as CSV UTF-8");
    }
    return after;
  }

  /** Keeps the byte order mark of the file as it was. */
  private static byte[] encoded(String text, TextEncoding encoding, byte[] before) {
    byte[] bytes = text.getBytes(encoding.charset());
    int mark = encoding.markBytes();
    return ByteBuffer.allocate(mark + bytes.length).put(before, 0, mark).put(bytes).array();
  }

  /** A cell in quotes may hold line ends, so only a parser can tell where a row stops. */
  private void split(List<String> lines) throws IOException {
    try (var parser =
        CsvRows.parser(separator).skipEmptyLines(false).ofCsvRecord(String.join("", lines))) {
      List<CsvRecord> records = parser.stream().toList();
      for (int i = 0; i < records.size(); i++) {
        long from = records.get(i).getStartingLineNumber() - 1;
        long to =
            i + 1 < records.size() ? records.get(i + 1).getStartingLineNumber() - 1 : lines.size();
        String text = String.join("", lines.subList((int) from, (int) to));
        rows.add(new Row(CsvRows.cells(records.get(i), separator), text));
      }
    }
  }

  private String with(Label label) throws IOException {
    StringBuilder text = new StringBuilder(titles).append(headerFor(label));
    boolean placed = false;
    for (Row row : rows.subList(1, rows.size())) {
      if (!Objects.equals(recording(cell(row, "file")), recording(label.file()))) {
        text.append(row.text());
      } else if (!placed) {
        text.append(line(label, row));
        placed = true;
      }
    }
    return placed ? text.toString() : text + line(label, new Row(List.of(), ""));
  }

  /** The header's text, with a column added for each value that would have none. */
  private String headerFor(Label label) {
    String text = rows.get(0).text();
    for (int i = 0; i < Label.COLUMNS.size(); i++) {
      String column = Label.COLUMNS.get(i);
      if (!header.contains(column) && !label.cells().get(i).isEmpty()) {
        header.add(column);
        text = text.replaceFirst("[\r\n]+\\z", separator + column + "$0");
      }
    }
    return text;
  }

  /** The author's own columns keep their cells. How to read the old recording no longer holds. */
  private String line(Label label, Row old) throws IOException {
    List<String> cells = new ArrayList<>();
    for (String column : header) {
      int index = Label.COLUMNS.indexOf(column);
      boolean kept = !LabelsFile.COLUMNS.contains(column) && cells.size() < old.cells().size();
      String cell =
          index >= 0 ? label.cells().get(index) : kept ? old.cells().get(cells.size()) : "";
      cell = column.equals("impact_s") && hasDecimalCommas() ? cell.replace('.', ',') : cell;
      // Between spaces, an empty cell would move the others up.
      cells.add(separator == ' ' && cell.isEmpty() ? "-" : cell);
    }
    StringWriter line = new StringWriter();
    try (CsvWriter csv =
        CsvWriter.builder().fieldSeparator(separator).lineDelimiter(lineEnd).build(line)) {
      csv.writeRecord(cells);
    }
    return line.toString();
  }

  /** As the other rows have it; else as in the countries whose spreadsheets write semicolons. */
  private boolean hasDecimalCommas() {
    return rows.stream()
        .skip(1)
        .map(row -> cell(row, "impact_s"))
        .filter(cell -> cell.matches("\\d*[.,]\\d.*"))
        .map(cell -> cell.contains(","))
        .findFirst()
        .orElse(separator == ';');
  }

  private String cell(Row row, String column) {
    int index = header.indexOf(column);
    return index < 0 || index >= row.cells().size() ? "" : row.cells().get(index);
  }

  private @Nullable Path recording(String name) {
    Path folder = file.toAbsolutePath().resolveSibling("");
    return LabelledFolder.resolve(folder, Normalizer.normalize(name, Normalizer.Form.NFC));
  }
}
