package org.fallgate.gateway.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.clock.Clocks;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/**
 * The database, treated as something that may fail at any time: a failure is reported and never
 * thrown, and a damaged file is salvaged. Owned by the storage thread; any may ask for {@link
 * #problem}.
 */
final class Storage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Storage.class);
  private static final long LOW_SPACE_BYTES = 20L << 20;
  private static final long AFTER_MORE_DAMAGE_MS = 60_000;

  private final Path file;
  private final RedoLog redo;
  private final Clocks clocks;
  private final BiConsumer<String, String> alarm;
  private volatile @Nullable String failure;
  private volatile @Nullable String damage;
  private volatile boolean lowOnSpace;
  private @Nullable Database database;
  private @Nullable Path toSalvage;
  private boolean setAsideBefore;
  private boolean written;
  private boolean commitOwed;
  private long openAtMs;
  private int generation;

  /**
   * Nothing is opened until first use.
   *
   * @param alarm is given an alert type and a sentence
   */
  Storage(Path dataDir, Clocks clocks, BiConsumer<String, String> alarm) {
    file = dataDir.resolve(Database.FILE_NAME);
    redo = new RedoLog(file);
    this.clocks = clocks;
    this.alarm = alarm;
    openAtMs = clocks.steadyMs();
  }

  /** Counts the times that a file has been opened, which may then hold more or less than before. */
  int generation() {
    return generation;
  }

  @Nullable String problem() {
    String now = failure;
    return now != null ? now : lowOnSpace ? "the disk is nearly full" : damage;
  }

  /** Empty if the work failed. Work that meets damage is done again on what was salvaged. */
  <T> Optional<T> read(Database.Work<T> work) {
    while (database != null || clocks.steadyMs() >= openAtMs) {
      try {
        return Optional.of(work.run(database == null ? open() : database));
      } catch (SQLException | LinkageError e) {
        // A LinkageError is SQLite's library failing to unpack, as on a full disk.
        if (!isDamage(e) || !setAside()) {
          failed(e);
          break;
        }
      }
    }
    return Optional.empty();
  }

  /** Runs one statement, which says whether it changed anything. */
  Optional<Boolean> change(Database.Work<Boolean> statement) {
    Optional<Boolean> changed = read(statement);
    written |= changed.orElse(false);
    return changed;
  }

  /** One transaction. */
  <T> Optional<T> write(Database.Work<T> work) {
    Optional<T> result = read(db -> db.transaction(work));
    written |= result.isPresent();
    // A small write may fit where the incidents that are waiting do not.
    if (result.isPresent() && !commitOwed) {
      writable();
    }
    return result;
  }

  private void writable() {
    if (failure != null) {
      LOG.info("{} can be written again", file);
      failure = null;
    }
  }

  /** Returns whether the changes are now on the disk. */
  boolean commit(Changes changes) {
    Optional<Long> number =
        write(
            db -> {
              changes.write(db);
              db.update("UPDATE commits SET number = number + 1");
              return lastCommit(db);
            });
    number.ifPresent(it -> redo.append(it, changes));
    commitOwed = number.isEmpty();
    if (!commitOwed) {
      writable();
    }
    return number.isPresent();
  }

  /**
   * Empties the WAL and the redo log, which still hold what has been deleted. False if it cannot.
   */
  boolean checkpoint() {
    written = written && !read(this::checkpoint).orElse(false);
    return !written;
  }

  private boolean checkpoint(Database db) throws SQLException {
    boolean done = db.checkpoint();
    if (done) {
      redo.restart(lastCommit(db), Changes.current(db));
    }
    return done;
  }

  /** Says that some rows could not be read. */
  void damaged(String whatWasLost) {
    damage = "part of the database was damaged";
    report(whatWasLost);
  }

  void checkSpace() {
    long freeBytes = freeBytes();
    if (freeBytes < LOW_SPACE_BYTES && !lowOnSpace && failure == null) {
      alarm.accept(AlertTypes.DISK_FULL, "The hub's disk is nearly full. Free some space.");
    }
    lowOnSpace = freeBytes < (lowOnSpace ? 2 : 1) * LOW_SPACE_BYTES;
  }

  private long freeBytes() {
    return file.resolveSibling("").toFile().getUsableSpace();
  }

  private Database open() throws SQLException {
    keepPrivate();
    Database opened = Database.open(file);
    database = opened;
    try {
      repair(opened);
    } catch (SQLException e) {
      close();
      throw e;
    }
    generation++;
    failure = null;
    return opened;
  }

  /** The data folder may be one that others can read. SQLite gives a new WAL the file's mode. */
  private void keepPrivate() {
    for (String suffix : List.of("", "-redo")) {
      Path part = file.resolveSibling(Database.FILE_NAME + suffix);
      try {
        if (Files.exists(part)) {
          PrivateFiles.restrict(part);
        } else {
          PrivateFiles.createFile(part);
        }
      } catch (IOException e) {
        LOG.debug("Cannot create {}: {}", part, e.toString());
      }
    }
  }

  private void repair(Database db) throws SQLException {
    Path damaged = toSalvage;
    String salvaged = damaged == null ? "" : Salvage.copy(damaged, db) + " ";
    // A salvaged database has no commits yet, so it is given all that the redo log holds.
    List<RedoLog.Commit> missing = redo.after(lastCommit(db));
    Set<String> incidents = new HashSet<>();
    if (!missing.isEmpty()) {
      db.transaction(target -> replay(missing, target));
      missing.forEach(
          commit -> commit.changes().incidents().forEach(row -> incidents.add(row.id())));
    }
    toSalvage = null;
    written = true;
    String restored =
        "Open and recent incidents restored from the redo log: " + incidents.size() + ".";
    if (damaged != null) {
      report(salvaged + restored);
    } else if (!missing.isEmpty()) {
      damage = "the database had lost its latest changes";
      report(restored + " Their clips may be lost.");
    }
  }

  private static int replay(List<RedoLog.Commit> commits, Database db) throws SQLException {
    for (RedoLog.Commit commit : commits) {
      commit.changes().write(db);
    }
    return db.update("UPDATE commits SET number = ?", commits.get(commits.size() - 1).number());
  }

  private static long lastCommit(Database db) throws SQLException {
    return db.number("SELECT coalesce(max(number), 0) FROM commits");
  }

  private void report(String more) {
    LOG.error("In {}, {}. {}", file.getParent(), damage, more);
    alarm.accept(AlertTypes.STORAGE_FAULT, "Alerts still go out, but " + damage + ". " + more);
  }

  private static int code(Throwable cause) {
    return cause instanceof SQLException sql ? sql.getErrorCode() & 0xff : 0;
  }

  private static boolean isDamage(Throwable cause) {
    return code(cause) == SQLiteErrorCode.SQLITE_CORRUPT.code
        || code(cause) == SQLiteErrorCode.SQLITE_NOTADB.code
        || String.valueOf(cause.getMessage()).contains("no such table");
  }

  private void failed(Throwable cause) {
    if (failure == null) {
      LOG.error("Cannot use {}: {}", file, cause.getMessage());
      boolean full =
          code(cause) == SQLiteErrorCode.SQLITE_FULL.code || freeBytes() < LOW_SPACE_BYTES;
      failure = full ? "the disk is full" : "the database cannot be used; see the hub's log";
      alarm.accept(
          full ? AlertTypes.DISK_FULL : AlertTypes.STORAGE_FAULT,
          "Alerts still go out, but incidents are not being saved: " + failure + ".");
    }
  }

  private boolean setAside() {
    close();
    String name = Database.FILE_NAME + ".damaged-" + clocks.wall().millis();
    try {
      for (String suffix : List.of("-wal", "-shm", "")) {
        Path part = file.resolveSibling(Database.FILE_NAME + suffix);
        if (Files.exists(part)) {
          Files.move(part, file.resolveSibling(name + suffix));
        }
      }
    } catch (IOException e) {
      LOG.error("Cannot set {} aside: {}", file, e.toString());
      return false;
    }
    if (setAsideBefore) {
      // Twice in one run is a failing card; do not fill it with damaged copies at full speed.
      openAtMs = clocks.steadyMs() + AFTER_MORE_DAMAGE_MS;
    }
    setAsideBefore = true;
    toSalvage = toSalvage == null ? file.resolveSibling(name) : toSalvage;
    damage = "a damaged database was set aside as " + name;
    return true;
  }

  @Override
  public void close() {
    try {
      if (database != null) {
        database.close();
      }
    } catch (SQLException e) {
      LOG.warn("Cannot close {}: {}", file, e.getMessage());
    }
    database = null;
  }
}
