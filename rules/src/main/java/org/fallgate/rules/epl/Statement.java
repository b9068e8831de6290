package org.fallgate.rules.epl;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One EPL statement as it was written.
 *
 * @param file the index of its file
 * @param textLine where {@code text} starts, with the comments that lead up to the statement
 * @param line where the statement itself starts
 */
public record Statement(int file, int textLine, int line, String text) implements Serializable {
  private static final String STRING = "'(?:[^'\\\\\\n]++|\\\\.)*+'|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"";
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile(STRING + "|`[^`\\n]*`|//[^\\n]*|/\\*(?s:.*?)\\*/");
  private static final Pattern NAME = pattern("@name\\s*\\(\\s*(?:value\\s*=\\s*)?['\"]([^'\"]+)");
  private static final Pattern MODEL = pattern("['\"]([\\w.-]+)['\"]\\s+as\\s+model\\b");
  private static final Pattern TYPE = pattern("['\"](\\w+)['\"]\\s+as\\s+type\\b");
  private static final Pattern ASSIGNED = pattern("\\bset\\s+(\\w+)\\s*=");
  private static final Pattern TARGET = pattern("\\binsert\\s+(?:\\w+\\s+)?into\\s+(\\w+)");
  private static final Pattern DAY_EVENT =
      Pattern.compile("(?:\\b(?i:from|on|every|join|and|or|not|until)\\s|[\\[(=,>])\\s*+(Day)\\b");
  private static final Pattern CREATED =
      pattern(
          "\\bcreate\\s+(?:constant\\s+)?(?:variable\\s+\\S+|(?:\\w+\\s+)?schema|\\w+)\\s+(\\w+)");

  public static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  }

  /** The text with comments, and if asked strings, turned to spaces, so that places stay true. */
  public static String blank(String text, boolean strings) {
    return STRING_OR_COMMENT
        .matcher(text)
        .replaceAll(
            hit ->
                strings || hit.group().startsWith("/")
                    ? hit.group().replaceAll("[^\\n]", " ")
                    : Matcher.quoteReplacement(hit.group()));
  }

  public static int linesBefore(String text, int offset) {
    return (int) text.chars().limit(offset).filter(letter -> letter == '\n').count();
  }

  /** As Esper must be given it: to Esper, Day is a unit of time unless it is quoted. */
  public static String forEsper(String text) {
    StringBuilder quoted = new StringBuilder(text);
    List<MatchResult> hits =
        new ArrayList<>(DAY_EVENT.matcher(blank(text, true)).results().toList());
    Collections.reverse(hits);
    hits.forEach(hit -> quoted.replace(hit.start(1), hit.end(1), "`Day`"));
    return quoted.toString();
  }

  /** What Esper calls the statement at this index. Its generated classes carry the name too. */
  public static String id(int index) {
    return "r" + index;
  }

  /** The reverse of {@link #id}; negative for any other name. */
  public static int index(String id) {
    return id.startsWith("r") ? Integer.parseInt(id, 1, id.length(), 10) : -1;
  }

  /** Without comments and strings. */
  public String code() {
    return blank(text, true);
  }

  /** The name given with {@code @name}, or else the place. */
  String name(SourceFile in) {
    return all(NAME, blank(text, false)).stream().findFirst().orElse(in.name() + ":" + line);
  }

  /** Each name written as {@code 'NAME' as model}. */
  public List<String> models() {
    return all(MODEL, blank(text, false));
  }

  /** Each type written as {@code 'NAME' as type}. */
  public List<String> alertTypes() {
    return all(TYPE, blank(text, false));
  }

  /** The first variable of each {@code set}. */
  public List<String> assigned() {
    return all(ASSIGNED, code());
  }

  /** The names and keywords in its code. */
  public List<String> words() {
    return List.of(code().split("\\W+"));
  }

  /** The events and windows that it inserts into. */
  public List<String> targets() {
    return all(TARGET, code());
  }

  /** The variable, window or other thing that it creates, if any. */
  public List<String> created() {
    return all(CREATED, code());
  }

  /** The comment lines right above it, as one. */
  public String comment() {
    List<String> above = text.lines().limit(line - textLine).map(String::strip).toList();
    int first = above.size();
    while (first > 0 && above.get(first - 1).startsWith("//")) {
      first--;
    }
    return String.join(" ", above.stream().skip(first).map(it -> it.substring(2).strip()).toList());
  }

  /** The first line of code that holds this word; the statement's own if none does. */
  public int lineOf(String word) {
    return Pattern.compile("(?<!\\w)" + Pattern.quote(word) + "(?!\\w)")
        .matcher(code())
        .results()
        .map(MatchResult::start)
        .map(offset -> textLine + linesBefore(text, offset))
        .findFirst()
        .orElse(line);
  }

  private static List<String> all(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(hit -> hit.group(1)).toList();
  }
}
