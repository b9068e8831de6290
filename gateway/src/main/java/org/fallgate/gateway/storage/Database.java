package org.fallgate.gateway.storage;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** The SQLite file and its format. Owned by the storage thread. */
final class Database implements AutoCloseable {
  static final String FILE_NAME = "fallgate.db";

  /** Entry n takes the format from version n to n + 1. Add entries; never change one. */
  private static final List<String> MIGRATIONS =
      List.of(
          """
          CREATE TABLE incident (
            id TEXT PRIMARY KEY, resident TEXT NOT NULL, type TEXT NOT NULL, state TEXT NOT NULL,
            time_ms INTEGER NOT NULL, marked_false INTEGER NOT NULL,
            document TEXT NOT NULL, escalation TEXT NOT NULL);
          CREATE INDEX incident_by_time ON incident (time_ms, resident, type, marked_false);
          CREATE INDEX incident_unresolved ON incident (state) WHERE state <> 'resolved';
          CREATE TABLE clip (
            incident TEXT PRIMARY KEY REFERENCES incident ON DELETE CASCADE, samples BLOB NOT NULL);
          CREATE TABLE outbox (id TEXT PRIMARY KEY, message TEXT NOT NULL);
          CREATE TABLE day (
            resident TEXT NOT NULL, date TEXT NOT NULL,
            covered_seconds REAL NOT NULL DEFAULT 0, rise_told INTEGER NOT NULL DEFAULT 0,
            PRIMARY KEY (resident, date));
          """,
          """
          CREATE TABLE state (
            resident TEXT NOT NULL, name TEXT NOT NULL, document TEXT NOT NULL,
            PRIMARY KEY (resident, name));
          CREATE TABLE commits (number INTEGER NOT NULL);
          INSERT INTO commits VALUES (0);
          """,
          """
          UPDATE state SET document = iif(document = '""', '[]', '[' || document || ']')
          WHERE name = 'down_after';
          """,
          """
          CREATE TABLE alert (
            id TEXT PRIMARY KEY, resident TEXT NOT NULL, time_ms INTEGER NOT NULL,
            document TEXT NOT NULL);
          CREATE INDEX alert_by_time ON alert (time_ms, resident);
          """,
          """
          ALTER TABLE incident ADD COLUMN resident_name TEXT;
          ALTER TABLE incident ADD COLUMN marked_test INTEGER NOT NULL DEFAULT 0;
          ALTER TABLE alert ADD COLUMN resident_name TEXT;
          ALTER TABLE day ADD COLUMN resident_name TEXT;
          CREATE INDEX incident_unnamed ON incident (resident) WHERE resident_name IS NULL;
          CREATE INDEX alert_unnamed ON alert (resident) WHERE resident_name IS NULL;
          """,
          """
          CREATE TABLE cover (
            id TEXT PRIMARY KEY, clock INTEGER NOT NULL, resident TEXT NOT NULL,
            resident_name TEXT NOT NULL, state TEXT NOT NULL,
            start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL);
          CREATE INDEX cover_by_time ON cover (end_ms);
          ALTER TABLE day ADD COLUMN measured_seconds REAL NOT NULL DEFAULT 0;
          ALTER TABLE day ADD COLUMN steps REAL NOT NULL DEFAULT 0;
          ALTER TABLE day ADD COLUMN walking_seconds REAL NOT NULL DEFAULT 0;
          ALTER TABLE day ADD COLUMN paced_steps REAL NOT NULL DEFAULT 0;
          ALTER TABLE day ADD COLUMN longest_walk_seconds REAL NOT NULL DEFAULT 0;
          ALTER TABLE day ADD COLUMN lying_seconds REAL NOT NULL DEFAULT 0;
          """);

  interface Work<T> {
    T run(Database database) throws SQLException;
  }

  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;

  private Database(Connection connection) {
    this.connection = connection;
  }

  static Database open(Path file) throws SQLException {
    Database database = connect(file, new SQLiteConfig());
    try {
      database.prepare(file.toString());
      return database;
    } catch (SQLException | BadInputException e) {
      database.close();
      throw e;
    }
  }

  /** Leaves the file as it is, whatever its format. */
  static Database openToRead(Path file) throws SQLException {
    SQLiteConfig options = new SQLiteConfig();
    options.setReadOnly(true);
    return connect(file, options);
  }

  private static Database connect(Path file, SQLiteConfig options) throws SQLException {
    // As a URI, so that a '?' in the folder's name is not read as the start of options.
    return new Database(options.createConnection("jdbc:sqlite:" + file.toUri()));
  }

  private void prepare(String name) throws SQLException {
    long version = number("PRAGMA user_version");
    if (version > MIGRATIONS.size()) {
      throw new BadInputException(
          name
              + ": format "
              + version
              + " is from a newer Fallgate; upgrade, or move the file away");
    }
    if (version == 0) {
      script("PRAGMA auto_vacuum = INCREMENTAL");
    }
    script(
        """
        PRAGMA busy_timeout = 250; PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;
        PRAGMA journal_size_limit = 4194304;
        """);
    for (int from = (int) version; from < MIGRATIONS.size(); from++) {
      String migration = MIGRATIONS.get(from) + "PRAGMA user_version = " + (from + 1);
      transaction(database -> script(migration));
    }
  }

  <T> T transaction(Work<T> work) throws SQLException {
    script("BEGIN IMMEDIATE");
    try {
      T result = work.run(this);
      script("COMMIT");
      return result;
    } catch (SQLException | RuntimeException e) {
      try {
        script("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  /** Runs statements that take no arguments. */
  int script(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql);
    }
  }

  int update(String sql, @Nullable Object... arguments) throws SQLException {
    try (PreparedStatement statement = bind(sql, arguments)) {
      return statement.executeUpdate();
    }
  }

  <T> List<T> query(Row<T> reader, String sql, @Nullable Object... arguments) throws SQLException {
    try (PreparedStatement statement = bind(sql, arguments);
        ResultSet rows = statement.executeQuery()) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(reader.read(rows));
      }
      return results;
    }
  }

  long number(String sql, @Nullable Object... arguments) throws SQLException {
    return query(row -> row.getLong(1), sql, arguments).get(0);
  }

  long usedBytes() throws SQLException {
    return (number("PRAGMA page_count") - number("PRAGMA freelist_count"))
        * number("PRAGMA page_size");
  }

  /** Returns some free pages to the disk; false if there were none, or the file cannot shrink. */
  boolean shrinkALittle() throws SQLException {
    long free = number("PRAGMA freelist_count");
    if (free > 0) {
      script("PRAGMA incremental_vacuum(256)");
    }
    return number("PRAGMA freelist_count") < free;
  }

  /** Empties the WAL into the file; false if another process is reading, so that it could not. */
  boolean checkpoint() throws SQLException {
    return number("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
  }

  private PreparedStatement bind(String sql, @Nullable Object... arguments) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
