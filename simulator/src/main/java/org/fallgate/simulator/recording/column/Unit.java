package org.fallgate.simulator.recording.column;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** A unit that a column can be in. */
public enum Unit {
  SECONDS(Quantity.TIME, "s", 1, "s|secs?|seconds?"),
  MILLISECONDS(Quantity.TIME, "ms", 1e3, "ms|msecs?|millis(ec(ond)?s?)?"),
  MICROSECONDS(Quantity.TIME, "us", 1e6, "[u?]s|usecs?|micros(ec(ond)?s?)?"),
  NANOSECONDS(Quantity.TIME, "ns", 1e9, "ns|nsecs?|nanos(ec(ond)?s?)?"),
  MINUTES(Quantity.TIME, "min", 1 / 60.0, "mins?|minutes?"),
  G(Quantity.ACCELERATION, "g", 1, "g'?s?|g-?force"),
  MILLI_G(Quantity.ACCELERATION, "mg", 1e3, "mg|milli-?g"),
  METRES_PER_SECOND_SQUARED(
      Quantity.ACCELERATION,
      "m/s2",
      Sample.STANDARD_GRAVITY,
      "m/s(ec)?(\\^?2|\\*\\*2|/s(ec)?|\\?+2?)|m[.*?]?s\\^?[-?]2|mps2|ms2|mss"),
  DEGREES_PER_SECOND(
      Quantity.ROTATION, "deg/s", 1, "(deg(rees?)?|o|d|\\?+)(/|per)?s(ec(ond)?)?|dps"),
  RADIANS_PER_SECOND(
      Quantity.ROTATION, "rad/s", Math.PI / 180, "rad(ians?)?(/|per)?s(ec(ond)?)?(\\^?-1)?"),
  /** As spreadsheets and MATLAB count time. */
  DAYS(Quantity.TIME, "days", 1 / 86_400.0, "days?");

  /** What a unit measures. */
  public enum Quantity {
    TIME,
    ACCELERATION,
    ROTATION;

    /** The unit with a spelling such as "m/s^2", or null if it is not one of this quantity. */
    public @Nullable Unit unit(String spelling) {
      // Legacy code pages disagree on ², ° and µ, so any other sign is taken as a wildcard.
      String plain =
          IGNORED
              .matcher(Normalizer.normalize(spelling, Normalizer.Form.NFKC))
              .replaceAll("")
              .toLowerCase(Locale.ROOT)
              .replaceAll("\\P{ASCII}", "?");
      return units().stream()
          .filter(unit -> unit.spellings.matcher(plain).matches())
          .findFirst()
          .orElse(null);
    }

    /** The usual spellings, for a message. */
    public String choices() {
      return units().stream().map(Unit::toString).collect(Collectors.joining(", "));
    }

    private List<Unit> units() {
      return Arrays.stream(Unit.values()).filter(unit -> unit.quantity == this).toList();
    }
  }

  // Shimmer writes m/(s^2), with a star after it if the calibration is the factory's.
  private static final Pattern IGNORED = Pattern.compile("[\\s_()]|\\*$");

  private final Quantity quantity;
  private final String symbol;
  private final double perOurs;
  private final Pattern spellings;

  Unit(Quantity quantity, String symbol, double perOurs, String spellings) {
    this.quantity = quantity;
    this.symbol = symbol;
    this.perOurs = perOurs;
    this.spellings = Pattern.compile(spellings);
  }

  /** To seconds, g or degrees per second. Dividing gives 7910 ms exactly the value of "7.91". */
  public double convert(double value) {
    return value / perOurs;
  }

  @Override
  public String toString() {
    return symbol;
  }
}
