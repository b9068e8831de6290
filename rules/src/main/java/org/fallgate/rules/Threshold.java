package org.fallgate.rules;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A named parameter of a rule set, with its value under each preset.
 *
 * @param description the comment above it
 * @param signal the signal that a rule compares it with, if one does so directly
 */
public record Threshold(
    String name,
    String unit,
    double min,
    double max,
    double sensitive,
    double balanced,
    double quiet,
    String description,
    @Nullable String signal) {

  static Threshold of(
      String name,
      Parameter declared,
      double initial,
      String description,
      @Nullable String signal) {
    return new Threshold(
        name,
        declared.unit(),
        declared.min(),
        declared.max(),
        declared.sensitive() == Parameter.UNSET ? initial : declared.sensitive(),
        initial,
        declared.quiet() == Parameter.UNSET ? initial : declared.quiet(),
        description,
        signal);
  }

  /** A number as a person would write it: 30, not 30.0. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  /** Such as "5 to 3600 s". */
  public String range() {
    return plain(min) + " to " + plain(max) + (unit.equals("probability") ? "" : " " + unit);
  }

  boolean allows(double value) {
    return value >= min && value <= max;
  }

  public double under(Preset preset) {
    return switch (preset) {
      case SENSITIVE -> sensitive;
      case BALANCED -> balanced;
      case QUIET -> quiet;
    };
  }
}
