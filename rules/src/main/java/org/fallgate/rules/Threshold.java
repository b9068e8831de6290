package org.fallgate.rules;

/** A named parameter of a rule set, with its value under each preset. */
public record Threshold(
    String name,
    String unit,
    double min,
    double max,
    double sensitive,
    double balanced,
    double quiet) {

  static Threshold of(String name, Parameter declared, double initial) {
    return new Threshold(
        name,
        declared.unit(),
        declared.min(),
        declared.max(),
        declared.sensitive() == Parameter.UNSET ? initial : declared.sensitive(),
        initial,
        declared.quiet() == Parameter.UNSET ? initial : declared.quiet());
  }

  public double under(Preset preset) {
    return switch (preset) {
      case SENSITIVE -> sensitive;
      case BALANCED -> balanced;
      case QUIET -> quiet;
    };
  }
}
