package org.fallgate.simulator.recording.csv;

import java.util.List;
import java.util.regex.Pattern;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.table.Header;
import org.fallgate.simulator.recording.text.NumberParser;

/** Recognises the rows that Axivity's tools write, which have neither notes nor a header. */
final class AxivityLayout {
  /** A date with a time, or seconds since 1970. */
  private static final Pattern TIME = Pattern.compile(".{6,}\\d:\\d\\d?:\\d.*|[12]\\d{9}[.,]\\d+");

  private AxivityLayout() {}

  /** The names of the columns, with a warning that they are inferred; empty for another layout. */
  static List<String> columns(List<List<String>> rows, String place, ReadContext context) {
    List<String> first = rows.get(0);
    int width = first.size() - (first.get(first.size() - 1).isEmpty() ? 1 : 0);
    // Three more columns may also be light, temperature and battery, which are never negative.
    boolean gyroscope =
        width == 7
            && rows.stream()
                .flatMap(row -> row.stream().skip(4))
                .anyMatch(cell -> NumberParser.orNaN(cell) < 0);
    if (!TIME.matcher(first.get(0)).matches() || width != 4 && !gyroscope) {
      return List.of();
    }
    String names = gyroscope ? Header.OURS : "t,x,y,z";
    context.warn(
        place,
        "with no header, the columns are read as Axivity's %s; if they are not, %s"
            .formatted(names, context.advice(ReadOption.COLUMNS, "NAMES")));
    return List.of(names.split(","));
  }
}
