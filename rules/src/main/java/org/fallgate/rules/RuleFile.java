package org.fallgate.rules;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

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
      byte[] bytes = Files.readAllBytes(path);
      String text = new String(bytes, charsetOf(bytes));
      return new RuleFile(
          path, text.replace("\uFEFF", "").replace('\u00A0', ' ').replaceAll("\r\n?", "\n"));
    } catch (IOException e) {
      throw new RuleException(path + ":1: cannot be read; check its permissions");
    }
  }

  /** What Notepad offers: UTF-8, UTF-16 in either order, and "ANSI". */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 2) {
      if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
        return StandardCharsets.UTF_16LE;
      }
      if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    boolean utf8 = new String(bytes, StandardCharsets.UTF_8).indexOf('\uFFFD') < 0;
    return utf8 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
  }
}
