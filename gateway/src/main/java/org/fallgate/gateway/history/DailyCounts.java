package org.fallgate.gateway.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.clock.ClockStep;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.TimeKeeper;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.storage.DayTable;
import org.fallgate.gateway.storage.IncidentTable;
import org.fallgate.rules.event.Day;
import org.jspecify.annotations.Nullable;

/** Counts per resident and local day. Owned by the incident thread. */
public final class DailyCounts implements TimeKeeper {

  private record Key(String resident, String name, LocalDate date) {}

  /** {@code last} is when the latest of it was counted. */
  private record Counted(Mobility moved, Instant last) {}

  /** As the API shows one day. */
  public record Counts(
      String date,
      long falls,
      long nearFalls,
      long falseAlarms,
      double hoursCovered,
      @JsonUnwrapped Mobility.@Nullable Shown mobility) {}

  private record Stored(List<DayTable.Day> days, List<IncidentTable.Tally> incidents) {}

  private final Supplier<Config> config;
  private final DayTable table;
  private final IncidentTable incidents;

  private final Clocks clocks;
  private final ZoneId zone;

  /** Coverage is written now and then, to spare the SD card. */
  private final Map<Key, Mobility> unwritten = new HashMap<>();

  /** What would move to another day if the clock were set. */
  private final Map<Key, Counted> underThisClock = new HashMap<>();

  public DailyCounts(
      Supplier<Config> config, DayTable table, IncidentTable incidents, Clocks clocks) {
    this.config = config;
    this.table = table;
    this.incidents = incidents;
    this.clocks = clocks;
    zone = config.get().hub().zone();
  }

  private LocalDate today() {
    return LocalDate.ofInstant(clocks.now(), zone);
  }

  public void add(String resident, Mobility moved) {
    count(resident, config.get().nameOf(resident), new Counted(moved, clocks.now()));
  }

  private void count(String resident, String name, Counted more) {
    Key key = new Key(resident, name, LocalDate.ofInstant(more.last, zone));
    unwritten.merge(key, more.moved, Mobility::plus);
    underThisClock.merge(key, more, (old, now) -> new Counted(old.moved.plus(now.moved), now.last));
  }

  @Override
  public void correct(ClockStep step) {
    Map<Key, Counted> wrong = Map.copyOf(underThisClock);
    underThisClock.clear();
    wrong.forEach(
        (key, counted) -> {
          unwritten.merge(key, counted.moved.negated(), Mobility::plus);
          count(key.resident, key.name, new Counted(counted.moved, step.corrected(counted.last)));
        });
    flush();
  }

  @Override
  public void acceptTimes() {
    underThisClock.clear();
  }

  void forget(String resident) {
    unwritten.keySet().removeIf(key -> key.resident.equals(resident));
    underThisClock.keySet().removeIf(key -> key.resident.equals(resident));
  }

  public void flush() {
    if (unwritten.isEmpty()) {
      return;
    }
    Map<Key, Mobility> batch = Map.copyOf(unwritten);
    List<DayTable.Day> days = unwrittenDays().toList();
    unwritten.clear();
    table
        .add(days)
        .thenAccept(
            written -> {
              if (!written) {
                batch.forEach((key, more) -> unwritten.merge(key, more, Mobility::plus));
              }
            });
  }

  private Stream<DayTable.Day> unwrittenDays() {
    return unwritten.entrySet().stream()
        .map(
            it ->
                new DayTable.Day(
                    it.getKey().resident,
                    it.getKey().name,
                    it.getKey().date,
                    it.getValue().watchedS(),
                    it.getValue()));
  }

  /** A day may come in two parts. Empty when the database cannot be read. */
  public CompletableFuture<Optional<List<DayTable.Day>>> coverage(Period period) {
    List<DayTable.Day> newer =
        unwrittenDays()
            .filter(it -> !it.date().isBefore(period.from()) && !it.date().isAfter(period.to()))
            .toList();
    return table
        .between(period.resident(), period.from(), period.to())
        .thenApply(
            read ->
                read.map(
                    stored ->
                        Stream.concat(stored.stream(), newer.stream())
                            .filter(it -> period.includes(it.resident(), it.name()))
                            .toList()));
  }

