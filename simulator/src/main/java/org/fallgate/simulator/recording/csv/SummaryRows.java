package org.fallgate.simulator.recording.csv;

import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.fallgate.simulator.recording.clock.ClockTimes;
import org.fallgate.simulator.recording.text.CsvRows;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.Unreadable;

/**
 * The totals and averages that people add under a table in a spreadsheet. If the label is in a
 * column that is not read, such a row would pass for a violent sample.
 */
final class SummaryRows {
  private static final Pattern LABEL =
      Pattern.compile(
          "((grand |sub)?totals?|sum(me)?|gesamt|count|average|avg|mean|median|m(in|ax)(imum)?"
              + "|sd|std|st(d|andard)?\\W*dev(iation)?)\\W*",
          Pattern.CASE_INSENSITIVE);

  private SummaryRows() {}

  /** Does nothing if the first column holds words, since any of those may be such a label. */
  static void leaveOut(CsvRows rows, Consumer<String> warnings) {
    if (rows.peek(1).stream().noneMatch(SummaryRows::startsWithNumberOrTime)) {
      return;
    }
    rows.keep(
        row -> {
          boolean summary = LABEL.matcher(row.get(0)).matches();
          if (summary) {
            warnings.accept(
                "the row " + Unreadable.quoted(row.get(0)) + " is a summary, and was left out");
          }
          return !summary;
        });
  }

  private static boolean startsWithNumberOrTime(List<String> row) {
    return ClockTimes.isClock(row.get(0)) || Double.isFinite(NumberParser.orNaN(row.get(0)));
  }
}
