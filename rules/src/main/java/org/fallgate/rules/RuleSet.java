package org.fallgate.rules;

import com.espertech.esper.runtime.client.EPDeployException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.rules.compile.CompileException;
import org.fallgate.rules.compile.CompiledCache;
import org.fallgate.rules.compile.CompiledRules;
import org.fallgate.rules.compile.CompilerProcess;
import org.fallgate.rules.compile.RuleCompiler;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.SourceFile;
import org.fallgate.rules.epl.StatementIndex;
import org.fallgate.rules.esper.IsolatedRuntime;
import org.fallgate.rules.esper.SharedClasses;
import org.fallgate.rules.explain.ConditionProbe;
import org.fallgate.rules.run.InsertQueue;
import org.fallgate.rules.run.ProblemLog;

/** Compiled rule files, shared by every wearer that uses them. Safe for any thread. */
public final class RuleSet {
  private final List<RuleFile> files;
  private final StatementIndex statements;
  private final List<ConditionProbe> probes;
  private final String version;
  private final SharedClasses classes;
  private final VariableDeclarations variables;
  private final Map<String, String> modelPlaces = new LinkedHashMap<>();

  private RuleSet(List<RuleFile> files, CompiledRules made, String version, boolean probed) {
    this.files = List.copyOf(files);
    this.version = version;
    statements = new StatementIndex(sources(files), made.statements());
    probes = probed ? ConditionProbe.all(statements.all()) : List.of();
    classes = new SharedClasses(made.classes(), made.compilerVersion(), made.provider());
    for (int index = 0; index < statements.all().size(); index++) {
      for (String model : statements.all().get(index).models()) {
        modelPlaces.putIfAbsent(model, statements.placeOf(index));
      }
    }
    variables = readVariables();
  }

  /**
   * Compiles the files in their order, or takes the result from the cache folder.
   *
   * @throws RuleException with a line for each mistake
   */
  public static RuleSet compile(List<RuleFile> files, Path cache, Compiling how) {
    boolean probed = how == Compiling.EXPLAINED;
    String version = digest(files.stream().map(RuleFile::text).toList());
    String probes = probed ? ConditionProbe.FORMAT : "false";
    String key = digest(List.of(version, EventSchema.fingerprint(), probes));
    Supplier<CompiledRules> compiler =
        () ->
            how == Compiling.APART
                ? CompilerProcess.compile(sources(files))
                : RuleCompiler.compile(sources(files), probed);
    try {
      return new RuleSet(files, new CompiledCache(cache).get(key, compiler), version, probed);
    } catch (CompileException e) {
      throw new RuleException(String.valueOf(e.getMessage()));
    }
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

  /** The names of the statements that raise alerts. */
  public Set<String> alertingRules() {
    return IntStream.range(0, statements.all().size())
        .filter(index -> statements.all().get(index).targets().contains(EventSchema.ALERT))
        .mapToObj(statements::nameOf)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** A digest of the files' text. */
  public String version() {
    return version;
  }

  /** The named parameters, in the order of the files. */
  public Map<String, Threshold> thresholds() {
    return variables.thresholds();
  }

  /** Every parameter's value under a preset and overrides, which are checked. */
  public Map<String, Double> values(Preset preset, Map<String, Double> overrides) {
    Map<String, Threshold> thresholds = thresholds();
    Map<String, Double> values = new LinkedHashMap<>();
    thresholds.forEach((name, threshold) -> values.put(name, threshold.under(preset)));
    overrides.forEach(
        (name, value) -> {
          Threshold threshold = thresholds.get(name);
          if (threshold == null) {
            throw new RuleException(
                "parameter %s: the rules have none; %s"
                    .formatted(name, Spelling.advice(name, thresholds.keySet())),
                new RuleException.Setting(name, null));
          }
          if (!threshold.allows(value)) {
            throw new RuleException(
                "parameter %s: %s is out of range; use %s"
                    .formatted(name, Threshold.plain(value), threshold.range()),
                new RuleException.Setting(name, value));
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

  StatementIndex statements() {
    return statements;
  }

  List<ConditionProbe> probes() {
    return probes;
  }

  VariableDeclarations variables() {
    return variables;
  }

  SharedClasses classes() {
    return classes;
  }

  IsolatedRuntime deploy(InsertQueue inserts, ProblemLog problems) {
    try {
      return IsolatedRuntime.start(classes, inserts, problems::threw);
    } catch (EPDeployException | RuntimeException e) {
      throw new RuleException(
          "%s: the rules cannot be started (%s); undo the last edit"
              .formatted(files.get(files.size() - 1).path().getParent(), e.getMessage()));
    }
  }

  /** Annotations and initial values can be read only from deployed statements. */
  private VariableDeclarations readVariables() {
    ProblemLog problems = new ProblemLog(statements, toldByEachSession -> {});
    InsertQueue inserts = new InsertQueue(statements.all().size(), problems::report);
    try (IsolatedRuntime runtime = deploy(inserts, problems)) {
      return new VariableDeclarations(statements, runtime);
    }
  }

  private static List<SourceFile> sources(List<RuleFile> files) {
    return files.stream().map(file -> new SourceFile(file.path(), file.text())).toList();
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
