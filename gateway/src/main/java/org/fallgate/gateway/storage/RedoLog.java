package org.fallgate.gateway.storage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A second copy of the open falls and the latest commits, without clips. SQLite takes a damaged WAL
 * for a commit that was cut short, and drops the rest of it in silence. By this file the hub
 * notices, and puts back what was dropped. It is written after each commit and never synced, so it
 * may be behind the database but is never ahead of a sound one. Owned by the storage thread.
 */
final class RedoLog {
  private static final Logger LOG = LoggerFactory.getLogger(RedoLog.class);

  /** One line of JSON. */
  record Commit(long number, Changes changes) {
    Commit {
      Objects.requireNonNull(changes);
    }
  }

  private final Path file;

  RedoLog(Path database) {
    file = database.resolveSibling(database.getFileName() + "-redo");
  }

  void append(long number, Changes changes) {
    write(number, changes, StandardOpenOption.APPEND);
  }

  /** Forgets the commits so far, which are safe in the database file itself. */
  void restart(long number, Changes current) {
    write(number, current, StandardOpenOption.TRUNCATE_EXISTING);
  }

  /** Oldest first. */
  List<Commit> after(long number) {
    List<Commit> commits = new ArrayList<>();
    try {
      if (Files.exists(file)) {
        new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
            .lines()
            .flatMap(line -> Json.tryRead(line, Commit.class).stream())
            .filter(commit -> commit.number > number)
            .forEach(commits::add);
      }
    } catch (IOException e) {
      LOG.warn("Cannot read {}: {}", file, e.toString());
    }
    return commits;
  }

  private void write(long number, Changes changes, StandardOpenOption how) {
    // A line break first, in case the line before was cut short.
    String line = "\n" + Json.write(new Commit(number, changes.withoutClips()));
    try {
      Files.writeString(file, line, StandardOpenOption.CREATE, StandardOpenOption.WRITE, how);
    } catch (IOException e) {
      LOG.debug("Cannot write {}: {}", file, e.toString());
    }
  }
}
