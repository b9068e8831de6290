package org.fallgate.rules.compile;

import com.espertech.esper.compiler.client.EPCompileExceptionItem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.SourceFile;
import org.fallgate.rules.epl.Statement;

/** Words Esper's complaints as {@code file.epl:LINE: problem; remedy}, one a line. */
final class CompileErrors {
  private static final Pattern POSITION = Pattern.compile(" at line (\\d+) column \\d+.*");
  private static final Pattern UNKNOWN =
      Pattern.compile(
          "(?:Property named|Failed to resolve (?:event type, named window or table by name"
              + "|property|variable)|Variable by name|Unknown single-row function[^']*"
              + "|[Aa] named window or table) '(?:\\w+\\.)?(\\w+)'");
  private static final Pattern COLUMN = Pattern.compile("(?:[Cc]olumn|property) '(\\w+)'");
  private static final Pattern EXPRESSION = Pattern.compile("(?:expression|near) '\\W*(\\w+)");
  private static final Pattern NEXT_STATEMENT =
      Pattern.compile("(?m)^ *[^@\\s].*(?=\\n\\s*(?:@|create\\s))");
  private static final Pattern ALIAS = Statement.pattern("\\bas\\s+(\\w+)");

  private final List<SourceFile> files;
  private final List<Statement> statements;

  CompileErrors(List<SourceFile> files, List<Statement> statements) {
    this.files = files;
    this.statements = statements;
  }

  /** Each item's line number is the index of its statement. */
  CompileException of(List<EPCompileExceptionItem> items) {
    List<String> lines = new ArrayList<>();
    Set<String> missing = new HashSet<>();
    for (EPCompileExceptionItem item : items) {
      Statement statement = statements.get(item.getLineNumber());
      // What fails only for want of a broken statement's product is not a mistake of its own.
      if (List.of(statement.code().split("\\W+")).stream().noneMatch(missing::contains)) {
        lines.add(files.get(statement.file()).path() + ":" + describe(statement, item));
      }
      missing.addAll(statement.created());
      missing.addAll(statement.targets());
      missing.removeAll(EventSchema.events().keySet());
    }
    return new CompileException(String.join("\n", lines));
  }

  private String describe(Statement statement, EPCompileExceptionItem item) {
    String message =
        String.valueOf(item.getMessage())
            .replace(" [" + Statement.forEsper(statement.text()) + "]", "");
    message = message.replaceAll("\\s+", " ").strip();
    Matcher position = POSITION.matcher(message);
    if (position.find()) {
      int line = statement.textLine() + Integer.parseInt(position.group(1)) - 1;
      String remedy =
          message.contains("reserved keyword")
              ? "if that word is meant as a name, choose another; or is a ';' missing before it?"
              : "check what stands just before it, such as a missing ';' or bracket";
      return line + ": " + message.substring(0, position.start()) + "; " + remedy;
    }
    Matcher next = NEXT_STATEMENT.matcher(statement.code());
    if (message.startsWith("Incorrect syntax") && next.find()) {
      int line = statement.textLine() + Statement.linesBefore(statement.text(), next.start());
      return line + ": this statement runs into the next; end it with ';'";
    }
    Matcher unknown = UNKNOWN.matcher(message);
    if (unknown.find()) {
      String word = unknown.group(1);
      return "%d: '%s' is not known here; %s"
          .formatted(statement.lineOf(word), word, advice(word, names(statement)));
    }
    Matcher column = COLUMN.matcher(message);
    if (column.find() && message.contains("could not be assigned")) {
      Set<String> fields = new LinkedHashSet<>();
      statement.targets().forEach(event -> fields.addAll(EventSchema.fields(event)));
      if (!fields.isEmpty()) {
        String word = column.group(1);
        return "%d: the inserted event has no field '%s'; %s"
            .formatted(statement.lineOf(word), word, Suggestions.advice(word, fields));
      }
    }
    Matcher expression = EXPRESSION.matcher(message);
    int line = expression.find() ? statement.lineOf(expression.group(1)) : statement.line();
    return line + ": " + message + "; correct this statement";
  }

  private static String advice(String word, Set<String> names) {
    if (names.contains(word)) {
      return "it belongs to another event, or is created only later; see docs/rule-reference.md";
    }
    return Suggestions.suggestion(word, names).orElse("see docs/rule-reference.md for the names");
  }

  /** Everything with a name, the fields of the statement's own events first. */
  private Set<String> names(Statement failed) {
    Set<String> names = new LinkedHashSet<>();
    List.of(failed.code().split("\\W+")).forEach(word -> names.addAll(EventSchema.fields(word)));
    names.addAll(EventSchema.VARIABLES);
    EventSchema.events().forEach((event, fields) -> names.add(event));
    EventSchema.events().values().forEach(names::addAll);
    for (Statement statement : statements) {
      if (!statement.equals(failed)) {
        names.addAll(statement.created());
        names.addAll(statement.targets());
        ALIAS.matcher(statement.code()).results().forEach(hit -> names.add(hit.group(1)));
      }
    }
    return names;
  }
}
