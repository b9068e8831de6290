package org.fallgate.gateway.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.rules.text.TextEncoding;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.reader.ReaderException;

/** The text of a YAML file, which becomes a tree or is refused with its line. */
final class YamlText {
  static final String QUOTE_IT = "put it in quotes if it starts with &, #, ! or *";

  /** In an indent or after a key, where text pasted from a web page has them. */
  private static final Pattern NO_BREAK_SPACE =
      Pattern.compile("(?m)(^[ -]*+|\\w:)[\\u00A0\\u2007\\u202F]");

  private final String name;
  private final String text;

  YamlText(String name, String text) {
    this.name = name;
    this.text = text;
  }

  static YamlText read(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": this is a folder; name the YAML file in it");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(YamlLimits.MAX_BYTES + 1);
      if (bytes.length > YamlLimits.MAX_BYTES) {
        throw new BadInputException(file + ": is over 1 MB; check the path, or shorten the file");
      }
      return new YamlText(file.toString(), TextEncoding.decodeUnicode(bytes));
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file; check the path given to --config");
    } catch (CharacterCodingException e) {
      throw new BadInputException(file + ": not YAML (not UTF-8); save it as UTF-8 text");
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read; check its permissions");
    }
  }

  String name() {
    return name;
  }

  /** Null if the text holds no value. */
  @Nullable Node compose() {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    options.setMergeOnCompose(true);
    // SnakeYAML counts the innermost value as a level.
    options.setNestingDepthLimit(YamlLimits.MAX_DEPTH + 1);
    try {
      YamlLimits.check(text, this::refused);
      return new Yaml(options).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      // The exception's own message quotes the line, which may hold a secret.
      int line = e.getProblemMark() == null ? 1 : e.getProblemMark().getLine() + 1;
      // So may the name of an alias or a tag.
      String problem = String.valueOf(e.getProblem()).replaceAll("(alias|tag handle) .*", "$1");
      throw refused(
          line,
          "not YAML (%s); check indentation, quotes and brackets. As for a password, %s"
              .formatted(problem, QUOTE_IT));
    } catch (ReaderException e) {
      throw refused(
          lineAt(text.indexOf(e.getCodePoint())),
          "not YAML (it has the control character U+%04X); remove it, or save it as UTF-8 text"
              .formatted(e.getCodePoint()));
    }
  }

  /**
   * A no-break space cannot be seen, and YAML takes it for a letter, so the error that it causes is
   * of any kind and often on another line. In a text it is harmless, so alone it is not refused.
   */
  BadInputException refused(int line, String problemAndRemedy) {
    String message = name + ":" + line + ": " + problemAndRemedy;
    Matcher space = NO_BREAK_SPACE.matcher(text);
    if (space.find()) {
      message +=
          ". Line %d has a no-break space, which YAML does not take for a space; type it again"
              .formatted(lineAt(space.end()));
    }
    return new BadInputException(message.replaceAll("\\p{Cntrl}", " "));
  }

  private int lineAt(int index) {
    return (int) (text.substring(0, index) + ".").lines().count();
  }
}
