package org.fallgate.gateway.storage;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.config.Scope;
import org.jspecify.annotations.Nullable;

/** The stored alerts that belong to no incident. Incident thread. */
public record AlertTable(AsyncStorage disk) {

  /**
   * @param repeats how often it came again within a minute
   * @param residentName the one that it was stored under; null in a row of format 4
   */
  public record Entry(
      @JsonUnwrapped Alert alert,
      @JsonInclude(JsonInclude.Include.NON_DEFAULT) int repeats,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) @Nullable String residentName) {}

  /** Completes with false when the disk refused. */
  public CompletableFuture<Boolean> put(List<Entry> entries) {
    return disk.write(
        database -> {
          for (Entry entry : entries) {
            database.update(
                "INSERT OR REPLACE INTO alert VALUES (?, ?, ?, ?, ?)",
                entry.alert.id(),
                entry.alert.resident(),
                entry.alert.time().toEpochMilli(),
                Json.write(entry),
                entry.residentName);
          }
          return true;
        });
  }

  /** Newest first, without those that cannot be read. An empty {@code resident} is everyone. */
  public CompletableFuture<List<Entry>> list(
      Scope scope, String resident, long beforeEpochMs, int limit) {
    String sql =
        """
        SELECT document, resident_name FROM alert WHERE ?1 IN ('', resident) AND time_ms < ?2
          AND (?4 IS NULL OR EXISTS (
            SELECT 1 FROM json_each(?4) WHERE key = resident AND ifnull(resident_name, value) = value))
        ORDER BY time_ms DESC LIMIT ?3
        """;
    Database.Row<Optional<Entry>> stored =
        row -> {
          String name = row.getString(2);
          return Json.tryRead(row.getString(1), Entry.class)
              .map(it -> new Entry(it.alert, it.repeats, name));
        };
    return disk.read(db -> db.query(stored, sql, resident, beforeEpochMs, limit, scope.json()))
        .thenApply(rows -> rows.orElse(List.of()).stream().flatMap(Optional::stream).toList());
  }
}
