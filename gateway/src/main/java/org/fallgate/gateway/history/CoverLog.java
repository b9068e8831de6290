package org.fallgate.gateway.history;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.clock.ClockStep;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.TimeKeeper;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.storage.CoverTable;

/**
 * Records each resident's {@link Cover}. A minute counts as what most of it was, so that a flapping
 * signal cannot fill the disk. Owned by the incident thread.
 */
public final class CoverLog implements TimeKeeper {
  private static final long MINUTE_MS = 60_000;
  private static final int MAX_UNSAVED = 10_000;

  /** Its times are on the steady clock. */
  private record Stretch(
      String id, String resident, String name, Cover cover, long startMs, long endMs) {}

  private static final class Minute {
    final Map<Cover, Integer> looks = new EnumMap<>(Cover.class);
    final long startMs;

    Minute(long startMs) {
      this.startMs = startMs;
    }
  }

  private final Supplier<Config> config;
  private final CoverTable table;
  private final Clocks clocks;
  private final Map<String, Minute> minutes = new HashMap<>();
  private final Map<String, Stretch> latest = new HashMap<>();
  private final Map<String, Stretch> unsaved = new LinkedHashMap<>();
  private long clock = ThreadLocalRandom.current().nextLong();

  /** What makes a time on the steady clock one on the wall clock, as last believed. */
  private long offsetMs;

  CoverLog(Supplier<Config> config, CoverTable table, Clocks clocks) {
    this.config = config;
    this.table = table;
    this.clocks = clocks;
    offsetMs = clocks.epochMsAt(0);
  }

  /** Call it each second. */
  public void note(String resident, Cover cover) {
    long now = clocks.steadyMs();
    Minute minute = minutes.computeIfAbsent(resident, absent -> new Minute(now));
    minute.looks.merge(cover, 1, Integer::sum);
    if (now - minute.startMs >= MINUTE_MS) {
      end(resident);
    }
  }

  private void end(String resident) {
    Minute minute = minutes.get(resident);
    if (minute == null || minute.looks.isEmpty()) {
      return;
    }
    Cover most = Collections.max(minute.looks.entrySet(), Map.Entry.comparingByValue()).getKey();
    String name = config.get().nameOf(resident);
    long now = clocks.steadyMs();
    Stretch last = latest.get(resident);
    Stretch next =
        last != null && last.cover == most && last.name.equals(name) && last.endMs == minute.startMs
            ? new Stretch(last.id, resident, name, most, last.startMs, now)
            : new Stretch(UUID.randomUUID().toString(), resident, name, most, minute.startMs, now);
    latest.put(resident, next);
    unsaved.put(next.id, next);
    minutes.put(resident, new Minute(now));
    if (unsaved.size() > MAX_UNSAVED) {
      unsaved.remove(unsaved.keySet().iterator().next());
    }
  }

  /** Stops the records of those who have left the config. */
  public void keepOnly(Predicate<String> inConfig) {
    minutes.keySet().removeIf(inConfig.negate());
  }

  private CoverTable.Span span(Stretch it) {
    return new CoverTable.Span(
        it.id,
        clock,
        it.resident,
        it.name,
        Json.word(it.cover),
        it.startMs + offsetMs,
        it.endMs + offsetMs);
  }

  public void flush() {
    List.copyOf(minutes.keySet()).forEach(this::end);
    List<Stretch> batch = List.copyOf(unsaved.values());
    if (!batch.isEmpty()) {
      table
          .put(batch.stream().map(this::span).toList())
          .thenAccept(
              written -> {
                if (written) {
                  batch.forEach(it -> unsaved.remove(it.id, it));
                }
              });
    }
  }

  @Override
  public void correct(ClockStep step) {
    table.move(clock, step.by());
    offsetMs = clocks.epochMsAt(0);
  }

  @Override
  public void acceptTimes() {
    flush();
    unsaved.clear();
    latest.clear();
    clock++;
    offsetMs = clocks.epochMsAt(0);
  }

  /** Up to this moment. Empty when the database cannot be read. */
  public CompletableFuture<Optional<List<CoverTable.Span>>> spans(Period period) {
    List.copyOf(minutes.keySet()).stream().filter(id -> !latest.containsKey(id)).forEach(this::end);
    List<CoverTable.Span> newer = unsaved.values().stream().map(this::span).toList();
    return table
        .between(period.resident(), period.startEpochMs(), period.endEpochMs())
        .thenApply(
            read ->
                read.map(
                    stored -> {
                      Map<String, CoverTable.Span> byId = new HashMap<>();
                      Stream.concat(stored.stream(), newer.stream())
                          .forEach(it -> byId.put(it.id(), it));
                      return byId.values().stream()
                          .filter(it -> period.includes(it.resident(), it.name()))
                          .toList();
                    }));
  }

  void forget(String resident) {
    minutes.remove(resident);
    latest.remove(resident);
    unsaved.values().removeIf(it -> it.resident.equals(resident));
  }
}
