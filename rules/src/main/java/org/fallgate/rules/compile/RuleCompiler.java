package org.fallgate.rules.compile;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.module.Module;
import com.espertech.esper.common.client.module.ModuleItem;
import com.espertech.esper.compiler.client.CompilerArguments;
import com.espertech.esper.compiler.client.EPCompileException;
import com.espertech.esper.compiler.client.EPCompileExceptionItem;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.SourceFile;
import org.fallgate.rules.epl.Statement;
import org.fallgate.rules.explain.ConditionProbe;

/** Compiles rule files as one Esper module, so that later files can use what earlier ones name. */
public final class RuleCompiler {
  private RuleCompiler() {}

  /** With {@code probed}, each statement's {@link ConditionProbe} is compiled too. */
  public static CompiledRules compile(List<SourceFile> files, boolean probed) {
    ParsedRules statements = ParsedRules.parse(files);
    return compile(files, statements, probed ? ConditionProbe.all(statements.all()) : List.of());
  }

  private static CompiledRules compile(
      List<SourceFile> files, ParsedRules parsed, List<ConditionProbe> probes) {
    List<Statement> statements = parsed.all();
    Module module = new Module();
    module.setImports(parsed.imports());
    List<String> ids = new ArrayList<>();
    for (Statement statement : statements) {
      add(module, Statement.forEsper(statement.text()));
      ids.add(Statement.id(ids.size()));
    }
    for (ConditionProbe probe : probes) {
      add(module, Statement.forEsper(probe.epl()));
      ids.add(probe.id());
    }
    Configuration configuration = EventSchema.configuration();
    configuration.getCompiler().getByteCode().setAllowInlinedClass(false);
    configuration.getCompiler().getByteCode().setThreadPoolCompilerNumThreads(2);
    CompilerArguments arguments = new CompilerArguments(configuration);
    arguments.getOptions().setStatementName(context -> ids.get(context.getStatementNumber()));
    try {
      EPCompiled compiled = EPCompilerProvider.getCompiler().compile(module, arguments);
      return new CompiledRules(
          new HashMap<>(compiled.getClasses()),
          compiled.getManifest().getCompilerVersion(),
          compiled.getManifest().getModuleProviderClassName(),
          statements);
    } catch (EPCompileException e) {
      List<EPCompileExceptionItem> own =
          e.getItems().stream().filter(item -> item.getLineNumber() < statements.size()).toList();
      if (!own.isEmpty()) {
        throw new CompileErrors(files, statements).of(own);
      }
      if (probes.isEmpty()) {
        String why = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        throw new CompileException(
            files.get(files.size() - 1).path().getParent() + ": " + why + "; undo the last edit");
      }
      return compile(files, parsed, sound(probes, e, statements.size()));
    }
  }

  /** A statement whose probe does not compile is explained by its count of matches alone. */
  private static List<ConditionProbe> sound(
      List<ConditionProbe> probes, EPCompileException failure, int first) {
    Map<Integer, ConditionProbe> kept = new TreeMap<>();
    probes.forEach(probe -> kept.put(first + kept.size(), probe));
    failure.getItems().forEach(item -> kept.remove(item.getLineNumber()));
    return kept.size() == probes.size() ? List.of() : List.copyOf(kept.values());
  }

  private static void add(Module module, String text) {
    ModuleItem item = new ModuleItem(text);
    // Esper knows nothing of the files, so each statement's "line" is its index.
    item.setLineNumber(module.getItems().size());
    module.getItems().add(item);
  }
}
