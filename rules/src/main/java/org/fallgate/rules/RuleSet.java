package org.fallgate.rules;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.runtime.ConfigurationRuntimeThreading;
import com.espertech.esper.common.client.util.StatementProperty;
import com.espertech.esper.runtime.client.DeploymentOptions;
import com.espertech.esper.runtime.client.EPDeployException;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.client.EPStatement;
import java.lang.annotation.Annotation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Compiled rule files, shared by every wearer that uses them. Safe for any thread. */
public final class RuleSet {
  static final String DEPLOYMENT = "rules";

  // Esper's provider remembers every runtime name for ever, so names are used again.
  private static final Queue<String> FREE_NAMES = new ConcurrentLinkedQueue<>();
  private static final AtomicInteger NAMES_MADE = new AtomicInteger();

  private final EPCompiled compiled;
  private final String version;
  private final List<String> models;
  private final SharedClasses classes;
  private final Map<String, Threshold> thresholds = new LinkedHashMap<>();

  private RuleSet(EPCompiled compiled, String version, List<String> models) {
    this.compiled = compiled;
    this.models = models;
    this.version = version;
    this.classes = new SharedClasses(compiled.getClasses());
    readThresholds();
  }

  /** Compiles the files in their order, or takes the result from the cache folder. */
  public static RuleSet compile(List<RuleFile> files, Path cache) {
    String version = digest(files.stream().map(RuleFile::text).toList());
    String key = digest(List.of(version, Vocabulary.fingerprint()));
    EPCompiled compiled = new CompiledCache(cache).get(key, () -> RuleCompiler.compile(files));
    return new RuleSet(
        compiled, version, files.stream().flatMap(RuleFile::models).distinct().toList());
  }

  /** The models that the files name, which can so be checked before they are needed. */
  public List<String> models() {
    return models;
  }

  /** A digest of the files' text. */
  public String version() {
    return version;
  }

  /** The named parameters, in the order of the files. */
  public Map<String, Threshold> thresholds() {
    return Collections.unmodifiableMap(thresholds);
  }

  /** Every parameter's value under a preset and overrides, which are checked. */
  public Map<String, Double> values(Preset preset, Map<String, Double> overrides) {
    Map<String, Double> values = new LinkedHashMap<>();
    thresholds.forEach((name, threshold) -> values.put(name, threshold.under(preset)));
    overrides.forEach(
        (name, value) -> {
          Threshold threshold = thresholds.get(name);
          if (threshold == null) {
            throw new RuleException(
                "parameter " + name + ": the rules have none; use one of " + thresholds.keySet());
          }
          if (!(value >= threshold.min() && value <= threshold.max())) {
            throw new RuleException(
                "parameter %s: %s is out of range; use %s to %s %s"
                    .formatted(name, value, threshold.min(), threshold.max(), threshold.unit()));
          }
          values.put(name, value);
        });
    return values;
  }

  /** Starts a runtime of its own for one wearer, with its clock at zero. */
  public RuleSession start(String placement, Map<String, Double> values, RuleOutput output) {
    RuleSlots slots = classes.newSlots();
    EPRuntime runtime = deploy(placement, slots);
    values.forEach(
        (name, value) -> runtime.getVariableService().setVariableValue(DEPLOYMENT, name, value));
    return new RuleSession(runtime, slots, output);
  }

  private void readThresholds() {
    EPRuntime runtime = deploy("", classes.newSlots());
    try {
      for (EPStatement statement : statements(runtime)) {
        for (Annotation annotation : statement.getAnnotations()) {
          if (annotation instanceof Parameter declared) {
            String name = (String) statement.getProperty(StatementProperty.CREATEOBJECTNAME);
            if (name == null
                || !(runtime.getVariableService().getVariableValue(DEPLOYMENT, name)
                    instanceof Double initial)) {
              throw new RuleException(
                  statement.getName() + ": put @Parameter on 'create variable double NAME = N'");
            }
            thresholds.put(name, Threshold.of(name, declared, initial));
          }
        }
      }
    } finally {
      destroy(runtime);
    }
  }

  private EPRuntime deploy(String placement, RuleSlots slots) {
    slots.enter();
    Configuration configuration = Vocabulary.configuration(placement);
    // One thread drives a runtime at a time, on the wearer's clock, so it needs no locks or timer.
    configuration.getRuntime().getExecution().setDisableLocking(true);
    ConfigurationRuntimeThreading threading = configuration.getRuntime().getThreading();
    threading.setInternalTimerEnabled(false);
    threading.setListenerDispatchPreserveOrder(false);
    threading.setInsertIntoDispatchPreserveOrder(false);
    threading.setNamedWindowConsumerDispatchPreserveOrder(false);
    String name = FREE_NAMES.poll();
    EPRuntime runtime =
        EPRuntimeProvider.getRuntime(
            name == null ? "wearer-" + NAMES_MADE.incrementAndGet() : name, configuration);
    runtime.getEventService().advanceTime(0);
    DeploymentOptions options =
        new DeploymentOptions()
            .setDeploymentId(DEPLOYMENT)
            .setDeploymentClassLoaderOption(context -> classes.loader());
    try {
      runtime.getDeploymentService().deploy(compiled, options);
      return runtime;
    } catch (EPDeployException e) {
      destroy(runtime);
      throw new RuleException("the rules cannot be started: " + e.getMessage());
    }
  }

  static EPStatement[] statements(EPRuntime runtime) {
    return runtime.getDeploymentService().getDeployment(DEPLOYMENT).getStatements();
  }

  static void destroy(EPRuntime runtime) {
    runtime.destroy();
    FREE_NAMES.add(runtime.getURI());
  }

  private static String digest(List<String> texts) {
    try {
      byte[] bytes = String.join("\0", texts).getBytes(StandardCharsets.UTF_8);
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 6);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
