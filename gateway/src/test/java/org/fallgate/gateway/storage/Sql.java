package org.fallgate.gateway.storage;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A test's way to the database, which nothing outside this package otherwise has. */
public final class Sql {
  public static final String FILE_NAME = Database.FILE_NAME;
  public static final int SLICE_ROWS = Housekeeping.SLICE_ROWS;

  private Sql() {}

  public static CompletableFuture<Optional<Integer>> execute(AsyncStorage disk, String sql) {
    return disk.read(database -> database.script(sql));
  }

  public static CompletableFuture<Optional<Long>> number(AsyncStorage disk, String sql) {
    return disk.read(database -> database.number(sql));
  }

  /** The first column of each row. */
  public static CompletableFuture<Optional<List<String>>> texts(AsyncStorage disk, String sql) {
    return disk.read(database -> database.query(row -> row.getString(1), sql));
  }

  /** While the hub is off. */
  public static void execute(Path file, String sql) throws SQLException {
    try (Database database = Database.open(file)) {
      database.script(sql);
    }
  }

  /** What another process would read. */
  public static long number(Path file, String sql) throws SQLException {
    try (Database database = Database.openToRead(file)) {
      return database.number(sql);
    }
  }

  /** With no checkpoint, as in a crash. */
  public static void drop(AsyncStorage disk) {
    disk.run(Storage::close);
  }
}
