package org.fallgate.release;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.fallgate.process.Build;

/** The breaks that CHANGELOG.md owns up to since the last release. */
record Changelog(String markdown) {

  static Changelog current() throws IOException {
    return new Changelog(Files.readString(Build.current().home().resolve("CHANGELOG.md")));
  }

  /** Whether an entry has the guard's sentence for this break, and then says what to do. */
  boolean lists(String broken) {
    return Arrays.stream(markdown.split("(?m)^## "))
        .filter(section -> section.startsWith("Unreleased"))
        .flatMap(section -> Arrays.stream(section.split("(?m)^(- |#)")))
        .anyMatch(entry -> (" " + plain(entry)).contains(" " + plain(broken) + ". "));
  }

  List<String> unlisted(Collection<String> breaks) {
    return breaks.stream().filter(broken -> !lists(broken)).toList();
  }

  private static String plain(String text) {
    return text.replaceAll("[`*]", "").replaceAll("\\s+", " ").strip().toLowerCase(Locale.ROOT);
  }
}
