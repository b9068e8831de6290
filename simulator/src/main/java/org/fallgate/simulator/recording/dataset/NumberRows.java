package org.fallgate.simulator.recording.dataset;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.gateway.BadInputException;
import org.fallgate.rules.text.TextEncoding;
import org.fallgate.simulator.recording.text.Unreadable;

/**
 * A cursor over lines of numbers that commas, semicolons or spaces separate. Owned by one thread.
 *
 * <p>The JDK parses the numbers. Lines are split here because the datasets mix separators within a
 * row and pad with runs of them, while FastCSV takes one. {@code BufferedReader} neither bounds a
 * line nor says whether the last one was cut off.
 */
final class NumberRows implements AutoCloseable {
  private static final int LONGEST_LINE_BYTES = 64 * 1024;

  private final Path file;
  private final InputStream in;
  private final byte[] bytes = new byte[LONGEST_LINE_BYTES];
  private final double[] values;
  private int filled;
  private int start;
  private int end;
  private int following;
  private int line;
  private boolean unterminated;

  /** Opens a file whose rows start with {@code columns} numbers. */
  NumberRows(Path file, int columns) {
    this.file = file;
    this.values = new double[columns];
    try {
      this.in = TextEncoding.withoutMark(Files.newInputStream(file));
    } catch (IOException e) {
      throw Unreadable.file(file, e);
    }
  }

  /** Moves to the next row of numbers, past blank lines and {@code %} comments. */
  boolean next() {
    while (nextLine()) {
      if (start < end && bytes[start] != '%' && parse()) {
        return true;
      }
    }
    return false;
  }

  double get(int column) {
    return values[column];
  }

  /** Moves to the next line, whatever it holds. */
  boolean nextLine() {
    int scan = following;
    while (true) {
      while (scan < filled && bytes[scan] != '\n') {
        scan++;
      }
      if (scan < filled) {
        break;
      }
      scan -= following;
      if (!refill()) {
        if (filled == 0) {
          return false;
        }
        unterminated = true;
        break;
      }
    }
    start = following;
    end = scan;
    following = Math.min(scan + 1, filled);
    line++;
    while (start < end && separates(bytes[start])) {
      start++;
    }
    while (start < end && separates(bytes[end - 1])) {
      end--;
    }
    return true;
  }

  /** Moves past the line that ends a header. */
  void skipPast(String marker) {
    while (nextLine()) {
      if (text().startsWith(marker)) {
        return;
      }
    }
    throw bad("no line starts with '" + marker + "'");
  }

  /** The current line, without separators at either end. */
  String text() {
    return new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
  }

  BadInputException bad(String problem) {
    return new BadInputException(
        file + ":" + line + ": " + problem + "; restore the file from the published dataset");
  }

  private boolean refill() {
    filled -= following;
    System.arraycopy(bytes, following, bytes, 0, filled);
    following = 0;
    if (filled == bytes.length) {
      line++;
      throw bad("the line is longer than " + LONGEST_LINE_BYTES + " bytes");
    }
    try {
      int read = in.read(bytes, filled, bytes.length - filled);
      filled += Math.max(read, 0);
      return read > 0;
    } catch (IOException e) {
      throw Unreadable.file(file, e);
    }
  }

  /** False for a last line that was cut off: the rest of such a recording is still good. */
  private boolean parse() {
    int at = start;
    for (int column = 0; column < values.length; column++) {
      while (at < end && separates(bytes[at])) {
        at++;
      }
      int from = at;
      while (at < end && !separates(bytes[at])) {
        at++;
      }
      try {
        values[column] = Double.parseDouble(token(from, at));
      } catch (NumberFormatException e) {
        if (unterminated && at == end) {
          return false;
        }
        throw bad(
            from == at
                ? "expected " + values.length + " numbers but found " + column
                : Unreadable.quoted(token(from, at)) + " is not a number");
      }
    }
    return true;
  }

  private String token(int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
  }

  private static boolean separates(byte b) {
    return b == ',' || b == ' ' || b == ';' || b == '\t' || b == '\r';
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Unreadable.file(file, e);
    }
  }
}
