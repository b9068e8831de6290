package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apiguardian.api.API;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;

/**
 * Questions about the past. Any thread may ask. A long period is read in slices, each of which
 * queues behind whatever else wants the disk, so a report holds up no call for help.
 */
@API(status = API.Status.INTERNAL)
public final class Archive {
  private static final int SLICE_ROWS = 400;

  /** Forty residents with seven incidents a day for a year. */
  private static final int MAX_INCIDENTS = 100_000;

  /** An answer must leave before the web server closes the idle connection, at 60 s. */
  private static final long MAX_READING_MS = 45_000;

  /** The period is too long to report on. The message says what to do. */
  public static final class TooMuchException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooMuchException(String why) {
      super(why + "; choose a shorter period, or one resident", null, false, false);
    }
  }

  private record Reading(Period period, long deadlineMs, Map<String, IncidentFacts> found) {}

  /**
   * Whole local days, both included.
   *
   * @param resident empty for everyone
   * @param name which of those who have had this id; empty for all
   */
  public record Period(
      Scope scope, String resident, String name, LocalDate from, LocalDate to, ZoneId zone) {
    public long startEpochMs() {
      return from.atStartOfDay(zone).toInstant().toEpochMilli();
    }

    public long endEpochMs() {
      return to.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli();
    }

    public boolean includes(String id, String storedName) {
      return scope.includes(id, storedName)
          && (resident.isEmpty() || resident.equals(id))
          && (name.isEmpty() || name.equals(storedName));
    }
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
  public CompletableFuture<List<ObjectNode>> alerts(
      Scope scope, String resident, long beforeMs, int limit) {
    return thread.ask(() -> coordinator.alerts.list(scope, resident, beforeMs, limit));
  }

  /** The name that each resident's newest record was stored under, by id. */
  public CompletableFuture<Map<String, String>> storedResidents() {
    String sql =
        """
        SELECT resident, ifnull(resident_name, resident) FROM day
          WHERE rowid IN (SELECT max(rowid) FROM day GROUP BY resident)
        UNION ALL SELECT resident, ifnull(resident_name, resident) FROM incident
          WHERE rowid IN (SELECT max(rowid) FROM incident GROUP BY resident)
        """;
    return thread
        .ask(
            () ->
                coordinator.disk.read(
                    db -> db.query(row -> Map.entry(row.getString(1), row.getString(2)), sql)))
        .thenApply(
            rows -> {
              Map<String, String> names = new TreeMap<>();
              rows.orElse(List.of()).forEach(row -> names.put(row.getKey(), row.getValue()));
              return names;
            });
  }

  /** Empty when the database cannot be read. */
  public CompletableFuture<Optional<List<Coverage>>> coverage(Period period) {
    return thread.ask(() -> coordinator.history.coverage(period));
  }

  /**
   * Oldest first; empty when the database cannot be read, since a part would mislead. Fails with
   * {@link TooMuchException} beyond the limits.
   */
  public CompletableFuture<Optional<List<IncidentFacts>>> incidents(Period period) {
    Reading reading = new Reading(period, clocks.steadyMs() + MAX_READING_MS, new HashMap<>());
    return thread
        .ask(() -> coordinator.disk.read(database -> count(database, period)))
        .thenCompose(
            count -> {
              if (count.orElse(0L) > MAX_INCIDENTS) {
                throw new TooMuchException(
                    String.format(
                        Locale.ROOT, "a report covers up to %,d incidents", MAX_INCIDENTS));
              }
              return thread.ask(() -> read(reading));
            })
        .thenApply(
            whole -> whole ? Optional.of(oldestFirst(reading.found, period)) : Optional.empty());
  }

  private static long count(Database database, Period period) throws SQLException {
    return database.number(
        "SELECT count(*) FROM incident WHERE time_ms >= ? AND time_ms < ? AND ? IN ('', resident)",
        period.startEpochMs(),
        period.endEpochMs(),
        period.resident);
  }

  private CompletableFuture<Boolean> read(Reading reading) {
    Period period = reading.period;
    Incidents.Query query =
        new Incidents.Query(period.scope, period.resident, "", "", period.endEpochMs(), 0);
    coordinator.store.newerThanDisk().stream()
        .filter(it -> query.matches(it) && it.time().toEpochMilli() >= period.startEpochMs())
        .forEach(it -> reading.found.put(it.id(), IncidentFacts.of(it)));
    return readOn(reading, period.startEpochMs(), "");
  }

  private CompletableFuture<Boolean> readOn(Reading reading, long afterMs, String afterId) {
    if (clocks.steadyMs() > reading.deadlineMs) {
      throw new TooMuchException("this hub cannot read so many incidents in time");
    }
    Config config = coordinator.config();
    return coordinator
        .disk
        .read(database -> slice(database, config, reading.period, afterMs, afterId))
        .thenCompose(
            read -> {
              List<IncidentFacts> slice = read.orElse(List.of());
              slice.forEach(facts -> reading.found.putIfAbsent(facts.id(), facts));
              if (slice.size() < SLICE_ROWS) {
                return CompletableFuture.completedFuture(read.isPresent());
              }
              IncidentFacts last = slice.get(SLICE_ROWS - 1);
              return readOn(reading, last.time().toEpochMilli(), last.id());
            });
  }

  private static List<IncidentFacts> oldestFirst(Map<String, IncidentFacts> found, Period period) {
    return found.values().stream()
        .filter(it -> period.includes(it.resident(), it.residentName()))
        .sorted(Comparator.comparing(IncidentFacts::time))
        .toList();
  }

  /** On the storage thread. A damaged row gives what its columns hold. */
  private List<IncidentFacts> slice(
      Database database, Config config, Period period, long afterMs, String afterId)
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
