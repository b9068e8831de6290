package org.fallgate.gateway.storage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Incident;

/**
 * Questions about many stored incidents. An empty {@code resident} is everyone, and an answer is
 * empty when the database cannot be read. Incident thread.
 */
public record IncidentTable(AsyncStorage disk, Supplier<Config> config, Clocks clocks) {

  /** The little that a count needs of a fall or near-fall. */
  public record Tally(Instant time, String type, boolean markedFalse) {}

  /** A place in the incidents when they are ordered by time and then id. */
  public record Position(long timeMs, String id) {}

  public CompletableFuture<Optional<Long>> count(String resident, long startMs, long endMs) {
    String sql =
        "SELECT count(*) FROM incident WHERE time_ms >= ? AND time_ms < ? AND ? IN ('', resident)";
    return disk.read(database -> database.number(sql, startMs, endMs, resident));
  }

  /** {@code keep} runs on the storage thread. A damaged row gives what its columns hold. */
  public <T> CompletableFuture<Optional<List<T>>> after(
      Position position, String resident, long endMs, int limit, Function<Incident, T> keep) {
    Config now = config.get();
    String clauses =
        """
        WHERE time_ms >= ?1 AND (time_ms > ?1 OR id > ?2) AND time_ms < ?3 AND ?4 IN ('', resident)
        ORDER BY time_ms, id LIMIT ?5
        """;
    return disk.read(
        database ->
            IncidentRow.select(
                    database, clauses, position.timeMs, position.id, endMs, resident, limit)
                .stream()
                .map(row -> keep.apply(row.read(now, clocks, lost -> {})))
                .toList());
  }

  /** Of the id's present occupant, without tests. */
  public CompletableFuture<Optional<List<Tally>>> tallies(String resident, long startMs) {
    String name = config.get().nameOf(resident);
    String sql =
        """
        SELECT time_ms, type, marked_false FROM incident
        WHERE resident = ?1 AND coalesce(resident_name, ?2) = ?2 AND time_ms >= ?3
          AND type <> 'help' AND NOT marked_test
        """;
    Database.Row<Tally> tally =
        row -> new Tally(Instant.ofEpochMilli(row.getLong(1)), row.getString(2), row.getBoolean(3));
    return disk.read(database -> database.query(tally, sql, resident, name, startMs));
  }

  /** By id, the name that each resident's newest incident, or else day, was stored under. */
  public CompletableFuture<Map<String, String>> residents() {
    String sql =
        """
        SELECT resident, ifnull(resident_name, resident) FROM day
          WHERE rowid IN (SELECT max(rowid) FROM day GROUP BY resident)
        UNION ALL SELECT resident, ifnull(resident_name, resident) FROM incident
          WHERE rowid IN (SELECT max(rowid) FROM incident GROUP BY resident)
        """;
    return disk.read(db -> db.query(row -> Map.entry(row.getString(1), row.getString(2)), sql))
        .thenApply(
            rows -> {
              Map<String, String> names = new TreeMap<>();
              rows.orElse(List.of()).forEach(row -> names.put(row.getKey(), row.getValue()));
              return names;
            });
  }
}
