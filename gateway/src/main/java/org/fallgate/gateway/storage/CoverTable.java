package org.fallgate.gateway.storage;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What is stored of when each resident was watched. Incident thread. */
public record CoverTable(AsyncStorage disk) {
  /**
   * A time in one state.
   *
   * @param clock names the run of the wall clock that gave its times, which may have to be
   *     corrected
   * @param name the resident's at the time
   */
  public record Span(
      String id,
      long clock,
      String resident,
      String name,
      String state,
      long startMs,
      long endMs) {}

  /**
   * Each takes the place of a stored one with its id. Completes with false when the disk refused.
   */
  public CompletableFuture<Boolean> put(List<Span> spans) {
    return disk.write(
        database -> {
          for (Span it : spans) {
            database.update(
                "REPLACE INTO cover VALUES (?, ?, ?, ?, ?, ?, ?)",
                it.id,
                it.clock,
                it.resident,
                it.name,
                it.state,
                it.startMs,
                it.endMs);
          }
          return true;
        });
  }

  /** Moves all that this run of the clock has timed. */
  public void move(long clock, Duration by) {
    String sql = "UPDATE cover SET start_ms = start_ms + ?1, end_ms = end_ms + ?1 WHERE clock = ?2";
    disk.write(database -> database.update(sql, by.toMillis(), clock) >= 0);
  }

  /** An empty {@code resident} is everyone. Empty if it cannot be read. */
  public CompletableFuture<Optional<List<Span>>> between(String resident, long fromMs, long toMs) {
    Database.Row<Span> span =
        row ->
            new Span(
                row.getString("id"),
                row.getLong("clock"),
                row.getString("resident"),
                row.getString("resident_name"),
                row.getString("state"),
                row.getLong("start_ms"),
                row.getLong("end_ms"));
    String sql = "SELECT * FROM cover WHERE end_ms > ?2 AND start_ms < ?3 AND ?1 IN ('', resident)";
    return disk.read(db -> db.query(span, sql, resident, fromMs, toMs));
  }
}
