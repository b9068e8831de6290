package org.fallgate.simulator.tuning;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.rules.Threshold;

/**
 * The values to try.
 *
 * @param swept one or two parameters, each with its values
 * @param fixed those that were given one value beside them
 */
public record Grid(Map<String, List<Double>> swept, Map<String, Double> fixed) {
  private static final int MOST_POINTS = 100;

  /** From settings such as {@code impact_g=1.3,1.5}. */
  public static Grid parse(List<String> settings) {
    Map<String, List<Double>> all = new LinkedHashMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2 || all.put(parts[0].strip(), numbers(setting, parts[1])) != null) {
        throw new BadInputException(
            "--set " + setting + ": give each parameter once, as in fall_confidence=0.3,0.5,0.7");
      }
    }
    Map<String, Double> fixed = new HashMap<>();
    if (all.values().stream().anyMatch(values -> values.size() > 1) || all.size() > 2) {
      all.entrySet().stream()
          .filter(it -> it.getValue().size() == 1)
          .forEach(it -> fixed.put(it.getKey(), it.getValue().get(0)));
      all.keySet().removeAll(fixed.keySet());
    }
    if (all.size() > 2
        || all.values().stream().mapToLong(List::size).reduce(1, (a, b) -> a * b) > MOST_POINTS) {
      throw new BadInputException(
          "--set: sweep one or two parameters, with at most " + MOST_POINTS + " combinations");
    }
    return new Grid(all, fixed);
  }

  private static List<Double> numbers(String setting, String list) {
    try {
      return Stream.of(list.split(",", -1))
          .map(it -> new BigDecimal(it.strip()).doubleValue())
          .distinct()
          .toList();
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "--set " + setting + ": give numbers with a decimal point, and commas between them");
    }
  }

  /** Each combination, in the order given; none if nothing is swept. */
  public List<Map<String, Double>> points() {
    List<Map<String, Double>> points = swept.isEmpty() ? List.of() : List.of(Map.of());
    for (Map.Entry<String, List<Double>> parameter : swept.entrySet()) {
      points =
          points.stream()
              .flatMap(
                  point ->
                      parameter.getValue().stream()
                          .map(value -> with(point, parameter.getKey(), value)))
              .toList();
    }
    return points;
  }

  /** The point that the values {@code inForce} make. */
  public Map<String, Double> today(Map<String, Double> inForce) {
    Map<String, Double> point = new LinkedHashMap<>();
    swept.keySet().stream()
        .filter(inForce::containsKey)
        .forEach(name -> point.put(name, inForce.get(name)));
    return point;
  }

  static Map<String, Double> with(Map<String, Double> point, String name, double value) {
    Map<String, Double> more = new LinkedHashMap<>(point);
    more.put(name, value);
    return more;
  }

  /** As in a config's {@code parameters}, without the brackets. */
  public static String text(Map<String, Double> point) {
    return point.entrySet().stream()
        .map(it -> it.getKey() + ": " + Threshold.plain(it.getValue()))
        .collect(Collectors.joining(", "));
  }
}
