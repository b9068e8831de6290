package org.fallgate.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The manual's own examples, for tests that follow them. */
final class Manual {
  private Manual() {}

  /** From a heading to the next of the same level. */
  static String section(String file, String heading) throws IOException {
    String page = Files.readString(Path.of(System.getProperty("fallgate.home"), file));
    return page.substring(page.indexOf(heading) + heading.length()).split("\n## ")[0];
  }

  static List<String> blocks(String text, String language) {
    return Arrays.stream(text.split("```" + language + "\n"))
        .skip(1)
        .map(it -> it.split("```")[0])
        .toList();
  }

  /** The arguments of each command in these blocks. */
  static List<List<String>> commands(String text) {
    return blocks(text, "sh").stream()
        .flatMap(String::lines)
        .map(line -> line.split("#")[0].strip())
        .filter(line -> line.startsWith("./fallgate "))
        .map(line -> Arrays.stream(line.split(" +")).skip(1).toList())
        .toList();
  }
}
