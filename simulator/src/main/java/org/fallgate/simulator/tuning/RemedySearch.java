package org.fallgate.simulator.tuning;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.fallgate.rules.Threshold;
import org.fallgate.simulator.evaluation.Parallel;

/**
 * Looks for the smallest change of parameters that removes a resident's false alarms and loses no
 * real clip. Several rules can raise one alarm, so it may take more than one parameter.
 */
public record RemedySearch(
    MarkedClips clips, Map<String, Threshold> parameters, Map<String, Double> inForce) {
  private static final int MOST_PARAMETERS = 3;
  private static final int MOST_BRANCHES = 5;
  private static final MathContext TWO_DIGITS = new MathContext(2);

  /** A change, with what is left of the false alarms after it. */
  private record Move(Map<String, Double> change, List<List<String>> left) {}

  /** Among these values only. */
  public Optional<Map<String, Double>> among(List<Map<String, Double>> points) {
    return clips.firstCure(points.stream().sorted(Comparator.comparingDouble(this::size)));
  }

  /** Among all parameters, with as few of them as will do. */
  public Optional<Map<String, Double>> anywhere() {
    List<Move> moves = List.of(new Move(Map.of(), clips.falseAlarms(Map.of())));
    for (int changed = 0; changed < MOST_PARAMETERS && !moves.isEmpty(); changed++) {
      List<Move> next =
          moves.stream()
              .flatMap(it -> movesAfter(it).stream())
              .sorted(Comparator.comparingDouble(it -> size(it.change)))
              .toList();
      Optional<Move> cure =
          next.stream().filter(it -> it.left.stream().allMatch(List::isEmpty)).findFirst();
      if (cure.isPresent()) {
        return cure.map(Move::change);
      }
      moves = next.stream().limit(MOST_BRANCHES).toList();
    }
    return Optional.empty();
  }

  /** The sum of each parameter's change, as a share of its value today. */
  private double size(Map<String, Double> change) {
    return change.entrySet().stream()
        .mapToDouble(
            it ->
                Math.abs(it.getValue() - today(it.getKey()))
                    / Math.max(Math.abs(today(it.getKey())), 1e-3))
        .sum();
  }

  private double today(String name) {
    return inForce.getOrDefault(name, 0.0);
  }

  private List<Move> movesAfter(Move before) {
    List<Map.Entry<String, Double>> ends =
        parameters.values().stream()
            .filter(it -> !before.change.containsKey(it.name()))
            .flatMap(
                it -> Stream.of(Map.entry(it.name(), it.min()), Map.entry(it.name(), it.max())))
            .toList();
    return Parallel.map(ends, end -> toward(before, end.getKey(), end.getValue())).stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** The nearest value that does to the false alarms what the end of the range does. */
  private Optional<Move> toward(Move before, String name, double end) {
    List<List<String>> atEnd = clips.falseAlarms(Grid.with(before.change, name, end));
    if (atEnd.equals(before.left)) {
      return Optional.empty();
    }
    double near = today(name);
    double far = end;
    for (double middle = rounded(near, far);
        Math.min(near, far) < middle && middle < Math.max(near, far);
        middle = rounded(near, far)) {
      if (clips.falseAlarms(Grid.with(before.change, name, middle)).equals(atEnd)) {
        far = middle;
      } else {
        near = middle;
      }
      if (Math.abs(far - near) < 0.01) {
        break;
      }
    }
    Map<String, Double> change = Grid.with(before.change, name, far);
    return clips.losesNothing(change) ? Optional.of(new Move(change, atEnd)) : Optional.empty();
  }

  private static double rounded(double one, double other) {
    return BigDecimal.valueOf((one + other) / 2).round(TWO_DIGITS).doubleValue();
  }
}
