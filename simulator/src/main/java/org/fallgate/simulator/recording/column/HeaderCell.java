package org.fallgate.simulator.recording.column;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fallgate.simulator.recording.column.Unit.Quantity;
import org.fallgate.simulator.recording.text.NumberParser;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a header.
 *
 * @param device what stands before a known name, as "Belt" does in "Belt_Acc_X"; empty if nothing
 * @param name in lower case, letters and digits only, without the device and the unit
 * @param unit as written; empty if none is
 * @param uncalibrated marked RAW or UNCAL, so that a calibrated column of the same name is better
 */
public record HeaderCell(
    int column, String text, String device, String name, String unit, boolean uncalibrated) {
  private static final int LONGEST = 200;
  private static final Pattern VALUE = Pattern.compile("[-+]?\\d[-\\d/ T]*+([.,:;|\\t]|$)");
  private static final Pattern BRACKETED = Pattern.compile("[(\\[{]([^)\\]}]*)[)\\]}]");
  private static final Pattern BREAK = Pattern.compile("\\s+in\\s+|[\\s_/,.-]+");
  private static final Pattern AFTER_DEVICE = Pattern.compile("[ _.:-]+");
  private static final Pattern CALIBRATION =
      Pattern.compile("(?i)(?:^|[ _]+)(?:cal|(uncal|raw))\\W*$");
  private static final Pattern COUNTS = Pattern.compile("counts?|cts|raw|lsb|adc|nounits?");

  /** Programs that build a table out of arrays leave their names in it. */
  private static final Pattern LIST = Pattern.compile("(?i)(?<=\\w)[ _](list|array|values?|data)$");

  private static final Pattern NOT_NAME = Pattern.compile("[^a-z0-9]");

  /** Words that make the name after them another quantity, not another device. */
  private static final Pattern DERIVED =
      Pattern.compile("(?i)grav|bias|drift|offset|error|angular|\\b(std|var)");

  /** WitMotion's programs in Chinese. Their axes are known by letter and unit. */
  private static final Map<String, String> TRANSLATED =
      Map.of("时间", "time", "片上时间", "chiptime", "设备名称", "devicename", "设备", "device");

  static HeaderCell of(int column, String cell) {
    String text = cell.length() > LONGEST ? "" : NumberParser.trimmed(cell);
    // The search for a header comes by thousands of these.
    if (VALUE.matcher(text).lookingAt()) {
      return new HeaderCell(column, text, "", "", "", false);
    }
    Matcher bracket = BRACKETED.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC));
    String unit = bracket.find() ? bracket.group(1).strip() : "";
    String stem = LIST.matcher(bracket.replaceAll("").strip()).replaceFirst("");
    HeaderCell whole = new HeaderCell(column, text, "", "", unit, false).named(stem);
    Matcher split = AFTER_DEVICE.matcher(stem);
    while (!whole.known() && split.find()) {
      String device = stem.substring(0, split.start());
      HeaderCell owned =
          new HeaderCell(column, text, device, "", unit, false).named(stem.substring(split.end()));
      boolean plainly = owned.isTime() ? owned.name.startsWith("time") : !owned.sensor().isEmpty();
      if (plainly && !DERIVED.matcher(device).find()) {
        return owned;
      }
    }
    return whole;
  }

  /** This heading with what a row beneath it adds: a unit, or whether it is calibrated. */
  public HeaderCell above(String cell) {
    Matcher mark = CALIBRATION.matcher(cell);
    if (mark.matches()) {
      return new HeaderCell(column, text, device, name, unit, mark.group(1) != null);
    }
    String below = cell.replaceFirst("^[(\\[{](.*)[)\\]}]$", "$1").strip().replaceFirst("^-$", "");
    return unit.isEmpty() ? new HeaderCell(column, text, device, name, below, uncalibrated) : this;
  }

  /** This heading with the name of its sensor or device, from a row above it. */
  public HeaderCell below(String group) {
    HeaderCell both = of(column, group + " " + text);
    return new HeaderCell(
        column, both.text, both.device, both.name, unit.isEmpty() ? both.unit : unit, uncalibrated);
  }

  /** Whether a cell beneath a heading describes it, and is no value. */
  public static boolean describes(String cell) {
    HeaderCell described = of(0, "").above(cell);
    return CALIBRATION.matcher(cell).matches() || described.namesUnit() || described.inCounts();
  }

  /** This heading as a gyroscope's, if its unit and its last letter say that much. */
  public @Nullable HeaderCell asGyroscope() {
    boolean fits = inRotationUnit() && name.matches(".*[xyz]") && !DERIVED.matcher(text).find();
    return fits
        ? new HeaderCell(column, text, "", "gyro" + name.charAt(name.length() - 1), unit, false)
        : null;
  }

  /** A row's cell in this column; empty if the row ends before it. */
  public String in(List<String> row) {
    return column < row.size() ? row.get(column) : "";
  }

  public boolean inRotationUnit() {
    return Quantity.ROTATION.unit(unit) != null;
  }

  public boolean inCounts() {
    return COUNTS.matcher(plain(unit)).matches();
  }

  boolean namesUnit() {
    return Quantity.TIME.unit(unit) != null
        || Quantity.ACCELERATION.unit(unit) != null
        || inRotationUnit();
  }

  public boolean isTime() {
    return ColumnNames.timeRank(name) >= 0;
  }

  /** 0 for x to 2 for z; negative if this is no axis of a sensor that detection uses. */
  public int axis() {
    ColumnNames.Axis axis = ColumnNames.axis(name);
    return axis == null ? -1 : axis.index();
  }

  /** The sensor's part of the name: "acc" of "Acc X", and empty for a bare "x". */
  public String sensor() {
    ColumnNames.Axis axis = ColumnNames.axis(name);
    return axis == null ? "" : axis.sensor();
  }

  /** Of two columns that hold the same thing, the one with the lower rank is read. */
  public int rank() {
    int byName = isTime() ? ColumnNames.timeRank(name) : ColumnNames.sensorRank(sensor());
    return 2 * byName + (uncalibrated ? 1 : 0);
  }

  /** What this axis measures, given the name of its file. */
  public @Nullable MeasuredQuantity role(String fileName) {
    boolean acceleration = Quantity.ACCELERATION.unit(unit) != null;
    if (!sensor().isEmpty()) {
      boolean gravity = sensor().equals("g") && acceleration;
      return gravity ? MeasuredQuantity.GRAVITY : ColumnNames.quantity(sensor());
    }
    if (inRotationUnit()) {
      return MeasuredQuantity.GYROSCOPE;
    }
    MeasuredQuantity ofFile = MeasuredQuantity.ofFile(fileName);
    if (ofFile != null || MeasuredQuantity.isMagnetometer(fileName)) {
      return ofFile;
    }
    return acceleration || unit.isEmpty() || inCounts() ? MeasuredQuantity.TOTAL : null;
  }

  /** Takes a name that may end in a unit, as "time_ms" does, or in CAL or RAW. */
  private HeaderCell named(String stem) {
    Matcher mark = CALIBRATION.matcher(stem);
    boolean raw = mark.find() && mark.group(1) != null;
    String rest = mark.replaceFirst("");
    HeaderCell whole = new HeaderCell(column, text, device, plain(rest), unit, raw);
    Matcher split = BREAK.matcher(rest);
    while (unit.isEmpty() && !whole.known() && split.find()) {
      String start = plain(rest.substring(0, split.start()));
      HeaderCell parted =
          new HeaderCell(column, text, device, start, rest.substring(split.end()), raw);
      if (parted.known() && (parted.namesUnit() || parted.inCounts())) {
        return parted;
      }
    }
    return whole;
  }

  private boolean known() {
    return isTime() || axis() >= 0 || ColumnNames.isDevice(name);
  }

  private static String plain(String text) {
    String english = TRANSLATED.getOrDefault(text, text);
    return NOT_NAME.matcher(english.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  public static List<HeaderCell> ofRow(List<String> cells) {
    return IntStream.range(0, cells.size()).mapToObj(i -> of(i, cells.get(i))).toList();
  }
}
