package org.fallgate.gateway.incident;

import java.time.Instant;
import java.util.Objects;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.AlertTypes;

/** Counts per resident and local day, and the rise of near-falls. Owned by the incident thread. */
final class DailyCounts implements ClockWatch.Keeper {
  private static final int RECENT_DAYS = 7;
  private static final int BASELINE_DAYS = 28;
  private static final int RISE_MIN_COUNT = 3;
  private static final double RISE_FACTOR = 2;
  private static final double BASELINE_MIN_HOURS = 48;

  private record Key(String resident, String name, LocalDate date) {}

/** {@code last} is when the latest of these seconds was counted. */
private record Counted(double seconds, Instant last) {}

  private static final class Day {
    int falls;
    int nearFalls;
    int falseAlarms;
    double hours;
    boolean riseTold;
  }

  private final Supplier<Config> config; private final AsyncStorage disk;
  private final Set<String> lookingForRise = new HashSet<>();
  private final Clocks clocks;
  private final ZoneId zone;

  /** Coverage is written now and then, to spare the SD card. */
  private final Map<Key, Double> unwrittenSeconds = new HashMap<>();

  /** What would move to another day if the clock were set. */
private final Map<Key, Counted> underThisClock = new HashMap<>();

DailyCounts(Supplier<Config> config, AsyncStorage disk, Clocks clocks) { this.config = config;
    this.disk = disk;
    this.clocks = clocks;
    zone = config.get().hub().zone();
  }

  private LocalDate today() {
    return LocalDate.ofInstant(clocks.now(), zone);
  }

  void covered(String resident, double seconds) {
    count(resident, config.get().nameOf(resident), new Counted(seconds, clocks.now())); }

private void count(String resident, String name, Counted more) {
Key key = new Key(resident, name, LocalDate.ofInstant(more.last, zone));
unwrittenSeconds.merge(key, more.seconds, Double::sum);
underThisClock.merge(key, more, (old, now) -> new Counted(old.seconds + now.seconds, now.last));
}

@Override
public void correct(ClockStep step) {
Map<Key, Counted> wrong = Map.copyOf(underThisClock);
underThisClock.clear();
wrong.forEach((key, counted) -> {
unwrittenSeconds.merge(key, -counted.seconds, Double::sum);
count(key.resident, key.name, new Counted(counted.seconds, step.corrected(counted.last)));
});
flush();
}

@Override
public void acceptTimes() { underThisClock.clear(); }

  void forget(String resident) {
    unwrittenSeconds.keySet().removeIf(key -> key.resident.equals(resident)); underThisClock.keySet().removeIf(key -> key.resident.equals(resident));
  }

  void flush() {
    if (unwrittenSeconds.isEmpty()) {
      return;
    }
    Map<Key, Double> seconds = Map.copyOf(unwrittenSeconds);
    unwrittenSeconds.clear();
    disk.submit(storage -> storage.write(database -> writeCoverage(seconds, database)))
        .thenAccept(
            written -> {
              if (written.isEmpty()) {
                seconds.forEach((key, more) -> unwrittenSeconds.merge(key, more, Double::sum));
              }
            });
  }

  private static boolean writeCoverage(Map<Key, Double> seconds, Database database)
      throws SQLException {
    for (Map.Entry<Key, Double> entry : seconds.entrySet()) {
      database.update(
          """
          INSERT INTO day (resident, date, covered_seconds, resident_name) VALUES (?1, ?2, max(0, ?3), ?4)
          ON CONFLICT DO UPDATE SET covered_seconds = max(0, covered_seconds + ?3), resident_name = ?4
          """,
          entry.getKey().resident,
          entry.getKey().date.toString(),
          entry.getValue(), entry.getKey().name); } return true;
  }

  /** A day may come in two parts. Empty when the database cannot be read. */
  CompletableFuture<Optional<List<Archive.Coverage>>> coverage(Archive.Period period) {
    List<Archive.Coverage> unwritten =
        unwrittenSeconds.entrySet().stream()
            .map(
                it ->
                    new Archive.Coverage(
                        it.getKey().resident, it.getKey().name, it.getKey().date, it.getValue() / 3600)) .filter(it -> period.includes(it.resident(), it.name()))
            .filter(it -> !it.date().isBefore(period.from()) && !it.date().isAfter(period.to()))
            .toList();
    String sql =
        """
        SELECT resident, date, covered_seconds / 3600, resident_name FROM day
        WHERE ?1 IN ('', resident) AND date BETWEEN ?2 AND ?3
        """;
    Config now = config.get(); Database.Row<Archive.Coverage> day = row -> new Archive.Coverage( row.getString(1), Objects.requireNonNullElse(row.getString(4), now.nameOf(row.getString(1))), LocalDate.parse(row.getString(2)), row.getDouble(3));
    return disk.read(
        database -> {
          List<Archive.Coverage> days =
              database.query(
                  day, sql, period.resident(), period.from().toString(), period.to().toString());
          days.removeIf(it -> !period.includes(it.resident(), it.name())); days.addAll(unwritten);
          return days;
        });
  }

