package org.fallgate.gateway.trace;

import java.util.List;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.rules.Explanation;
import org.jspecify.annotations.Nullable;

/**
 * One recording, as the page draws it. Times are seconds from the first sample. Columns start with
 * the times.
 *
 * @param signals a column for each of {@code signalNames}
 * @param gaps the start and the end of each
 * @param alerts the first few thousand
 * @param stop the stage that kept a fall from being raised, if none was
 */
public record Trace(
    double seconds,
    String placement,
    List<String> signalNames,
    List<double[]> signals,
    List<Level> thresholds,
    List<Lane> lanes,
    List<ModelOutput> models,
    List<double[]> gaps,
    List<Raised> alerts,
    @Nullable Explanation stop) {

  /** A parameter in force that a rule compares with a signal. */
  public record Level(String signal, String name, double value) {}

  /** When a rule matched. */
  public record Lane(String rule, double[] times) {}

  /** It has a column for each class. */
  public record ModelOutput(String model, List<String> classes, List<double[]> columns) {}

  public record Raised(Decision decision, List<Explanation.Cause> causes) {}
}
