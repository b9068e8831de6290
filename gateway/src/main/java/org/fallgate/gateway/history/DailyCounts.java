package org.fallgate.gateway.history;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.clock.ClockStep;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.TimeKeeper;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.storage.DayTable;
import org.fallgate.gateway.storage.IncidentTable;

/** Counts per resident and local day, and the rise of near-falls. Owned by the incident thread. */
public final class DailyCounts implements TimeKeeper {
  private static final int RECENT_DAYS = 7;
  private static final int BASELINE_DAYS = 28;
  private static final int RISE_MIN_COUNT = 3;
  private static final double RISE_FACTOR = 2;
  private static final double BASELINE_MIN_HOURS = 48;

  private record Key(String resident, String name, LocalDate date) {}

  /** {@code last} is when the latest of these seconds was counted. */
  private record Counted(double seconds, Instant last) {}

  /** As the API shows one day. */
  public record Counts(
      String date, long falls, long nearFalls, long falseAlarms, double hoursCovered) {}

  private record Stored(List<DayTable.Day> days, List<IncidentTable.Tally> incidents) {}

  private final Supplier<Config> config;
  private final DayTable table;
  private final IncidentTable incidents;
  private final Set<String> lookingForRise = new HashSet<>();
  private final Clocks clocks;
  private final ZoneId zone;

  /** Coverage is written now and then, to spare the SD card. */
  private final Map<Key, Double> unwrittenSeconds = new HashMap<>();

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

  public void covered(String resident, double seconds) {
    count(resident, config.get().nameOf(resident), new Counted(seconds, clocks.now()));
  }

  private void count(String resident, String name, Counted more) {
    Key key = new Key(resident, name, LocalDate.ofInstant(more.last, zone));
    unwrittenSeconds.merge(key, more.seconds, Double::sum);
    underThisClock.merge(key, more, (old, now) -> new Counted(old.seconds + now.seconds, now.last));
  }

  @Override
  public void correct(ClockStep step) {
    Map<Key, Counted> wrong = Map.copyOf(underThisClock);
    underThisClock.clear();
    wrong.forEach(
        (key, counted) -> {
          unwrittenSeconds.merge(key, -counted.seconds, Double::sum);
          count(key.resident, key.name, new Counted(counted.seconds, step.corrected(counted.last)));
        });
    flush();
  }

  @Override
  public void acceptTimes() {
    underThisClock.clear();
  }

  void forget(String resident) {
    unwrittenSeconds.keySet().removeIf(key -> key.resident.equals(resident));
    underThisClock.keySet().removeIf(key -> key.resident.equals(resident));
  }

  public void flush() {
    if (unwrittenSeconds.isEmpty()) {
      return;
    }
    Map<Key, Double> seconds = Map.copyOf(unwrittenSeconds);
    List<DayTable.Day> days = unwritten().toList();
    unwrittenSeconds.clear();
    table
        .add(days)
        .thenAccept(
            written -> {
              if (!written) {
                seconds.forEach((key, more) -> unwrittenSeconds.merge(key, more, Double::sum));
              }
            });
  }

  private Stream<DayTable.Day> unwritten() {
    return unwrittenSeconds.entrySet().stream()
        .map(
            it ->
                new DayTable.Day(
                    it.getKey().resident,
                    it.getKey().name,
                    it.getKey().date,
                    it.getValue(),
                    false));
  }

  /** A day may come in two parts. Empty when the database cannot be read. */
  public CompletableFuture<Optional<List<DayTable.Day>>> coverage(Period period) {
    List<DayTable.Day> unwritten =
        unwritten()
            .filter(it -> !it.date().isBefore(period.from()) && !it.date().isAfter(period.to()))
            .toList();
    return table
        .between(period.resident(), period.from(), period.to())
        .thenApply(
            read ->
                read.map(
                    stored ->
                        Stream.concat(stored.stream(), unwritten.stream())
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
    return period
        .from()
        .datesUntil(period.to().plusDays(1))
        .map(
            date ->
                counts(
                    date, tallies.getOrDefault(date, List.of()), seconds.getOrDefault(date, 0.0)))
        .toList();
  }

  private static Counts counts(LocalDate date, List<IncidentTable.Tally> tallies, double seconds) {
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
        Math.round(seconds / 3.6) / 1000.0);
  }

  /**
   * A sentence, at most once a week, when near-falls have become much more frequent. Rates are per
   * hour covered, so that wearing the sensor more is not taken for a rise.
   */
  public CompletableFuture<Optional<String>> rise(String resident) {
    if (!lookingForRise.add(resident)) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    Period period = lastDays(resident, BASELINE_DAYS + RECENT_DAYS);
    return read(period)
        .thenApply(
            found -> {
              lookingForRise.remove(resident);
              return found.flatMap(stored -> rise(period, stored));
            });
  }

  private Optional<String> rise(Period period, Stored stored) {
    List<Counts> days = counts(period, stored);
    List<Counts> before = days.subList(0, BASELINE_DAYS);
    List<Counts> recent = days.subList(BASELINE_DAYS, days.size());
    LocalDate lastOfBaseline = period.to().minusDays(RECENT_DAYS);
    boolean told =
        stored.days.stream().anyMatch(it -> it.riseTold() && it.date().isAfter(lastOfBaseline));
    double hoursBefore = sum(before, Counts::hoursCovered);
    double nearFalls = sum(recent, Counts::nearFalls);
    double expected =
        sum(before, Counts::nearFalls) / hoursBefore * sum(recent, Counts::hoursCovered);
    if (told
        || nearFalls < RISE_MIN_COUNT
        || hoursBefore < BASELINE_MIN_HOURS
        || nearFalls <= RISE_FACTOR * expected) {
      return Optional.empty();
    }
    table.add(List.of(new DayTable.Day(period.resident(), period.name(), period.to(), 0, true)));
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%.0f near-falls in the last week, where the four weeks before would suggest %.1f.",
            nearFalls,
            expected));
  }

  private static double sum(List<Counts> days, ToDoubleFunction<Counts> figure) {
    return days.stream().mapToDouble(figure).sum();
  }
}
