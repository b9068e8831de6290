package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.jspecify.annotations.Nullable;

/**
 * The alerts that belong to no incident: health alerts, the hub's own, and those of a site's rules.
 * They are written in batches, apart from the commits that calls wait for. Owned by the incident
 * thread.
 */
final class AlertLog implements ClockWatch.Keeper {
  private static final int MAX_UNSAVED = 1000;

  /** A rule that keeps raising the same alert adds one row in this time. */
  private static final Duration SAME_ALERT = Duration.ofMinutes(1);

  private static final Set<String> OF_INCIDENTS =
      Set.of(
          AlertTypes.PRE_IMPACT,
          AlertTypes.FALL,
          AlertTypes.NEAR_FALL,
          AlertTypes.LONG_LIE,
          AlertTypes.RECOVERED,
          MessageTypes.HELP);

  private record Entry(Alert alert, String residentName, int repeats) {
    ObjectNode json() {
      ObjectNode json = AlertJson.of(alert);
      return repeats == 0 ? json : json.put("repeats", repeats);
    }

    boolean repeatedBy(Alert next) {
      return alert.type().equals(next.type())
          && Objects.equals(alert.decision().detail(), next.decision().detail())
          && Duration.between(alert.time(), next.time()).abs().compareTo(SAME_ALERT) < 0;
    }
  }

  private final AsyncStorage disk;
  private final Map<String, Entry> unsaved = new LinkedHashMap<>();
  private final Map<String, Entry> latestByResident = new HashMap<>();

  /** The newest of those whose times would be corrected if the clock were set. */
  private final Map<String, Entry> underThisClock = new LinkedHashMap<>();

  private final Supplier<Config> config;
  private boolean writing;

  AlertLog(Supplier<Config> config, AsyncStorage disk) {
    this.config = config;
    this.disk = disk;
  }

  void add(Alert alert) {
    if (OF_INCIDENTS.contains(alert.type())) {
      return;
    }
    Entry latest = latestByResident.get(alert.resident());
    Entry entry =
        latest != null && latest.repeatedBy(alert)
            ? new Entry(latest.alert, latest.residentName, latest.repeats + 1)
            : new Entry(alert, config.get().nameOf(alert.resident()), 0);
    latestByResident.put(alert.resident(), entry);
    keep(entry);
  }

  private void keep(Entry entry) {
    for (Map<String, Entry> entries : List.of(unsaved, underThisClock)) {
      entries.put(entry.alert.id(), entry);
      if (entries.size() > MAX_UNSAVED) {
        entries.remove(entries.keySet().iterator().next());
      }
    }
  }

  @Override
  public void correct(ClockStep step) {
    latestByResident.clear();
    for (Entry entry : List.copyOf(underThisClock.values())) {
      ObjectNode json = AlertJson.of(entry.alert);
      step.correct(json, "time");
      keep(new Entry(AlertJson.read(json), entry.residentName, entry.repeats));
    }
    flush();
  }

  @Override
  public void acceptTimes() {
    underThisClock.clear();
  }

  /** Gives the disk nothing more while it has not answered. What it refuses is kept. */
  void flushIfIdle() {
    if (!writing) {
      flush();
    }
  }

  void flush() {
    if (unsaved.isEmpty()) {
      return;
    }
    List<Entry> batch = List.copyOf(unsaved.values());
    writing = true;
    disk.submit(storage -> storage.write(database -> write(batch, database)).isPresent())
        .whenComplete(
            (written, failure) -> {
              writing = false;
              if (failure == null && written) {
                batch.forEach(entry -> unsaved.remove(entry.alert.id(), entry));
              }
            });
  }

  private static boolean write(List<Entry> batch, Database database) throws SQLException {
    for (Entry entry : batch) {
      database.update(
          "INSERT OR REPLACE INTO alert VALUES (?, ?, ?, ?, ?)",
          entry.alert.id(),
          entry.alert.resident(),
          entry.alert.time().toEpochMilli(),
          Json.write(entry.json()),
          entry.residentName);
    }
    return true;
  }

  /** Newest first. An empty {@code resident} is everyone, and the hub itself. */
  CompletableFuture<List<ObjectNode>> list(
      Scope scope, String resident, long beforeEpochMs, int limit) {
    String sql =
        """
        SELECT document, resident_name FROM alert WHERE ?1 IN ('', resident) AND time_ms < ?2
          AND (?4 IS NULL OR EXISTS (
            SELECT 1 FROM json_each(?4) WHERE key = resident AND ifnull(resident_name, value) = value))
        ORDER BY time_ms DESC LIMIT ?3
        """;
    List<ObjectNode> inMemory =
        unsaved.values().stream()
            .filter(it -> scope.includes(it.alert.resident(), it.residentName))
            .filter(it -> resident.isEmpty() || resident.equals(it.alert.resident()))
            .filter(it -> it.alert.time().toEpochMilli() < beforeEpochMs)
            .map(it -> named(it.json(), it.residentName))
            .toList();
    Database.Row<Optional<ObjectNode>> stored =
        row -> {
          String name = row.getString(2);
          return Json.tryRead(row.getString(1), ObjectNode.class).map(it -> named(it, name));
        };
    return disk.read(db -> db.query(stored, sql, resident, beforeEpochMs, limit, scope.json()))
        .thenApply(rows -> newest(rows.orElse(List.of()), inMemory, limit));
  }

  private static ObjectNode named(ObjectNode alert, @Nullable String name) {
    AlertJson.put(alert, "resident_name", name);
    return alert;
  }

  private static List<ObjectNode> newest(
      List<Optional<ObjectNode>> stored, List<ObjectNode> newer, int limit) {
    List<ObjectNode> all = new ArrayList<>();
    stored.forEach(document -> document.ifPresent(all::add));
    all.addAll(newer);
    Map<String, ObjectNode> byId = new LinkedHashMap<>();
    all.forEach(alert -> byId.put(alert.path("id").asText(), alert));
    return byId.values().stream()
        .sorted(
            Comparator.comparing(
                alert -> Instant.parse(alert.path("time").asText()), Comparator.reverseOrder()))
        .limit(limit)
        .toList();
  }

  /** Drops a resident from memory, and leaves the disk to {@link Housekeeping#erase}. */
  void forget(String resident) {
    latestByResident.remove(resident);
    Stream.of(unsaved, underThisClock)
        .forEach(it -> it.values().removeIf(entry -> entry.alert.resident().equals(resident)));
  }
}
