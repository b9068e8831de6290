package org.fallgate.gateway.incident;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.fallgate.gateway.config.MessageTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/**
 * The database, treated as something that may fail at any time: a failure is reported and never
 * thrown, and a damaged file is set aside. Owned by the incident thread.
 */
final class Storage implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Storage.class);
  private static final long LOW_SPACE_BYTES = 20L << 20;
  private static final long RETRY_MS = 5000;

  private final @Nullable Path file;
  private final Clocks clocks;
  private final BiConsumer<String, String> alarm;
  private @Nullable Database database;
  private @Nullable String failure;
  private @Nullable String damage;
  private boolean lowOnSpace;
  private long retryAtMs;
  private int generation;

  /**
   * Nothing is opened until first use.
   *
   * @param dataDir null to keep the database in memory
   * @param alarm is given an alert type and a sentence
   */
  Storage(@Nullable Path dataDir, Clocks clocks, BiConsumer<String, String> alarm) {
    file = dataDir == null ? null : dataDir.resolve(Database.FILE_NAME);
    this.clocks = clocks;
    this.alarm = alarm;
    retryAtMs = clocks.steadyMs();
  }

  /** Counts the times that a file has been opened, which may then hold more or less than before. */
  int generation() {
    return generation;
  }

  @Nullable String problem() {
    return failure != null ? failure : lowOnSpace ? "the disk is nearly full" : damage;
  }

  <T> Optional<T> read(Database.Work<T> work) {
    try {
      if (database == null) {
        if (clocks.steadyMs() < retryAtMs) {
          return Optional.empty();
        }
        database = file == null ? Database.inMemory() : Database.open(file);
        generation++;
        failure = null;
      }
      return Optional.of(work.run(database));
    } catch (SQLException | UncheckedIOException | LinkageError e) {
      // A LinkageError is SQLite's library failing to unpack, as on a full disk.
      failed(e);
      return Optional.empty();
    }
  }

  /** One transaction. After a failure it waits a while, so that a sick disk slows no alert. */
  boolean write(Database.Work<?> work) {
    if (clocks.steadyMs() < retryAtMs || read(db -> db.transaction(work)).isEmpty()) {
      return false;
    }
    if (failure != null) {
      LOG.info("{} can be written again", file);
      failure = null;
    }
    return true;
  }

  void checkSpace() {
    long freeBytes = freeBytes();
    if (freeBytes < LOW_SPACE_BYTES && !lowOnSpace && failure == null) {
      alarm.accept(MessageTypes.DISK_FULL, "The hub's disk is nearly full. Free some space.");
    }
    lowOnSpace = freeBytes < (lowOnSpace ? 2 : 1) * LOW_SPACE_BYTES;
  }

  private long freeBytes() {
    return file == null ? Long.MAX_VALUE : file.resolveSibling("").toFile().getUsableSpace();
  }

  private void failed(Throwable cause) {
    int code = cause instanceof SQLException sql ? sql.getErrorCode() & 0xff : 0;
    boolean damaged =
        cause instanceof UncheckedIOException
            || code == SQLiteErrorCode.SQLITE_CORRUPT.code
            || code == SQLiteErrorCode.SQLITE_NOTADB.code
            || String.valueOf(cause.getMessage()).contains("no such table");
    if (damaged && file != null && setAside(file)) {
      return;
    }
    retryAtMs = clocks.steadyMs() + RETRY_MS;
    if (failure == null && file != null) {
      LOG.error("Cannot use {}: {}", file, cause.getMessage());
      boolean full = code == SQLiteErrorCode.SQLITE_FULL.code || freeBytes() < LOW_SPACE_BYTES;
      failure = full ? "the disk is full" : "the database cannot be used; see the hub's log";
      alarm.accept(
          full ? MessageTypes.DISK_FULL : MessageTypes.STORAGE_FAULT,
          "Alerts still go out, but incidents are not being saved: " + failure + ".");
    }
  }

  private boolean setAside(Path file) {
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
    if (damage != null) {
      // Twice in one run is a failing card; do not fill it with damaged copies at full speed.
      retryAtMs = clocks.steadyMs() + 12 * RETRY_MS;
    }
    damage = "a damaged database was set aside as " + name;
    alarm.accept(MessageTypes.STORAGE_FAULT, "Alerts still go out, but " + damage + ".");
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
