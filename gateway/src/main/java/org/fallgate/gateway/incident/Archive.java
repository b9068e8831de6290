package org.fallgate.gateway.incident;

import org.fallgate.gateway.config.Config;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apiguardian.api.API;

/**
 * Questions about the past. Any thread may ask. A long period is read in slices, each of which
 * queues behind whatever else wants the disk, so a report holds up no call for help.
 */
@API(status = API.Status.INTERNAL)
public final class Archive {
  private static final int SLICE_ROWS = 200;

  /**
   * Whole local days, both included.
   *
   * @param resident empty for everyone
 * @param name which of those who have had this id; empty for all
   */
  public record Period(String resident, String name, LocalDate from, LocalDate to, ZoneId zone) {
    public long startEpochMs() {
      return from.atStartOfDay(zone).toInstant().toEpochMilli();
    }

    public long endEpochMs() {
      return to.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli();
    }

    public boolean includes(String id, String storedName) { return (resident.isEmpty() || resident.equals(id)) && (name.isEmpty() || name.equals(storedName)); }
  }

  /** For how long a resident's sensor was worn and reporting on one day. */
  public record Coverage(String resident, String name, LocalDate date, double hours) {}

  private final IncidentThread thread;
  private final IncidentCoordinator coordinator;
  private final Clocks clocks;

  Archive(IncidentThread thread, IncidentCoordinator coordinator, Clocks clocks) {
    this.thread = thread;
    this.coordinator = coordinator;
    this.clocks = clocks;
  }

  /** The alerts that belong to no incident, newest first. An empty resident is everyone. */
  public CompletableFuture<List<ObjectNode>> alerts(String resident, long beforeMs, int limit) {
    return thread.ask(() -> coordinator.alerts.list(resident, beforeMs, limit));
  }

  /** Empty when the database cannot be read. */
  public CompletableFuture<Optional<List<Coverage>>> coverage(Period period) {
    return thread.ask(() -> coordinator.history.coverage(period));
  }

  /** Oldest first; empty when the database cannot be read, since a part would mislead. */
  public CompletableFuture<Optional<List<IncidentFacts>>> incidents(Period period) {
    return thread.ask(
        () -> {
          Map<String, IncidentFacts> found = new HashMap<>();
          Incidents.Query query =
              new Incidents.Query(period.resident, "", "", period.endEpochMs(), 0);
          coordinator.store.newerThanDisk().stream()
              .filter(it -> query.matches(it) && it.time().toEpochMilli() >= period.startEpochMs())
              .forEach(it -> found.put(it.id(), IncidentFacts.of(it)));
          return readOn(period, period.startEpochMs(), "", found);
        });
  }

  private CompletableFuture<Optional<List<IncidentFacts>>> readOn(
      Period period, long afterMs, String afterId, Map<String, IncidentFacts> found) {
    Config config = coordinator.config(); return coordinator.disk.read(database -> slice(database, config, period, afterMs, afterId))
        .thenCompose(
            read -> {
              List<IncidentFacts> slice = read.orElse(List.of());
              slice.forEach(facts -> found.putIfAbsent(facts.id(), facts));
              if (slice.size() < SLICE_ROWS) {
                return CompletableFuture.completedFuture(read.map(last -> oldestFirst(found, period)));
              }
              IncidentFacts last = slice.get(SLICE_ROWS - 1);
              return readOn(period, last.time().toEpochMilli(), last.id(), found);
            });
  }

  private static List<IncidentFacts> oldestFirst(Map<String, IncidentFacts> found, Period period) { return found.values().stream().filter(it -> period.includes(it.resident(), it.residentName())).sorted(Comparator.comparing(IncidentFacts::time)).toList();
  }

  /** On the storage thread. A damaged row gives what its columns hold. */
  private List<IncidentFacts> slice(Database database, Config config, Period period, long afterMs, String afterId)
      throws SQLException {
    String clauses =
        """
        WHERE time_ms >= ?1 AND (time_ms > ?1 OR id > ?2) AND time_ms < ?3 AND ?4 IN ('', resident)
        ORDER BY time_ms, id LIMIT ?5
        """;
    return IncidentRow.select(
            database, clauses, afterMs, afterId, period.endEpochMs(), period.resident, SLICE_ROWS)
        .stream()
        .map(row -> IncidentFacts.of(row.read(config, clocks, lost -> {})))
        .toList();
  }
}
