package org.fallgate.rules;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.module.Module;
import com.espertech.esper.common.client.module.ModuleItem;
import com.espertech.esper.common.client.module.ParseException;
import com.espertech.esper.compiler.client.CompilerArguments;
import com.espertech.esper.compiler.client.EPCompileException;
import com.espertech.esper.compiler.client.EPCompileExceptionItem;
import com.espertech.esper.compiler.client.EPCompiler;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Compiles rule files as one Esper module, so that later files can use what earlier ones name. */
final class RuleCompiler {
  /** The gateway listens to these statements, so it hears of every insert, however it was made. */
  static final List<String> OUTPUTS =
      List.of(Vocabulary.CLASSIFY, Vocabulary.ALERT, Vocabulary.STATE);

  private RuleCompiler() {}

  static String outputStatement(String event) {
    return "fallgate-" + event;
  }

  static EPCompiled compile(List<RuleFile> files) {
    EPCompiler compiler = EPCompilerProvider.getCompiler();
    Module module = new Module();
    Map<Integer, String> places = new HashMap<>();
    for (RuleFile file : files) {
      for (ModuleItem item : statements(compiler, file)) {
        module.getItems().add(item);
        // Esper knows nothing of the files, so each statement's "line" is a key to its real place.
        int key = places.size() + 1;
        places.put(key, file.path() + ":" + item.getLineNumberContent());
        item.setLineNumber(key);
      }
    }
    for (String event : OUTPUTS) {
      String text = "@name('" + outputStatement(event) + "') select * from " + event;
      module.getItems().add(new ModuleItem(text));
    }
    try {
      return compiler.compile(module, new CompilerArguments(Vocabulary.configuration("")));
    } catch (EPCompileException e) {
      if (e.getItems().isEmpty()) {
        throw new RuleException(files.get(0).path().getParent() + ": " + e.getMessage());
      }
      EPCompileExceptionItem first = e.getItems().get(0);
      String place = places.getOrDefault(first.getLineNumber(), "rules");
      String message = String.valueOf(first.getMessage()).replaceAll("\\s+", " ");
      throw new RuleException(place + ": " + message + "; correct this statement");
    }
  }

  private static List<ModuleItem> statements(EPCompiler compiler, RuleFile file) {
    try {
      return compiler.parseModule(file.text()).getItems().stream()
          .filter(item -> !item.isCommentOnly())
          .toList();
    } catch (IOException | ParseException e) {
      throw new RuleException(file.path() + ":1: " + e.getMessage() + "; correct this file");
    }
  }
}
