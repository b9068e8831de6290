package org.fallgate.rules;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.rules.epl.Statement;

/**
 * The statements that read the event {@code Input}, judged by their text. It serves warnings only,
 * so in doubt a statement is taken to read every input.
 */
public final class InputReaders {
  private static final Pattern INPUT = Pattern.compile("\\bInput\\b");
  private static final Pattern PICKS_NAMES =
      Statement.pattern("(?<!@)\\bname\\s*(=|is\\b|in\\s*\\()\\s*['\"]");
  private static final Pattern VALUE = Pattern.compile("\\bvalue\\b");

  /** Without comments. */
  private final List<String> statements;

  public InputReaders(List<RuleFile> files) {
    statements =
        files.stream()
            .flatMap(file -> Stream.of(Statement.blank(file.text(), false).split("(?m);\\s*$")))
            .filter(text -> INPUT.matcher(Statement.blank(text, true)).find())
            .toList();
  }

  /** Whether any rule reads the input of this name. */
  public boolean reads(String name) {
    return of(name).findAny().isPresent();
  }

  /** Whether one of them looks at the value itself, and so may know words that the hub does not. */
  public boolean readsValue(String name) {
    return of(name).anyMatch(text -> VALUE.matcher(Statement.blank(text, true)).find());
  }

  private Stream<String> of(String name) {
    return statements.stream()
        .filter(
            text ->
                !PICKS_NAMES.matcher(text).find()
                    || text.contains("'" + name + "'")
                    || text.contains('"' + name + '"'));
  }
}
