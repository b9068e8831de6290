package org.fallgate.gateway.detection;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.models.ModelException;
import org.fallgate.models.ModelLibrary;
import org.fallgate.rules.Compiling;
import org.fallgate.rules.RuleFile;
import org.fallgate.rules.RuleSet;

/** The compiled rules and loaded models that all wearers share. Safe for any thread. */
public final class Detectors implements AutoCloseable {
  private final Sources sources;
  private final Compiling compiling;
  private final ModelLibrary models;
  private final Map<String, Classifier> classifiers;
  private final Map<String, RuleSet> ruleSets = new ConcurrentHashMap<>();

  private Detectors(
      Sources sources, Compiling compiling, ModelLibrary models, Map<String, Classifier> loaded) {
    this.sources = sources;
    this.compiling = compiling;
    this.models = models;
    classifiers = loaded;
  }

  /** Each profile's rules and models are loaded and checked when it is first asked for. */
  public static Detectors open(Sources sources) {
    return open(sources, Compiling.HERE);
  }

  public static Detectors open(Sources sources, Compiling compiling) {
    ModelLibrary models = new ModelLibrary(sources.modelFolders(), sources.provider());
    return new Detectors(sources, compiling, models, new ConcurrentHashMap<>());
  }

  /**
   * The same models with these files for each profile, compiled now unless they are unchanged.
   * Closing either closes the models of both.
   */
  public Detectors with(Map<String, List<RuleFile>> filesByProfile) {
    Detectors revised = new Detectors(sources, compiling, models, classifiers);
    filesByProfile.forEach(
        (profile, files) -> {
          RuleSet known = ruleSets.get(profile);
          boolean same = known != null && known.files().equals(files);
          revised.ruleSets.put(profile, known != null && same ? known : load(files));
        });
    return revised;
  }

  /** A profile's compiled rules. Every model that they name has then been loaded and checked. */
  public RuleSet rules(String profile) {
    return ruleSets.computeIfAbsent(profile, name -> load(sources.ruleFiles(name)));
  }

  /** Every parameter's value for a wearer. Throws if the setup does not fit the rules. */
  public Map<String, Double> values(WearerSetup setup) {
    return rules(setup.profile()).values(setup.preset(), setup.parameters());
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

  private RuleSet load(List<RuleFile> files) {
    RuleSet rules = RuleSet.compile(files, sources.cache(), compiling);
    for (String model : rules.models()) {
      try {
        classifier(model);
      } catch (ModelException e) {
        throw new ModelException(rules.placeOfModel(model) + ": " + e.getMessage());
      }
    }
    return rules;
  }
}
