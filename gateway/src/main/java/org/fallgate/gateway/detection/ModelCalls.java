package org.fallgate.gateway.detection;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.fallgate.models.ModelException;
import org.fallgate.rules.event.Verdict;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs models on one wearer's latest signals, and keeps count. Owned by the pipeline's thread. */
final class ModelCalls {
  private static final Logger LOG = LoggerFactory.getLogger(ModelCalls.class);

  private final SignalHistory history;
  private final Map<String, String> versions = new HashMap<>();
  private final Map<String, String> failures = new TreeMap<>();
  private long count;
  private long nanos;

  ModelCalls(SignalHistory history) {
    this.history = history;
  }

  /** A model that fails gives a verdict that says so. */
  Verdict classify(Detectors detectors, String model, double t) {
    long start = System.nanoTime();
    count++;
    try {
      Classifier classifier = detectors.classifier(model);
      Verdict verdict = classifier.classify(history, t);
      versions.put(model, classifier.version());
      failures.remove(model);
      return verdict;
    } catch (ModelException e) {
      if (failures.put(model, "Model " + model + " failed; thresholds decide.") == null) {
        LOG.error("Model {} failed, so thresholds decide: {}", model, e.getMessage());
      }
      return Verdict.failure(t, model);
    } finally {
      nanos += System.nanoTime() - start;
    }
  }

  @Nullable String version(@Nullable String model) {
    return versions.get(model);
  }

  /** A sentence for each model whose last run failed. */
  Collection<String> failures() {
    return failures.values();
  }

  long count() {
    return count;
  }

  long nanos() {
    return nanos;
  }
}
