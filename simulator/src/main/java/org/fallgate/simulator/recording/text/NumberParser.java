package org.fallgate.simulator.recording.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The numbers of one file, as programs and spreadsheets in any country write them. The first
 * decimal mark that it meets holds for the rest of the file. Owned by one thread.
 */
public final class NumberParser {
  private static final Set<String> MISSING =
      Set.of("", "nan", "-nan", "na", "n/a", "null", "none", "-");
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
  private static final Pattern INFINITE = Pattern.compile("[-+]?(inf(inity)?|∞)");
  private static final Pattern SPACING = Pattern.compile("(?<=\\d)[ \u00A0\u202F'’](?=\\d{3})");
  private static final Pattern WRAPPING = Pattern.compile("^[='\"]+|['\"]+$");
  private static final Pattern FULL_WIDTH = Pattern.compile("[＋-．０-９]+");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,]\\d{2,3})*[.,]\\d{3}");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?");

  private char decimalMark;

  /** Without white space, control characters and invisible marks at either end. */
  public static String trimmed(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && invisible(cell.charAt(from))) {
      from++;
    }
    while (from < to && invisible(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  /** Whether a trimmed cell says that it has no value. */
  public static boolean missing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT))
        || SPREADSHEET_ERROR.matcher(cell).matches();
  }

  /** The value of a trimmed cell on its own; NaN if it is no number. */
  public static double orNaN(String cell) {
    try {
      return new NumberParser().parse(cell);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /**
   * The value of a trimmed cell; NaN for an empty one.
   *
   * @throws NumberFormatException with the end of a sentence about the cell
   */
  public double parse(String cell) {
    char mark = 0;
    boolean simple = !cell.isEmpty();
    for (int i = 0; simple && i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '.' || c == ',') {
        simple = mark == 0 && (decimalMark == 0 || decimalMark == c);
        mark = c;
      } else {
        simple = c >= '0' && c <= '9' || c == '-' && i == 0;
      }
    }
    if (!simple || !Character.isDigit(cell.charAt(cell.length() - 1))) {
      return unusual(cell);
    }
    decimalMark = mark == 0 ? decimalMark : mark;
    return NumberInput.parseDouble(mark == ',' ? cell.replace(',', '.') : cell, true);
  }

  private double unusual(String cell) {
    String text = WRAPPING.matcher(cell).replaceAll("").toLowerCase(Locale.ROOT).replace('−', '-');
    text = FULL_WIDTH.matcher(text).replaceAll(it -> Normalizer.normalize(it.group(), Form.NFKC));
    if (missing(cell)) {
      return Double.NaN;
    }
    if (INFINITE.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    text = withPoint(SPACING.matcher(text).replaceAll(""));
    if (!DECIMAL.matcher(text).matches()) {
      throw new NumberFormatException("is not a number; correct or remove that row");
    }
    return NumberInput.parseDouble(text, true);
  }

  private String withPoint(String text) {
    int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    if (last < 0) {
      return text;
    }
    char mark = text.charAt(last);
    String whole = text.substring(0, last);
    if (whole.indexOf(mark) < 0 && GROUPED.matcher(whole).matches()) {
      return whole.replace(",", "").replace(".", "") + "." + text.substring(last + 1);
    }
    if (decimalMark != 0 && mark != decimalMark && GROUPED.matcher(text).matches()) {
      throw new NumberFormatException(
          "could be thousands or a fraction, as other numbers here use '%s' for decimals; %s"
              .formatted(decimalMark, "save the file without thousands separators"));
    }
    return whole + "." + text.substring(last + 1);
  }

  private static boolean invisible(char c) {
    return c <= ' ' || c == '\u00A0' || c == '\u202F' || c == '\u200B' || c == '\uFEFF';
  }
}
