package org.fallgate.gateway.tuning;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fallgate.rules.RuleFile;
import org.jspecify.annotations.Nullable;

/**
 * Notices that files were saved, by looking. That also sees a file that an editor replaced, a link
 * that was repointed and a network share, which change notices miss. Used by one thread.
 */
final class Saves {
  private @Nullable Map<Path, List<?>> seen;
  private @Nullable Map<Path, List<?>> told;

  /**
   * True once for each change, when two looks in a row agree, so that a half-written file is not
   * read. How things first stand counts as a change.
   *
   * @param watched files, and folders of rule files
   */
  boolean settledChange(Collection<Path> watched) {
    Map<Path, List<?>> now = new HashMap<>();
    watched.forEach(path -> files(path).forEach(file -> now.put(file, stamp(file))));
    boolean settled = now.equals(seen) && !now.equals(told);
    seen = now;
    told = settled ? now : told;
    return settled;
  }

  private static List<Path> files(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries.filter(RuleFile::isRuleFile).toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return List.of(path);
    }
  }

  private static List<?> stamp(Path file) {
    try {
      BasicFileAttributes it = Files.readAttributes(file, BasicFileAttributes.class);
      return Arrays.asList(it.lastModifiedTime(), it.size(), it.fileKey(), Files.isReadable(file));
    } catch (IOException gone) {
      return List.of();
    }
  }
}
