package org.fallgate.rules.compile;

import com.espertech.esper.common.client.module.Module;
import com.espertech.esper.common.client.module.ModuleItem;
import com.espertech.esper.common.client.module.ParseException;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.rules.epl.SourceFile;
import org.fallgate.rules.epl.Statement;

/** Rule files cut into statements, without those that could not be contained once running. */
record ParsedRules(List<Statement> all, Set<String> imports) {
  private static final Pattern STRAY = Pattern.compile("['\"`]|/\\*|[^\\s!-~]|[\\\\~]");
  private static final Pattern UPDATE_STREAM = Statement.pattern("\\bupdate\\s+istream\\b");
  private static final Pattern WINDOW_CHANGE =
      Statement.pattern("\\bon\\s+(\\w+)\\b.*?\\b(?:update|merge(?:\\s+into)?)\\s+(\\w+)");

  static ParsedRules parse(List<SourceFile> files) {
    checkCharacters(files);
    ParsedRules parsed = new ParsedRules(new ArrayList<>(), new LinkedHashSet<>());
    for (int file = 0; file < files.size(); file++) {
      Module module = module(files.get(file));
      parsed.imports.addAll(module.getImports());
      for (ModuleItem item : module.getItems()) {
        if (!item.isCommentOnly()) {
          parsed.all.add(
              new Statement(
                  file, item.getLineNumber(), item.getLineNumberContent(), item.getExpression()));
        }
      }
    }
    parsed.refuseUncontainable(files);
    return parsed;
  }

  /** Esper gives no line for what it cannot even cut into words. */
  static void checkCharacters(List<SourceFile> files) {
    List<String> errors = new ArrayList<>();
    for (SourceFile file : files) {
      Matcher stray = STRAY.matcher(Statement.blank(file.text(), true));
      if (stray.find()) {
        int line = Statement.linesBefore(file.text(), stray.start()) + 1;
        errors.add(file.path() + ":" + line + ": " + describe(stray.group()));
      }
    }
    if (!errors.isEmpty()) {
      throw new CompileException(String.join("\n", errors));
    }
  }

  private static String describe(String stray) {
    if (stray.equals("/*")) {
      return "this comment never ends; close it with */";
    }
    if ("'\"`".contains(stray)) {
      return "a quote is not closed on this line; add the missing " + stray;
    }
    return "\u2018\u2019\u201C\u201D".contains(stray)
        ? "a curly quote, as word processors write; use a plain '"
        : "the character U+%04X cannot be used here; remove it".formatted(stray.codePointAt(0));
  }

  private static Module module(SourceFile file) {
    try {
      return EPCompilerProvider.getCompiler().parseModule(file.text());
    } catch (IOException | ParseException e) {
      String why = String.valueOf(e.getMessage()).split("[\\[\\n]", 2)[0].strip();
      throw new CompileException(file.path() + ":1: " + why + "; correct this file");
    }
  }

  /** These act inside Esper, where the check for feedback loops cannot see them. */
  private void refuseUncontainable(List<SourceFile> files) {
    Map<String, Set<String>> changes = new HashMap<>();
    for (Statement statement : all) {
      String place = files.get(statement.file()).path() + ":" + statement.line() + ": ";
      String code = statement.code();
      if (UPDATE_STREAM.matcher(code).find()) {
        throw new CompileException(
            place + "'update istream' would change what other rules see; insert a new event");
      }
      Matcher change = WINDOW_CHANGE.matcher(code);
      if (change.find()) {
        changes.computeIfAbsent(change.group(1), trigger -> new HashSet<>()).add(change.group(2));
        if (reaches(changes, change.group(2), change.group(1), new HashSet<>())) {
          throw new CompileException(
              place
                  + "each change to "
                  + change.group(2)
                  + " would set off another, for ever;"
                  + " trigger it with another event");
        }
      }
    }
  }

  private static boolean reaches(
      Map<String, Set<String>> changes, String from, String to, Set<String> seen) {
    return from.equals(to)
        || (seen.add(from)
            && changes.getOrDefault(from, Set.of()).stream()
                .anyMatch(next -> reaches(changes, next, to, seen)));
  }
}