  /** Every day up to today, oldest first; empty when the database cannot be read. */
  CompletableFuture<Optional<ArrayNode>> json(String resident, int count) {
    return days(resident, count).thenApply(found -> found.map(DailyCounts::json));
  }

  private static ArrayNode json(Map<LocalDate, Day> days) {
    ArrayNode json = Json.array();
    days.forEach(
        (date, day) ->
            json.addObject()
                .put("date", date.toString())
                .put("falls", day.falls)
                .put("near_falls", day.nearFalls)
                .put("false_alarms", day.falseAlarms)
                .put("hours_covered", Math.round(day.hours * 1000) / 1000.0));
    return json;
  }

  private CompletableFuture<Optional<TreeMap<LocalDate, Day>>> days(String resident, int count) {
    LocalDate today = today(); String name = config.get().nameOf(resident);
    Map<Key, Double> unwritten = Map.copyOf(unwrittenSeconds);
    return disk.read(
        database -> {
          TreeMap<LocalDate, Day> days = new TreeMap<>();
          for (int back = 0; back < count; back++) {
            Day day = new Day();
            day.hours =
                unwritten.getOrDefault(new Key(resident, name, today.minusDays(back)), 0.0) / 3600;
            days.put(today.minusDays(back), day);
          }
          return fill(days, resident, name, database);
        });
  }

  private TreeMap<LocalDate, Day> fill(
      TreeMap<LocalDate, Day> days, String resident, String name, Database database) throws SQLException {
    Day outside = new Day();
    database.query(
        row -> {
          Day day = days.getOrDefault(LocalDate.parse(row.getString(1)), outside);
          day.hours += row.getDouble(2) / 3600;
          day.riseTold = row.getBoolean(3);
          return day;
        },
        """
        SELECT date, covered_seconds, rise_told FROM day
        WHERE resident = ?1 AND coalesce(resident_name, ?2) = ?2 AND date >= ?3
        """, resident, name,
        days.firstKey().toString());
    database.query(
        row -> {
          LocalDate date =
              LocalDate.ofInstant(java.time.Instant.ofEpochMilli(row.getLong(1)), zone);
          Day day = days.getOrDefault(date, outside);
          if (row.getBoolean(3)) {
            day.falseAlarms++;
          } else if (row.getString(2).equals(AlertTypes.FALL)) {
            day.falls++;
          } else {
            day.nearFalls++;
          }
          return day;
        },
        """
        SELECT time_ms, type, marked_false FROM incident
        WHERE resident = ?1 AND coalesce(resident_name, ?2) = ?2 AND time_ms >= ?3
          AND type <> 'help' AND NOT marked_test
        """, resident, name,
        days.firstKey().atStartOfDay(zone).toInstant().toEpochMilli());
    return days;
  }

  /**
   * A sentence, at most once a week, when near-falls have become much more frequent. Rates are per
   * hour covered, so that wearing the sensor more is not taken for a rise.
   */
  CompletableFuture<Optional<String>> rise(String resident) {
    if (!lookingForRise.add(resident)) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return days(resident, BASELINE_DAYS + RECENT_DAYS)
        .thenApply(
            found -> {
              lookingForRise.remove(resident);
              return found.flatMap(days -> rise(resident, List.copyOf(days.values())));
            });
  }

  private Optional<String> rise(String resident, List<Day> days) {
    Day before = total(days.subList(0, BASELINE_DAYS));
    Day recent = total(days.subList(BASELINE_DAYS, days.size()));
    if (recent.riseTold || recent.nearFalls < RISE_MIN_COUNT || before.hours < BASELINE_MIN_HOURS) {
      return Optional.empty();
    }
    double expected = before.nearFalls / before.hours * recent.hours;
    if (recent.nearFalls <= RISE_FACTOR * expected) {
      return Optional.empty();
    }
    String sql =
        """
        INSERT INTO day (resident, date, rise_told, resident_name) VALUES (?, ?, 1, ?)
        ON CONFLICT DO UPDATE SET rise_told = 1
        """;
    String date = today().toString(); String name = config.get().nameOf(resident);
    disk.run(storage -> storage.write(database -> database.update(sql, resident, date, name)));
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%d near-falls in the last week, where the four weeks before would suggest %.1f.",
            recent.nearFalls,
            expected));
  }

  private static Day total(List<Day> days) {
    Day total = new Day();
    for (Day day : days) {
      total.nearFalls += day.nearFalls;
      total.hours += day.hours;
      total.riseTold |= day.riseTold;
    }
    return total;
  }
}
