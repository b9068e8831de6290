package org.fallgate.gateway.history;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.clock.ClockStep;
import org.fallgate.gateway.clock.TimeKeeper;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.storage.AlertTable;
import org.fallgate.gateway.storage.AlertTable.Entry;

/**
 * The alerts that belong to no incident: health alerts, the hub's own, and those of a site's rules.
 * They are written in batches, apart from the commits that calls wait for. Owned by the incident
 * thread.
 */
public final class AlertLog implements TimeKeeper {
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
          AlertTypes.HELP);

  private final AlertTable table;
  private final Map<String, Entry> unsaved = new LinkedHashMap<>();
  private final Map<String, Entry> latestByResident = new HashMap<>();

  /** The newest of those whose times would be corrected if the clock were set. */
  private final Map<String, Entry> underThisClock = new LinkedHashMap<>();

  private final Supplier<Config> config;
  private boolean writing;

  public AlertLog(Supplier<Config> config, AlertTable table) {
    this.config = config;
    this.table = table;
  }

  public void add(Alert alert) {
    if (OF_INCIDENTS.contains(alert.type())) {
      return;
    }
    Entry latest = latestByResident.get(alert.resident());
    Entry entry =
        latest != null && repeats(alert, latest.alert())
            ? new Entry(latest.alert(), latest.repeats() + 1, latest.residentName())
            : new Entry(alert, 0, config.get().nameOf(alert.resident()));
    latestByResident.put(alert.resident(), entry);
    keep(entry);
  }

  private static boolean repeats(Alert next, Alert first) {
    return first.type().equals(next.type())
        && first.detail().equals(next.detail())
        && Duration.between(first.time(), next.time()).abs().compareTo(SAME_ALERT) < 0;
  }

  private void keep(Entry entry) {
    for (Map<String, Entry> entries : List.of(unsaved, underThisClock)) {
      entries.put(entry.alert().id(), entry);
      if (entries.size() > MAX_UNSAVED) {
        entries.remove(entries.keySet().iterator().next());
      }
    }
  }

  @Override
  public void correct(ClockStep step) {
    latestByResident.clear();
    for (Entry entry : List.copyOf(underThisClock.values())) {
      Alert corrected = entry.alert().at(step.corrected(entry.alert().time()));
      keep(new Entry(corrected, entry.repeats(), entry.residentName()));
    }
    flush();
  }

  @Override
  public void acceptTimes() {
    underThisClock.clear();
  }

  /** Gives the disk nothing more while it has not answered. What it refuses is kept. */
  public void flushIfIdle() {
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
    table
        .put(batch)
        .thenAccept(
            written -> {
              writing = false;
              if (written) {
                batch.forEach(entry -> unsaved.remove(entry.alert().id(), entry));
              }
            });
  }

  /** Newest first. An empty {@code resident} is everyone, and the hub itself. */
  public CompletableFuture<List<Entry>> list(
      Scope scope, String resident, long beforeEpochMs, int limit) {
    List<Entry> inMemory =
        unsaved.values().stream()
            .filter(it -> scope.includes(it.alert().resident(), it.residentName()))
            .filter(it -> resident.isEmpty() || resident.equals(it.alert().resident()))
            .filter(it -> it.alert().time().toEpochMilli() < beforeEpochMs)
            .toList();
    return table
        .list(scope, resident, beforeEpochMs, limit)
        .thenApply(
            stored -> {
              Map<String, Entry> byId = new LinkedHashMap<>();
              Stream.concat(stored.stream(), inMemory.stream())
                  .forEach(it -> byId.put(it.alert().id(), it));
              return byId.values().stream()
                  .sorted(
                      Comparator.comparing(
                          it -> it.alert().time().toEpochMilli(), Comparator.reverseOrder()))
                  .limit(limit)
                  .toList();
            });
  }

  /** Drops a resident from memory. */
  void forget(String resident) {
    latestByResident.remove(resident);
    Stream.of(unsaved, underThisClock)
        .forEach(it -> it.values().removeIf(entry -> entry.alert().resident().equals(resident)));
  }
}
