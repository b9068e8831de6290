package org.fallgate.rules;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.fallgate.rules.text.TextEncoding;

/** The text of one {@code .epl} file. */
public record RuleFile(Path path, String text) {
  private static final long MAX_BYTES = 1 << 20;

  /** The {@code .epl} files directly in a folder, in the order of their names. */
  public static List<RuleFile> readAll(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new RuleException(folder + ": no such folder; name one that holds .epl files");
    }
    List<RuleFile> files = new ArrayList<>();
    try (Stream<Path> entries = Files.list(folder)) {
      entries.filter(RuleFile::isRuleFile).sorted().forEach(path -> files.add(read(path)));
    } catch (IOException e) {
      throw new RuleException(folder + ": cannot be read; check its permissions");
    }
    return files;
  }

  /** Whether a file of this name is loaded. Editors' lock and backup files are not. */
  public static boolean isRuleFile(Path path) {
    String name = path.getFileName().toString().toLowerCase(Locale.ROOT);
    return name.endsWith(".epl")
        && !name.startsWith(".")
        && !name.startsWith("~")
        && !Files.isDirectory(path);
  }

  /** The file's name, without its folder. */
  public String name() {
    return path.getFileName().toString();
  }

  private static RuleFile read(Path path) {
    try {
      if (!Files.isRegularFile(path) || Files.size(path) > MAX_BYTES) {
        throw new RuleException(path + ":1: not a text file of at most 1 MB; remove or repair it");
      }
      String text = TextEncoding.decode(Files.readAllBytes(path));
      // Text that was pasted or joined holds invisible characters, which EPL does not allow.

      return new RuleFile(
          path, text.replace("\uFEFF", "").replace('\u00A0', ' ').replaceAll("\r\n?", "\n"));
    } catch (IOException e) {
      throw new RuleException(path + ":1: cannot be read; check its permissions");
    }
  }
}
