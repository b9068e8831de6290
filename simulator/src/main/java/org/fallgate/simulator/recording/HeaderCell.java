package org.fallgate.simulator.recording;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.simulator.recording.Unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a header.
 *
 * @param name in lower case, letters and digits only, without the unit
 * @param unit as written; empty if none is
 */
record HeaderCell(int column, String text, String name, String unit) {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETED = Pattern.compile("[(\\[{]([^)\\]}]*)[)\\]}]");
  private static final Pattern BREAK = Pattern.compile("\\s+in\\s+|[\\s_/,.-]+");
  private static final Pattern NOT_NAME = Pattern.compile("[^a-z0-9]");
  private static final Pattern AXIS = Pattern.compile("(.*?)([xyz])(?:axis)?");
  private static final Pattern AXIS_FIRST = Pattern.compile("([xyz])(?:axis)?(.+)");
  private static final String ACC = "a(cc(el(eration|erometer)?)?)?";
  private static final Pattern TOTAL = Pattern.compile("(total|raw)?" + ACC + "|gf(orce)?");
  private static final Pattern LINEAR = Pattern.compile("(lin(ear)?|(motion)?user|body)" + ACC);
  private static final Pattern GRAVITY = Pattern.compile("(motion)?grav(ity)?");
  private static final Pattern GYROSCOPE =
      Pattern.compile("g|w|gyr(o(scope)?)?|omega|(gyro)?rot(ation)?rate|ang(ular)?vel(ocity)?");

  /** Best first: a clock that an export's files share beats one that starts anew in each. */
  private static final List<String> TIMES =
      List.of(
          "t",
          "secondselapsed",
          "epoch",
          "epoc",
          "time",
          "timestamp",
          "ts",
          "seconds",
          "millis",
          "micros",
          "ms",
          "elapsed",
          "elapsedtime",
          "timeelapsed",
          "datetime");

  static HeaderCell of(int column, String cell) {
    String text = cell.length() > LONGEST ? "" : NumberParser.trimmed(cell);
    Matcher bracket = BRACKETED.matcher(text);
    if (bracket.find()) {
      return new HeaderCell(column, text, plain(bracket.replaceAll("")), inside(text));
    }
    HeaderCell whole = new HeaderCell(column, text, plain(text), "");
    Matcher split = BREAK.matcher(text);
    while (!whole.known() && split.find()) {
      HeaderCell parted =
          new HeaderCell(
              column, text, plain(text.substring(0, split.start())), text.substring(split.end()));
      if (parted.known() && parted.namesUnit()) {
        return parted;
      }
    }
    return whole;
  }

  /** This heading with the unit from a row of units beneath it. */
  HeaderCell above(String cell) {
    String below = inside(NumberParser.trimmed(cell));
    return unit.isEmpty() ? new HeaderCell(column, text, name, below) : this;
  }

  boolean namesUnit() {
    return Quantity.TIME.unit(unit) != null
        || Quantity.ACCELERATION.unit(unit) != null
        || Quantity.ROTATION.unit(unit) != null;
  }

  /** How good a clock this is, from 0; negative if it is none. */
  int timeRank() {
    return TIMES.indexOf(name);
  }

  /** 0 for x to 2 for z; negative if this is no axis of a sensor that detection uses. */
  int axis() {
    String[] parts = sensorAndAxis();
    return parts.length == 0 ? -1 : parts[1].charAt(0) - 'x';
  }

  /** The sensor's part of the name: "acc" of "Acc X", and empty for a bare "x". */
  String sensor() {
    String[] parts = sensorAndAxis();
    return parts.length == 0 ? "" : parts[0];
  }

  /** What this axis measures, given the sensor that the file is named after. */
  @Nullable MeasuredQuantity role(@Nullable MeasuredQuantity ofFile) {
    boolean acceleration = Quantity.ACCELERATION.unit(unit) != null;
    if (!sensor().isEmpty()) {
      return sensor().equals("g") && acceleration ? MeasuredQuantity.GRAVITY : named(sensor());
    }
    if (Quantity.ROTATION.unit(unit) != null) {
      return MeasuredQuantity.GYROSCOPE;
    }
    if (ofFile != null) {
      return ofFile;
    }
    return acceleration || unit.isEmpty() ? MeasuredQuantity.TOTAL : null;
  }

  private boolean known() {
    return timeRank() >= 0 || axis() >= 0;
  }

  private String[] sensorAndAxis() {
    Matcher last = AXIS.matcher(name);
    if (last.matches() && (last.group(1).isEmpty() || named(last.group(1)) != null)) {
      return new String[] {last.group(1), last.group(2)};
    }
    Matcher first = AXIS_FIRST.matcher(name);
    // "x_g" is an acceleration in g, not a gyroscope.
    if (first.matches() && first.group(2).length() > 1 && named(first.group(2)) != null) {
      return new String[] {first.group(2), first.group(1)};
    }
    return new String[0];
  }

  private static @Nullable MeasuredQuantity named(String sensor) {
    if (TOTAL.matcher(sensor).matches()) {
      return MeasuredQuantity.TOTAL;
    }
    if (LINEAR.matcher(sensor).matches()) {
      return MeasuredQuantity.LINEAR;
    }
    if (GRAVITY.matcher(sensor).matches()) {
      return MeasuredQuantity.GRAVITY;
    }
    return GYROSCOPE.matcher(sensor).matches() ? MeasuredQuantity.GYROSCOPE : null;
  }

  private static String inside(String text) {
    Matcher bracket = BRACKETED.matcher(text);
    return bracket.find() ? bracket.group(1).strip() : text;
  }

  private static String plain(String text) {
    return NOT_NAME.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
