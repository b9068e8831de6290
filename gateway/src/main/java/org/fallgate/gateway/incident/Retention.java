package org.fallgate.gateway.incident;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.fallgate.gateway.config.Config;

/** Keeps the database within its age and size. An unresolved incident is never removed. */
final class Retention {
  /** What goes when the file is too large, least missed first. */
  private static final List<String> SACRIFICES =
      List.of(
          """
          DELETE FROM clip WHERE incident IN (
            SELECT id FROM incident JOIN clip ON clip.incident = id WHERE state = 'resolved'
            ORDER BY type = 'fall', time_ms LIMIT 4)
          """,
          """
          DELETE FROM incident WHERE id IN (
            SELECT id FROM incident WHERE state = 'resolved' ORDER BY type = 'fall', time_ms LIMIT 20)
          """,
          """
          DELETE FROM clip WHERE incident IN (
            SELECT id FROM incident JOIN clip ON clip.incident = id ORDER BY time_ms LIMIT 1)
          """);

  private Retention() {}

  /** Returns the number of rows removed. */
  static int removeOld(Database database, Config.Retention limits, Instant now)
      throws SQLException {
    Instant cutOff = now.minus(Duration.ofDays(limits.days()));
    return database.update(
            "DELETE FROM incident WHERE state = 'resolved' AND time_ms < ?", cutOff.toEpochMilli())
        + database.update(
            "DELETE FROM day WHERE date < ?",
            LocalDate.ofInstant(cutOff, ZoneOffset.UTC).toString());
  }

  /** Returns the number of rows removed. */
  static int removeExcess(Database database, Config.Retention limits) throws SQLException {
    int total = 0;
    for (String sacrifice : SACRIFICES) {
      int removed = 1;
      while (removed > 0 && database.usedBytes() > limits.maxBytes()) {
        removed = database.update(sacrifice);
        total += removed;
      }
    }
    return total;
  }
}
