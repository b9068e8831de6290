package org.fallgate.simulator.recording.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.fallgate.gateway.BadInputException;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV, trimmed and without blank ones. Owned by one thread. */
public final class CsvRows {
  private static final String SEPARATORS = ",;\t| ";
  private static final int LONGEST_ROW_CHARS = 64 * 1024;
  private static final int MOST_TITLE_ROWS = 200;

  /**
   * Where a table starts.
   *
   * @param known how many of the headings there are known
   */
  public record Start(char separator, long line, int known) {}

  private record Row(long line, List<String> cells) {}

  private final String name;
  private final char separator;
  private final Iterator<CsvRecord> records;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private Predicate<List<String>> wanted = cells -> true;
  private Row current = new Row(0, List.of());
  private List<String> previous = List.of();
  private long lastLine;

  private CsvRows(String name, Reader text, char separator) {
    this.name = name;
    this.separator = separator;
    this.records = parser(separator).ofCsvRecord(text).iterator();
  }

  public static CsvReader.CsvReaderBuilder parser(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(true)
        .maxBufferSize(LONGEST_ROW_CHARS);
  }

  /**
   * Finds the header. The separator is the one under which some row reads as one.
   *
   * @param knownHeadings counts the headings in a row: two make a header, and four end the search
   */
  public static @Nullable Start header(TextFile file, ToIntFunction<List<String>> knownHeadings) {
    Start start = null;
    int best = 1;
    // A title can mention an axis, so the search goes on until a row names a whole sensor and time.
    for (int i = 0; i < SEPARATORS.length() && best < 4; i++) {
      CsvRows head = head(file, SEPARATORS.charAt(i));
      for (int rows = 0; rows < MOST_TITLE_ROWS && best < 4 && head.next(); rows++) {
        int known = knownHeadings.applyAsInt(head.row());
        if (known > best) {
          best = known;
          start = new Start(head.separator, head.line(), known);
        }
      }
    }
    return start;
  }

  /** Finds the first row that is mostly numbers, as the one after it is. */
  public static @Nullable Start numbers(TextFile file) {
    // A comma may be a decimal mark, and a space a part of a date, so they are tried last.
    for (char separator : ";\t|, ".toCharArray()) {
      CsvRows head = head(file, separator);
      for (int rows = 0; rows < MOST_TITLE_ROWS && head.next(); rows++) {
        if (isNumbers(head.row()) && head.peek(1).stream().allMatch(CsvRows::isNumbers)) {
          return new Start(separator, head.line(), 0);
        }
      }
    }
    return null;
  }

  /** Opens a table, so that {@link #next} moves to the row at which it starts. */
  public static CsvRows before(TextFile file, Start start) {
    CsvRows rows = new CsvRows(file.name(), file, start.separator());
    while (!rows.peek(1).isEmpty() && rows.ahead.element().line() < start.line()) {
      rows.next();
    }
    return rows;
  }

  /** Moves to the next row. */
  public boolean next() {
    Row row = ahead.isEmpty() ? read() : ahead.remove();
    if (row != null) {
      previous = current.cells();
      current = row;
    }
    return row != null;
  }

  /** Up to this many of the coming rows, without moving. */
  public List<List<String>> peek(int count) {
    while (ahead.size() < count) {
      Row row = read();
      if (row == null) {
        break;
      }
      ahead.add(row);
    }
    return ahead.stream().limit(count).map(Row::cells).toList();
  }

  /** From here on, passes over the rows that fail a test. It sees each row once, in order. */
  public void keep(Predicate<List<String>> test) {
    List<Row> kept = ahead.stream().filter(row -> test.test(row.cells())).toList();
    ahead.clear();
    ahead.addAll(kept);
    wanted = wanted.and(test);
  }

  public List<String> row() {
    return current.cells();
  }

  /** The row before the current one; empty if there is none. */
  public List<String> previous() {
    return previous;
  }

  long line() {
    return current.line();
  }

  /** The file and the current line. */
  public String place() {
    return name + ":" + line();
  }

  public BadInputException bad(String problem) {
    return new BadInputException(place() + ": " + problem);
  }

  public static List<String> cells(CsvRecord record, char separator) {
    List<String> cells = new ArrayList<>(record.getFieldCount());
    for (int i = 0; i < record.getFieldCount(); i++) {
      String cell = unquoted(NumberParser.trimmed(record.getField(i)));
      if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    return cells;
  }

  private static boolean isBlank(List<String> cells) {
    return cells.isEmpty() || cells.get(0).isEmpty() && cells.stream().allMatch(String::isEmpty);
  }

  private static CsvRows head(TextFile file, char separator) {
    return new CsvRows(file.name(), new StringReader(file.head()), separator);
  }

  private static boolean isNumbers(List<String> cells) {
    long numbers = cells.stream().mapToDouble(NumberParser::orNaN).filter(Double::isFinite).count();
    return numbers >= 3 && 2 * numbers >= cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  private @Nullable Row read() {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        lastLine = record.getStartingLineNumber();
        List<String> cells = cells(record, separator);
        if (!isBlank(cells) && wanted.test(cells)) {
          return new Row(lastLine, cells);
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw Unreadable.file(name, Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      if (e.getCause() instanceof BadInputException cause) {
        throw cause;
      }
      throw new BadInputException(
          "%s:%d: a row is over 65,536 characters or 16,384 cells long; look for an unclosed quote"
              .formatted(name, lastLine + 1));
    }
  }

  /** A space after the separator hides a cell's quotes from a CSV parser. */
  private static String unquoted(String cell) {
    boolean quoted = cell.length() > 1 && cell.charAt(0) == '"' && cell.endsWith("\"");
    return quoted ? cell.substring(1, cell.length() - 1) : cell;
  }
}
