package org.fallgate.gateway.storage;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Copies every row that can still be read from a damaged database into a sound one. */
final class Salvage {
  /** Tables, in an order that their references allow, and what a person calls their rows. */
  private static final List<Map.Entry<String, String>> TABLES =
      List.of(
          Map.entry("incident", "incidents"),
          Map.entry("outbox", "unsent messages"),
          Map.entry("state", "what was known of the wearers"),
          Map.entry("day", "hours covered and steps"),
          Map.entry("clip", "clips"),
          Map.entry("alert", "past alerts"),
          Map.entry("cover", "when each resident was watched"));

  /** The format that added each table that the first did not have. */
  private static final Map<String, Integer> ADDED_IN = Map.of("state", 2, "alert", 4, "cover", 6);

  /** After so many unreadable rows in a run, it looks further and further ahead. */
  private static final int PATIENCE = 1000;

  private static final long LAST_ROW = 1L << 32;

  private Salvage() {}

  /** Returns a sentence that says what was lost. */
  static String copy(Path damaged, Database sound) throws SQLException {
    List<String> lost = new ArrayList<>();
    try (Database old = Database.openToRead(damaged)) {
      List<String> present = old.query(row -> row.getString(1), "SELECT name FROM sqlite_schema");
      for (Map.Entry<String, String> table : TABLES) {
        String name = table.getKey();
        boolean whole =
            present.contains(name)
                ? sound.transaction(target -> copyTable(name, old, target))
                : predates(old, name);
        if (!whole) {
          lost.add(table.getValue());
        }
      }
    } catch (SQLException unreadable) {
      return "It could not be read, so past incidents, clips and hours covered are lost.";
    }
    long incidents = sound.number("SELECT count(*) FROM incident");
    return "Incidents recovered: %d. %s"
        .formatted(
            incidents,
            lost.isEmpty()
                ? "Nothing was lost."
                : "Lost, in part or whole: " + String.join(", ", lost) + ".");
  }

  private static boolean predates(Database old, String table) throws SQLException {
    long format = old.number("PRAGMA user_version");
    return format > 0 && format < ADDED_IN.getOrDefault(table, 1);
  }

  /** Returns whether every row was copied. */
  private static boolean copyTable(String table, Database from, Database to) throws SQLException {
    // An older format has fewer columns.
    List<String> columns =
        from.query(row -> row.getString(1), "SELECT name FROM pragma_table_info(?)", table);
    String into = table + " (" + String.join(", ", columns) + ")";
    String next = "SELECT rowid, * FROM " + table + " WHERE rowid > ? ORDER BY rowid LIMIT 1";
    boolean whole = true;
    int failures = 0;
    long after = 0;
    while (after < LAST_ROW) {
      try {
        List<List<Object>> rows = from.query(Salvage::values, next, after);
        if (rows.isEmpty()) {
          break;
        }
        List<Object> row = rows.get(0);
        long rowid = ((Number) row.remove(0)).longValue();
        String marks = String.join(", ", Collections.nCopies(row.size(), "?"));
        whole &=
            to.update("INSERT OR IGNORE INTO " + into + " VALUES (" + marks + ")", row.toArray())
                > 0;
        after = Math.max(after + 1, rowid);
        failures = 0;
      } catch (SQLException damaged) {
        whole = false;
        after += ++failures < PATIENCE ? 1 : Math.max(1, after / 100);
      }
    }
    return whole;
  }

  private static List<Object> values(ResultSet row) throws SQLException {
    List<Object> values = new ArrayList<>();
    for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
      values.add(row.getObject(column));
    }
    return values;
  }
}
