package org.fallgate.rules;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.EPCompiledManifest;
import com.espertech.esper.common.internal.context.util.InternalEventRouteDest;
import com.espertech.esper.runtime.client.DeploymentOptions;
import com.espertech.esper.runtime.client.EPDeployException;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.internal.kernel.service.EPRuntimeSPI;
import java.lang.annotation.Annotation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.fallgate.rules.event.Signal;

/** Compiled rule files, shared by every wearer that uses them. Safe for any thread. */
public final class RuleSet {
  static final String DEPLOYMENT = "rules";

  private static final Pattern VARIABLE = Statement.pattern("\\bcreate\\s+variable\\b");
  private static final Pattern FLAG = Statement.pattern("\\bcreate\\s+variable\\s+bool");
  private static final Pattern COMPARISON = Pattern.compile("(\\w+)\\s*[<>]=?\\s*(\\w+)");

  private final List<RuleFile> files;
  private final List<Statement> statements;
  private final List<Probe> probes;
  private final String version;
  private final SharedClasses classes;
  private final EPCompiled compiled;
  private final List<String> names = new ArrayList<>();
  private final List<String> memory = new ArrayList<>();
  private final List<String> persistent = new ArrayList<>();
  private final Map<String, String> modelPlaces = new LinkedHashMap<>();
  private final Map<String, Threshold> thresholds = new LinkedHashMap<>();

  private RuleSet(List<RuleFile> files, Compiled made, String version, boolean probed) {
    this.files = List.copyOf(files);
    this.version = version;
    statements = made.statements();
    probes = probed ? Probe.all(statements) : List.of();
    classes = new SharedClasses(made.classes());
    compiled =
        new EPCompiled(
            classes.bytes(),
            new EPCompiledManifest(made.compilerVersion(), made.provider(), null, false));
    for (int index = 0; index < statements.size(); index++) {
      names.add(statements.get(index).name(fileOf(index)));
      for (String model : statements.get(index).models()) {
        modelPlaces.putIfAbsent(model, placeOf(index));
      }
    }
    readVariables();
  }

  /** Compiles the files in their order, or takes the result from the cache folder. */
  public static RuleSet compile(List<RuleFile> files, Path cache) {
    return compile(files, cache, Compiling.HERE);
  }

  /** Throws {@link RuleException} with a line for each mistake. */
  public static RuleSet compile(List<RuleFile> files, Path cache, Compiling how) {
    boolean probed = how == Compiling.EXPLAINED;
    String version = digest(files.stream().map(RuleFile::text).toList());
    Compiled compiled =
        new CompiledCache(cache)
            .get(
                digest(List.of(version, Vocabulary.fingerprint(), String.valueOf(probed))),
                () ->
                    how == Compiling.APART
                        ? CompilerProcess.compile(files)
                        : RuleCompiler.compile(files, probed));
    return new RuleSet(files, compiled, version, probed);
  }

  /** What this was compiled from. */
  public List<RuleFile> files() {
    return files;
  }

  /** The models that the files name, which can so be checked before they are needed. */
  public List<String> models() {
    return List.copyOf(modelPlaces.keySet());
  }

