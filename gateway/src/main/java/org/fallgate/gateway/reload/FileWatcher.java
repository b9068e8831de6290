package org.fallgate.gateway.reload;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.rules.RuleFile;
import org.jspecify.annotations.Nullable;

/**
 * Notices that files were saved, by looking. That also sees a file that an editor replaced, a link
 * that was repointed and a network share, which change notices miss. Used by one thread.
 */
final class FileWatcher {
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
    for (Path path : watched) {
      for (Path file : files(path)) {
        now.put(file, stamp(file));
      }
    }
    boolean settled = now.equals(seen) && !now.equals(told);
    seen = now;
    told = settled ? now : told;
    return settled;
  }

  /** Whether the last look found nothing that is still to be told. */
  boolean atRest() {
    return seen != null && seen.equals(told);
  }

  private static List<Path> files(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(path, RuleFile::isRuleFile)) {
      entries.forEach(files::add);
      return files;
    } catch (IOException | DirectoryIteratorException unreadable) {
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
