package org.fallgate.simulator.recording.labels;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.fallgate.simulator.recording.text.CsvRows;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.TextFile;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Reads {@code labels.csv} however a spreadsheet saved it, and writes it. Owned by one thread. */
public final class LabelsFile {
  private static final List<String> REQUIRED = Label.COLUMNS.subList(0, 4);

  /** Those of a label, then those that say how to read its recording. */
  static final List<String> COLUMNS =
      Stream.concat(
              Label.COLUMNS.stream(), Arrays.stream(ReadOption.values()).map(ReadOption::column))
          .toList();

  /**
   * @param place the file and the line
   */
  record Row(Label label, ReadOptions options, String place) {}

  private final CsvRows rows;
  private final List<String> header;
  private final NumberParser numbers = new NumberParser();

  private LabelsFile(TextFile text) {
    rows = CsvRows.before(text, start(text));
    rows.next();
    header = columns(rows.row());
    for (String column : COLUMNS) {
      if (REQUIRED.contains(column) && !header.contains(column)) {
        throw rows.bad("there is no column '" + column + "'; add it");
      }
      if (header.indexOf(column) != header.lastIndexOf(column)) {
        throw rows.bad("two columns are named '" + column + "'; rename or remove one");
      }
    }
  }

  /**
   * @param sink takes each row, and may refuse it by throwing
   * @param badRow hears of each row that is refused, after which reading goes on
   */
  static void read(Path file, Consumer<Row> sink, Consumer<BadInputException> badRow) {
    try (TextFile text = new TextFile(file.toString(), Files.newInputStream(file), false)) {
      LabelsFile labels = new LabelsFile(text);
      while (labels.rows.next()) {
        try {
          if (!labels.isAside()) {
            sink.accept(labels.row());
          }
        } catch (BadInputException e) {
          badRow.accept(e);
        }
      }
    } catch (IOException e) {
      throw Unreadable.file(file.toString(), e);
    }
  }

  /** Writes a new file in {@code folder}, or replaces the one there. */
  public static void write(Path folder, List<Label> labels) throws IOException {
    try (CsvWriter csv = CsvWriter.builder().build(folder.resolve(Label.FILE_NAME))) {
      csv.writeRecord(Label.COLUMNS);
      labels.forEach(label -> csv.writeRecord(label.cells()));
    }
  }

  /**
   * Adds a row to the folder's {@code labels.csv}, in that file's own encoding, separator and order
   * of columns, or starts the file. It replaces any row of the same recording. Other processes that
   * append wait their turn.
   *
   * @throws BadInputException if the file has no usable header, or its encoding lacks a character
   */
  public static void append(Path folder, Label label) throws IOException {
    LabelsEditor.put(in(folder), label);
  }

  /**
   * Changes nothing.
   *
   * @throws BadInputException if {@link #append} would fail, or its row would not find the file
   */
  public static void checkAppend(Path folder, Label label) {
    Path file = in(folder);
    String name = label.file();
    if (name.contains("\\") || !name.equals(NumberParser.trimmed(name))) {
      throw new BadInputException(
          "%s: cannot list %s; name the recording with no backslash, and no space at either end"
              .formatted(file, Unreadable.quoted(name)));
    }
    if (NumberParser.trimmed(label.subject()).isEmpty()) {
      throw new BadInputException(file + ": a row needs a subject; say who wears the sensor");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new BadInputException(
          file + ": cannot be written; make it writable, or record into another folder");
    }
    try {
      LabelsEditor.edited(file, Files.exists(file) ? Files.readAllBytes(file) : new byte[0], label);
    } catch (IOException e) {
      throw Unreadable.file(file.toString(), e);
    }
  }

  private static Path in(Path folder) {
    return LabelledFolder.labelsIn(folder).orElse(folder.resolve(Label.FILE_NAME));
  }

  static CsvRows.Start start(TextFile text) {
    CsvRows.Start start =
        CsvRows.header(
            text, cells -> (int) REQUIRED.stream().filter(columns(cells)::contains).count());
    if (start == null) {
      throw new BadInputException(
          "%s:1: no header names the columns; save it as CSV that starts with %s"
              .formatted(text.name(), String.join(",", REQUIRED)));
    }
    return start;
  }

  /** The columns by their usual spelling, once they have been checked. */
  static List<String> header(TextFile text) {
    return new LabelsFile(text).header;
  }

  /** A comment, a row of units or sums, or the header again where two lists were joined. */
  private boolean isAside() {
    boolean comment =
        rows.row().get(0).matches("(?s)(#|```).*") && constant(Kind.class, "kind") == null;
    boolean unnamed = REQUIRED.stream().map(this::cell).allMatch(NumberParser::missing);
    return comment || unnamed || columns(rows.row()).equals(header);
  }

  private Row row() {
    List<String> row = rows.row();
    if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw rows.bad("has more cells than the header; put quotes around a cell with a separator");
    }
    Label label =
        new Label(
            filled("file"),
            tidied(filled("subject")),
            oneOf(Kind.class, "kind"),
            oneOf(Placement.class, "placement"),
            tidied(cell("activity")),
            impactS());
    ReadOptions options =
        ReadOption.parse(
            option -> NumberParser.missing(cell(option.column())) ? null : cell(option.column()),
            option -> rows.place() + ": " + option.column());
    return new Row(label, options.withPlacement(label.placement()), rows.place());
  }

  /** So that two spellings that look alike are one subject. */
  private static String tidied(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC).replaceAll("[\\h\\v\\p{Cc}]+", " ");
  }

  private String cell(String column) {
    int index = header.indexOf(column);
    return index < 0 || index >= rows.row().size() ? "" : rows.row().get(index);
  }

  private String filled(String column) {
    if (cell(column).isEmpty()) {
      throw rows.bad(column + " is empty; fill it in, or remove the row");
    }
    return cell(column);
  }

  private <T extends Enum<T>> T oneOf(Class<T> type, String column) {
    T constant = constant(type, column);
    if (constant == null) {
      List<String> words = Arrays.stream(type.getEnumConstants()).map(Json::word).toList();
      throw rows.bad(
          "%s %s is unknown; use one of %s"
              .formatted(column, Unreadable.quoted(filled(column)), String.join(", ", words)));
    }
    return constant;
  }

  private <T extends Enum<T>> @Nullable T constant(Class<T> type, String column) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> letters(constant.name()).equals(letters(cell(column))))
        .findFirst()
        .orElse(null);
  }

  private @Nullable Double impactS() {
    String cell = cell("impact_s");
    try {
      double seconds = numbers.parse(cell.replaceFirst("(?<=\\d)\\h*s$", ""));
      if (seconds < 0 || Double.isInfinite(seconds)) {
        throw new NumberFormatException("is no time; count seconds from the first sample");
      }
      return Double.isNaN(seconds) ? null : seconds;
    } catch (NumberFormatException e) {
      throw rows.bad("impact_s " + Unreadable.quoted(cell) + " " + e.getMessage());
    }
  }

  /** Headings by their usual spelling, so that {@code Impact (s)} is {@code impact_s}. */
  private static List<String> columns(List<String> headings) {
    return headings.stream()
        .map(LabelsFile::letters)
        .map(it -> it.matches("impact(time)?(in)?(s|secs?|seconds)?") ? "impact_s" : it)
        .map(it -> it.equals("ratehz") ? "rate" : it)
        .map(it -> COLUMNS.stream().filter(c -> letters(c).equals(it)).findFirst().orElse(it))
        .map(it -> it.equals("filename") ? "file" : it)
        .toList();
  }

  private static String letters(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
