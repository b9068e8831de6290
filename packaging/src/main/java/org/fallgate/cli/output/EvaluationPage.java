package org.fallgate.cli.output;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.fallgate.gateway.Json;
import org.fallgate.simulator.evaluation.Evaluation;
import org.fallgate.simulator.evaluation.Parallel;
import org.fallgate.simulator.evaluation.Table;
import org.fallgate.simulator.evaluation.TrialResult;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.jspecify.annotations.Nullable;

/** What the page of {@code evaluate} shows. Used once. */
public final class EvaluationPage {
  private static final int MOST_PICTURES = 400;

  /** {@code picture} is its place among the recordings. */
  record Mistake(String file, String what, @Nullable Integer picture) {}

  record ScoredSet(
      String heading, List<Table> tables, List<Double> leadsMs, List<Mistake> errors) {}

  private final Evaluation evaluation;
  private final Map<List<String>, Trial> trials = new HashMap<>();
  private final List<ScoredSet> sets = new ArrayList<>();
  private final List<TrialResult> pictured = new ArrayList<>();

  public EvaluationPage(Evaluation evaluation, List<Trial> all) {
    this.evaluation = evaluation;
    all.forEach(
        it -> trials.put(List.of(Evaluation.setOf(it), Evaluation.fileOf(it), it.activity()), it));
  }

  public void add(
      String heading,
      List<Table> tables,
      List<TrialResult> results,
      Function<TrialResult, List<String>> errorsOf) {
    List<Mistake> errors = new ArrayList<>();
    for (TrialResult result : results) {
      List<String> wrong = errorsOf.apply(result);
      if (!wrong.isEmpty()) {
        Integer picture = null;
        if (pictured.size() < MOST_PICTURES) {
          picture = pictured.size();
          pictured.add(result);
        }
        errors.add(new Mistake(result.file(), String.join(", ", wrong), picture));
      }
    }
    sets.add(
        new ScoredSet(
            heading,
            tables,
            results.stream().flatMapToDouble(it -> it.leadMs().stream()).boxed().toList(),
            errors));
  }

  public Map<String, ?> results() {
    return Map.of("sets", sets, "recordings", Parallel.map(pictured, this::picture));
  }

  private Picture picture(TrialResult result) {
    Trial trial =
        Objects.requireNonNull(trials.get(List.of(result.set(), result.file(), result.activity())));
    String label =
        result.kind() == Kind.FALL
            ? String.format(Locale.ROOT, "Labelled as a fall at %.2f s", result.impactT())
            : "Labelled as " + Json.word(result.kind());
    return new Picture(
        result.set() + ": " + result.file(),
        List.of(label),
        null,
        false,
        evaluation.trace(trial, pictured.size()));
  }
}
