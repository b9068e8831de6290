package org.fallgate.rules;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.rules.epl.Statement;
import org.fallgate.rules.epl.StatementIndex;
import org.fallgate.rules.esper.IsolatedRuntime;
import org.fallgate.rules.event.Signal;

/** A rule set's variables, sorted into parameters and state. Safe for any thread once made. */
final class VariableDeclarations {
  private static final Pattern VARIABLE = Statement.pattern("\\bcreate\\s+variable\\b");
  private static final Pattern KEEPABLE =
      Statement.pattern("\\bcreate\\s+variable\\s+(bool(ean)?|int(eger)?|long|double)\\s");

  /** Two names that are compared, with any arithmetic that makes either a mere term. */
  private static final Pattern COMPARISON =
      Pattern.compile(
          "(?<before>[-+*/%]\\s*)?(?<left>\\w+)\\s*[<>]=?\\s*(?<right>\\w+)(?<after>\\s*[-+*/%])?");

  private final StatementIndex statements;
  private final List<String> state = new ArrayList<>();
  private final List<String> persistent = new ArrayList<>();
  private final Map<String, Threshold> thresholds = new LinkedHashMap<>();

  /** Reads a runtime that has had no input. Throws {@link RuleException} for a bad declaration. */
  VariableDeclarations(StatementIndex statements, IsolatedRuntime runtime) {
    this.statements = statements;
    Map<String, String> signals = comparedSignals();
    for (int index = 0; index < statements.all().size(); index++) {
      readVariable(runtime, index, signals);
    }
  }

  /** The variables marked {@link Parameter}, in the order of the files. */
  Map<String, Threshold> thresholds() {
    return Collections.unmodifiableMap(thresholds);
  }

  /** The variables that rules set: neither parameters nor constants. */
  List<String> state() {
    return state;
  }

  /** The variables marked {@link Persistent}. */
  List<String> persistent() {
    return persistent;
  }

  private void readVariable(IsolatedRuntime runtime, int index, Map<String, String> signals) {
    Statement statement = statements.all().get(index);
    boolean variable = VARIABLE.matcher(statement.code()).find() && !statement.created().isEmpty();
    String name = variable ? statement.created().get(0) : "";
    for (Annotation annotation : runtime.statement(Statement.id(index)).getAnnotations()) {
      if (annotation instanceof Persistent) {
        if (!variable || !KEEPABLE.matcher(statement.code()).find()) {
          throw new RuleException(
              statements.placeOf(index)
                  + ": put @Persistent on a boolean, int, long or double variable");
        }
        persistent.add(name);
      } else if (annotation instanceof Parameter declared) {
        if (!variable
            || !(runtime.variables().getVariableValue(IsolatedRuntime.DEPLOYMENT, name)
                instanceof Double initial)) {
          throw new RuleException(
              statements.placeOf(index) + ": put @Parameter on 'create variable double NAME = N'");
        }
        Threshold threshold =
            Threshold.of(name, declared, initial, statement.comment(), signals.get(name));
        for (Preset preset : Preset.values()) {
          if (!threshold.allows(threshold.under(preset))) {
            throw new RuleException(
                "%s:%d: %s is out of range for %s; use %s"
                    .formatted(
                        statements.fileOf(index).path(),
                        statement.lineOf(name),
                        Threshold.plain(threshold.under(preset)),
                        name,
                        threshold.range()));
          }
        }
        if (Stream.of(runtime.statement(Statement.id(index)).getAnnotations())
            .anyMatch(Persistent.class::isInstance)) {
          throw new RuleException(
              statements.placeOf(index)
                  + ": a @Parameter is set by the config; remove @Persistent");
        }
        refuseAsWindowSize(name);
        thresholds.put(name, threshold);
        return;
      }
    }
    if (variable) {
      state.add(name);
    }
  }

  /** Esper fixes a window's size when it starts the rules, so an override would be ignored. */
  private void refuseAsWindowSize(String parameter) {
    Pattern size = Pattern.compile("#\\s*\\w+\\s*\\([^)]*\\b" + parameter + "\\b");
    for (int index = 0; index < statements.all().size(); index++) {
      Statement statement = statements.all().get(index);
      if (statement.text().contains(parameter) && size.matcher(statement.code()).find()) {
        throw new RuleException(
            "%s:%d: %s cannot size a window; give the largest size, and test it in 'where'"
                .formatted(
                    statements.fileOf(index).path(), statement.lineOf(parameter), parameter));
      }
    }
  }

  /** For each name that some rule compares directly with a signal, that signal. */
  private Map<String, String> comparedSignals() {
    Map<String, String> signals = new LinkedHashMap<>();
    for (Statement statement : statements.all()) {
      Matcher hit = COMPARISON.matcher(statement.code());
      while (hit.find()) {
        if (hit.group("before") == null && hit.group("after") == null) {
          Signal.named(hit.group("left"))
              .ifPresent(it -> signals.putIfAbsent(hit.group("right"), it.word()));
          Signal.named(hit.group("right"))
              .ifPresent(it -> signals.putIfAbsent(hit.group("left"), it.word()));
        }
      }
    }
    return signals;
  }
}
