package org.fallgate.rules;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The text of one {@code .epl} file. */
public record RuleFile(Path path, String text) {
  private static final Pattern COMMENT = Pattern.compile("//[^\\n]*|/\\*.*?\\*/", Pattern.DOTALL);
  private static final Pattern MODEL =
      Pattern.compile("['\"]([\\w.-]+)['\"]\\s+as\\s+model\\b", Pattern.CASE_INSENSITIVE);

  /** The {@code .epl} files directly in a folder, in the order of their names. */
  public static List<RuleFile> readAll(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new RuleException(folder + ": no such folder; name one that holds .epl files");
    }
    try (Stream<Path> entries = Files.list(folder)) {
      List<RuleFile> files = new ArrayList<>();
      for (Path path : entries.filter(RuleFile::isRuleFile).sorted().toList()) {
        String text = new String(Files.readAllBytes(path), StandardCharsets.UTF_8);
        files.add(new RuleFile(path, text.replace("\uFEFF", "").replace("\r\n", "\n")));
      }
      return files;
    } catch (IOException e) {
      throw new RuleException(folder + ": cannot be read (" + e + "); check its permissions");
    }
  }

  /** Each name written as {@code 'NAME' as model}. */
  Stream<String> models() {
    return MODEL.matcher(COMMENT.matcher(text).replaceAll(" ")).results().map(hit -> hit.group(1));
  }

  private static boolean isRuleFile(Path path) {
    String name = path.getFileName().toString();
    return name.endsWith(".epl") && !name.startsWith(".") && Files.isRegularFile(path);
  }
}
