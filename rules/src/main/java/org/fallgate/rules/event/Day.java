package org.fallgate.rules.event;

import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One day of a resident's life, beside the weeks that led up to it.
 *
 * @param figures without those that are not known
 * @param recent the 7 days that end with this one
 * @param baseline the 28 before those
 */
public record Day(LocalDate date, Map<Figure, Double> figures, Period recent, Period baseline) {
  /** What is known of a day. */
  public enum Figure {
    HOURS_WATCHED("hoursWatched"),
    NEAR_FALLS("nearFalls"),
    STEPS("steps"),
    STEPS_PER_HOUR("stepsPerHour"),
    WALKING_S("walkingS"),
    CADENCE_SPM("cadenceSpm"),
    LONGEST_WALK_S("longestWalkS"),
    LYING_S("lyingS");

    private final String field;

    Figure(String field) {
      this.field = field;
    }
  }

  /**
   * @param counted how many were watched for long enough to count
   * @param medians over those
   * @param allHours watched, also on the other days
   */
  public record Period(
      int counted, Map<Figure, Double> medians, double allHours, double allNearFalls) {
    Map<String, Object> fields() {
      Map<String, Object> fields = named(medians);
      fields.putAll(Map.of("counted", counted, "allHours", allHours, "allNearFalls", allNearFalls));
      return fields;
    }
  }

  private static Map<String, Object> named(Map<Figure, ?> values) {
    Map<String, Object> fields = new TreeMap<>();
    values.forEach((figure, value) -> fields.put(figure.field, value));
    return fields;
  }

  /** The type of each of {@link #fields}, as Esper takes them. */
  public static Map<String, Object> types() {
    Map<Figure, ?> numbers =
        Stream.of(Figure.values()).collect(Collectors.toMap(it -> it, it -> Double.class));
    Map<String, Object> period = named(numbers);
    period.putAll(
        Map.of("counted", Integer.class, "allHours", Double.class, "allNearFalls", Double.class));
    Map<String, Object> types = named(numbers);
    types.putAll(
        Map.of(
            "epochDay",
            Integer.class,
            "dayOfWeek",
            Integer.class,
            "recent",
            period,
            "baseline",
            period));
    return types;
  }

  public Map<String, Object> fields() {
    Map<String, Object> fields = named(figures);
    fields.putAll(
        Map.of(
            "epochDay",
            (int) date.toEpochDay(),
            "dayOfWeek",
            date.getDayOfWeek().getValue(),
            "recent",
            recent.fields(),
            "baseline",
            baseline.fields()));
    return fields;
  }
}
