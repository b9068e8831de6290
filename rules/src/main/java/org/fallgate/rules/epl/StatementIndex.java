package org.fallgate.rules.epl;

import java.util.List;

/** A rule set's statements in load order, each with its name and place. Safe for any thread. */
public final class StatementIndex {
  private final List<SourceFile> files;
  private final List<Statement> statements;
  private final List<String> names;

  public StatementIndex(List<SourceFile> files, List<Statement> statements) {
    this.files = List.copyOf(files);
    this.statements = List.copyOf(statements);
    names = statements.stream().map(it -> it.name(files.get(it.file()))).toList();
  }

  public List<Statement> all() {
    return statements;
  }

  public SourceFile fileOf(int statement) {
    return files.get(statements.get(statement).file());
  }

  public String nameOf(int statement) {
    return names.get(statement);
  }

  /** As {@code path:line}. */
  public String placeOf(int statement) {
    return fileOf(statement).path() + ":" + statements.get(statement).line();
  }

  /** The start of a message about a statement. */
  public String describe(int statement) {
    return placeOf(statement) + ": rule '" + nameOf(statement) + "'";
  }
}
