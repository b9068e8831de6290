package org.fallgate.simulator.recording;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.dataset.Unreadable;

/**
 * The rows of a CSV from its header on, trimmed and without blank ones. The separator is the one
 * under which some row reads as a header. Owned by one thread.
 */
final class CsvRows {
  private static final String SEPARATORS = ",;\t| ";
  private static final int LONGEST_ROW_CHARS = 64 * 1024;
  private static final int MOST_TITLE_ROWS = 200;

  private final String name;
  private final char separator;
  private final Iterator<CsvRecord> records;
  private List<String> row = List.of();
  private long line;

  private CsvRows(String name, Reader text, char separator) {
    this.name = name;
    this.separator = separator;
    this.records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(true)
            .maxBufferSize(LONGEST_ROW_CHARS)
            .ofCsvRecord(text)
            .iterator();
  }

  /** Opens a recording with its header as the current row. */
  static CsvRows atHeader(TextFile file) {
    return atHeader(file, CsvRows::knownHeadings, noHeader(file.head()));
  }

  /**
   * Opens a table with its header as the current row.
   *
   * @param knownHeadings counts the headings in a row: two make a header, and four end the search
   * @param noHeader follows the file's name in the error for a file that has none
   */
  static CsvRows atHeader(
      TextFile file, ToIntFunction<List<String>> knownHeadings, String noHeader) {
    char separator = 0;
    long headerLine = 0;
    int best = 1;
    // A title can mention an axis, so the search goes on until a row names a whole sensor and time.
    for (int i = 0; i < SEPARATORS.length() && best < 4; i++) {
      CsvRows head = new CsvRows(file.name(), new StringReader(file.head()), SEPARATORS.charAt(i));
      for (int rows = 0; rows < MOST_TITLE_ROWS && best < 4 && head.next(); rows++) {
        int known = knownHeadings.applyAsInt(head.row);
        if (known > best) {
          best = known;
          separator = head.separator;
          headerLine = head.line;
        }
      }
    }
    if (separator == 0) {
      throw new BadInputException(file.name() + noHeader);
    }
    CsvRows cells = new CsvRows(file.name(), file, separator);
    boolean more = true;
    while (more && cells.line < headerLine) {
      more = cells.next();
    }
    return cells;
  }

  /** Moves to the next row that is neither blank nor a comment. */
  boolean next() {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        row = new ArrayList<>(record.getFieldCount());
        boolean blank = true;
        for (int i = 0; i < record.getFieldCount(); i++) {
          String cell = unquoted(NumberParser.trimmed(record.getField(i)));
          blank &= cell.isEmpty();
          if (separator != ' ' || !cell.isEmpty()) {
            row.add(cell);
          }
        }
        if (!blank) {
          return true;
        }
      }
      return false;
    } catch (UncheckedIOException e) {
      throw Unreadable.file(name, Objects.requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      if (e.getCause() instanceof BadInputException cause) {
        throw cause;
      }
      line++;
      throw bad("a row is over 65,536 characters or 16,384 cells long; look for an unclosed quote");
    }
  }

  List<String> row() {
    return row;
  }

  /** The file and the current line. */
  String place() {
    return name + ":" + line;
  }

  BadInputException bad(String problem) {
    return new BadInputException(place() + ": " + problem);
  }

  /** A space after the separator hides a cell's quotes from a CSV parser. */
  private static String unquoted(String cell) {
    boolean quoted = cell.length() > 1 && cell.charAt(0) == '"' && cell.endsWith("\"");
    return quoted ? cell.substring(1, cell.length() - 1) : cell;
  }

  private static int knownHeadings(List<String> cells) {
    List<HeaderCell> headings = Header.headings(cells);
    int axes = (int) headings.stream().filter(h -> h.axis() >= 0).count();
    return axes + (headings.stream().anyMatch(h -> h.timeRank() >= 0) ? 1 : 0);
  }

  private static String noHeader(String head) {
    if (NumberParser.trimmed(head).isEmpty()) {
      return ": the file is empty; a recording has the header " + Header.OURS + " and then rows";
    }
    if (head.chars().filter(c -> c < '\t').count() > head.length() / 100) {
      return ": this is not text; save or export the recording as CSV";
    }
    return ":1: no header names the columns; start the file with "
        + Header.OURS
        + ", or name a dataset's accelerometer file as it was published";
  }
}