  private Period lastDays(String resident, int count) {
    String name = config.get().nameOf(resident);
    return new Period(Scope.EVERYONE, resident, name, today().minusDays(count - 1L), today(), zone);
  }

  private CompletableFuture<Optional<Stored>> read(Period period) {
    return coverage(period)
        .thenCombine(
            incidents.tallies(period.resident(), period.startEpochMs()),
            (days, tallies) -> days.flatMap(found -> tallies.map(all -> new Stored(found, all))));
  }

  /** Every day up to today, oldest first; empty when the database cannot be read. */
  public CompletableFuture<Optional<List<Counts>>> counts(String resident, int days) {
    Period period = lastDays(resident, days);
    return read(period).thenApply(found -> found.map(stored -> counts(period, stored)));
  }

  private List<Counts> counts(Period period, Stored stored) {
    Map<LocalDate, Double> seconds =
        stored.days.stream()
            .collect(Collectors.toMap(DayTable.Day::date, DayTable.Day::seconds, Double::sum));
    Map<LocalDate, List<IncidentTable.Tally>> tallies =
        stored.incidents.stream()
            .collect(Collectors.groupingBy(it -> LocalDate.ofInstant(it.time(), zone)));
    Map<LocalDate, Mobility> moved = mobility(stored.days);
    return period
        .from()
        .datesUntil(period.to().plusDays(1))
        .map(
            date ->
                counts(
                    date,
                    tallies.getOrDefault(date, List.of()),
                    seconds.getOrDefault(date, 0.0),
                    moved.get(date)))
        .toList();
  }

  private static Counts counts(
      LocalDate date, List<IncidentTable.Tally> tallies, double seconds, @Nullable Mobility moved) {
    long falseAlarms = tallies.stream().filter(IncidentTable.Tally::markedFalse).count();
    long falls =
        tallies.stream()
            .filter(it -> !it.markedFalse() && it.type().equals(AlertTypes.FALL))
            .count();
    return new Counts(
        date.toString(),
        falls,
        tallies.size() - falls - falseAlarms,
        falseAlarms,
        Math.round(seconds / 3.6) / 1000.0,
        shown(moved));
  }

  /** What rules are to hear of yesterday; empty when the database cannot be read. */
  public CompletableFuture<Optional<Day>> yesterday(String resident) {
    Period period = lastDays(resident, 1 + DayRecord.RECENT_DAYS + DayRecord.BASELINE_DAYS);
    return read(period)
        .thenApply(
            found ->
                found.map(
                    stored -> DayRecord.event(period.to().minusDays(1), records(period, stored))));
  }

  private List<DayRecord> records(Period period, Stored stored) {
    Map<LocalDate, Mobility> moved = mobility(stored.days);
    return counts(period, stored).stream()
        .map(
            it ->
                new DayRecord(
                    LocalDate.parse(it.date),
                    it.hoursCovered,
                    it.nearFalls,
                    moved.getOrDefault(LocalDate.parse(it.date), Mobility.NONE)))
        .toList();
  }

  static Map<LocalDate, Mobility> mobility(List<DayTable.Day> days) {
    return days.stream()
        .collect(Collectors.toMap(DayTable.Day::date, DayTable.Day::mobility, Mobility::plus));
  }

  /** Null for a day that was hardly watched, which must not look inactive. */
  static Mobility.@Nullable Shown shown(@Nullable Mobility day) {
    return day != null && DayRecord.counts(day) ? day.shown() : null;
  }

  /** Each resident's steps so far today; empty when the database cannot be read. */
  public CompletableFuture<Optional<Map<String, Long>>> stepsToday() {
    Config now = config.get();
    return coverage(new Period(Scope.EVERYONE, "", "", today(), today(), zone))
        .thenApply(
            read ->
                read.map(
                    days ->
                        days.stream()
                            .filter(it -> it.name().equals(now.nameOf(it.resident())))
                            .collect(
                                Collectors.toUnmodifiableMap(
                                    DayTable.Day::resident,
                                    it -> Math.round(it.mobility().steps()),
                                    Long::sum))));
  }
}