  /** The {@code file:line} that first names one of {@link #models}. */
  public String placeOfModel(String model) {
    return modelPlaces.getOrDefault(model, "rules");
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
                "parameter %s: the rules have none; %s"
                    .formatted(name, Spelling.advice(name, thresholds.keySet())));
          }
          if (!threshold.allows(value)) {
            throw new RuleException(
                "parameter %s: %s is out of range; use %s"
                    .formatted(name, Threshold.plain(value), threshold.range()));
          }
          values.put(name, value);
        });
    return values;
  }

  /** Starts a runtime of its own for one wearer, with its clock at zero. */
  public RuleSession start(String placement, Map<String, Double> values, RuleOutput output) {
    RuleSession session = new RuleSession(this, output);
    session.tune(placement, values);
    return session;
  }

  List<Statement> statements() {
    return statements;
  }

  List<Probe> probes() {
    return probes;
  }

  /** The variables that rules set: neither parameters nor constants. */
  List<String> memory() {
    return memory;
  }

  /** The variables marked {@link Persistent}. */
  List<String> persistent() {
    return persistent;
  }

  RuleFile fileOf(int statement) {
    return files.get(statements.get(statement).file());
  }

  String nameOf(int statement) {
    return names.get(statement);
  }

  /** The start of a message about a statement. */
  String describe(int statement) {
    return placeOf(statement) + ": rule '" + nameOf(statement) + "'";
  }

  RuleSlots newSlots(Problems problems) {
    return classes.newSlots(problems);
  }

  /** The runtime's slots must have been entered. If this fails, the runtime is destroyed. */
  void deploy(EPRuntime runtime, InternalEventRouteDest inserts) {
    ((EPRuntimeSPI) runtime).getServicesContext().setInternalEventRouteDest(inserts);
    DeploymentOptions options =
        new DeploymentOptions()
            .setDeploymentId(DEPLOYMENT)
            .setDeploymentClassLoaderOption(context -> classes.loader());
    try {
      runtime.getDeploymentService().deploy(compiled, options);
    } catch (EPDeployException | RuntimeException e) {
      runtime.destroy();
      throw new RuleException(
          "%s: the rules cannot be started (%s); undo the last edit"
              .formatted(files.get(files.size() - 1).path().getParent(), e.getMessage()));
    }
  }

  private String placeOf(int statement) {
    return fileOf(statement).path() + ":" + statements.get(statement).line();
  }

  private void readVariables() {
    RuleSlots slots = newSlots(new Problems(this, toldByEachSession -> {}));
    slots.enter();
    EPRuntime runtime = Runtimes.create();
    InternalEventRouteDest esper = (InternalEventRouteDest) runtime.getEventService();
    deploy(runtime, new Inserts(esper, statements.size(), (rule, toldByEachSession) -> {}));
    try {
      Map<String, String> signals = comparedSignals();
      for (int index = 0; index < statements.size(); index++) {
        readVariable(runtime, index, signals);
      }
    } finally {
      runtime.destroy();
      slots.clear();
    }
  }

  private void readVariable(EPRuntime runtime, int index, Map<String, String> signals) {
    Statement statement = statements.get(index);
    boolean variable = VARIABLE.matcher(statement.code()).find() && !statement.created().isEmpty();
    String name = variable ? statement.created().get(0) : "";
    for (Annotation annotation :
        runtime
            .getDeploymentService()
            .getStatement(DEPLOYMENT, Statement.id(index))
            .getAnnotations()) {
      if (annotation instanceof Persistent) {
        if (!variable || !FLAG.matcher(statement.code()).find()) {
          throw new RuleException(
              placeOf(index) + ": put @Persistent on 'create variable boolean NAME = false'");
        }
        persistent.add(name);
      } else if (annotation instanceof Parameter declared) {
        if (!variable
            || !(runtime.getVariableService().getVariableValue(DEPLOYMENT, name)
                instanceof Double initial)) {
          throw new RuleException(
              placeOf(index) + ": put @Parameter on 'create variable double NAME = N'");
        }
        Threshold threshold =
            Threshold.of(name, declared, initial, statement.comment(), signals.get(name));
        for (Preset preset : Preset.values()) {
          if (!threshold.allows(threshold.under(preset))) {
            throw new RuleException(
                "%s:%d: %s is out of range for %s; use %s"
                    .formatted(
                        fileOf(index).path(),
                        statement.lineOf(name),
                        Threshold.plain(threshold.under(preset)),
                        name,
                        threshold.range()));
          }
        }
        refuseAsWindowSize(name);
        thresholds.put(name, threshold);
        return;
      }
    }
    if (variable) {
      memory.add(name);
    }
  }

  /** Esper fixes a window's size when it starts the rules, so an override would be ignored. */
  private void refuseAsWindowSize(String parameter) {
    Pattern size = Pattern.compile("#\\s*\\w+\\s*\\([^)]*\\b" + parameter + "\\b");
    for (Statement statement : statements) {
      if (statement.text().contains(parameter) && size.matcher(statement.code()).find()) {
        throw new RuleException(
            "%s:%d: %s cannot size a window; give the largest size, and test it in 'where'"
                .formatted(
                    files.get(statement.file()).path(), statement.lineOf(parameter), parameter));
      }
    }
  }

  /** For each name that some rule compares directly with a signal, that signal. */
  private Map<String, String> comparedSignals() {
    Map<String, String> signals = new LinkedHashMap<>();
    for (Statement statement : statements) {
      COMPARISON
          .matcher(statement.code())
          .results()
          .filter(hit -> Signal.named(hit.group(1)).isPresent())
          .forEach(hit -> signals.putIfAbsent(hit.group(2), hit.group(1)));
    }
    return signals;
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
