package org.fallgate.gateway.detection;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.fallgate.models.ModelLibrary;
import org.fallgate.rules.RuleSet;

/** The compiled rules and loaded models that all wearers share. Safe for any thread. */
public final class Detectors implements AutoCloseable {
  private final Sources sources;
  private final ModelLibrary models;
  private final Map<String, RuleSet> ruleSets = new ConcurrentHashMap<>();
  private final Map<String, Classifier> classifiers = new ConcurrentHashMap<>();

  private Detectors(Sources sources) {
    this.sources = sources;
    models = new ModelLibrary(sources.modelFolders(), sources.provider());
  }

  /** Each profile's rules and models are loaded and checked when it is first asked for. */
  public static Detectors open(Sources sources) {
    return new Detectors(sources);
  }

  /** A profile's compiled rules. Every model that they name has then been loaded and checked. */
  public RuleSet rules(String profile) {
    return ruleSets.computeIfAbsent(
        profile,
        name -> {
          RuleSet rules = RuleSet.compile(sources.ruleFiles(name), sources.cache());
          rules.models().forEach(this::classifier);
          return rules;
        });
  }

  /** A fresh wearer. */
  public Pipeline start(WearerSetup setup, Consumer<Decision> decisions) {
    return new Pipeline(this, setup, decisions);
  }

  /** The loaded models, for measuring one on its own. */
  public ModelLibrary models() {
    return models;
  }

  Classifier classifier(String model) {
    Classifier known = classifiers.get(model);
    return known != null
        ? known
        : classifiers.computeIfAbsent(model, name -> new Classifier(models.get(name)));
  }

  @Override
  public void close() {
    models.close();
  }
}
