package org.fallgate.gateway.watch;

import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.history.DailyCounts;
import org.fallgate.gateway.storage.IncidentStore;
import org.fallgate.rules.event.Day;

/**
 * Keeps each resident's walking by day, and tells their rules of it. Owned by the incident thread.
 */
public final class DayKeeper {
  private static final String STATE = "day_told";

  private final Supplier<Config> config;
  private final IncidentStore store;
  private final Wearers wearers;
  private final DailyCounts days;
  private final Clocks clocks;
  private final Map<String, String> toldOn = new HashMap<>();
  private Map<String, Long> stepsToday = Map.of();
  private boolean recovered;
  private boolean reading;

  DayKeeper(
      Supplier<Config> config,
      IncidentStore store,
      Wearers wearers,
      DailyCounts days,
      Clocks clocks) {
    this.config = config;
    this.store = store;
    this.wearers = wearers;
    this.days = days;
    this.clocks = clocks;
  }

  void recover() {
    store.states(STATE, String.class).forEach(toldOn::putIfAbsent);
    recovered = true;
  }

  /** Call it each second. */
  void count(String resident, ResidentSensors sensors) {
    Mobility moved =
        wearers
            .takeWalks(resident)
            .plus(
                sensors
                    .lead()
                    .filter(WearerStatus::watching)
                    .map(it -> Mobility.watched(1, it.states()))
                    .orElse(Mobility.NONE));
    if (!moved.equals(Mobility.NONE)) {
      days.add(resident, moved);
    }
  }

  /** Call it twice a minute or so. A disk that hangs is asked no more meanwhile. */
  void review() {
    if (recovered && !reading) {
      reading = true;
      LocalDateTime now = LocalDateTime.ofInstant(clocks.now(), config.get().hub().zone());
      String today = now.toLocalDate().toString();
      Stream<CompletableFuture<?>> told =
          config.get().residents().stream()
              .map(Config.Resident::id)
              .filter(
                  id ->
                      !now.toLocalTime().isBefore(DayRecord.TOLD_AT)
                          && !today.equals(toldOn.get(id)))
              .map(
                  id ->
                      days.yesterday(id)
                          .thenAccept(found -> found.ifPresent(day -> tell(id, day, today))));
      CompletableFuture<?> steps =
          days.stepsToday().thenAccept(found -> stepsToday = found.orElse(stepsToday));
      CompletableFuture.allOf(
              Stream.concat(told, Stream.of(steps)).toArray(CompletableFuture<?>[]::new))
          .whenComplete((done, failure) -> reading = false);
    }
  }

  private void tell(String resident, Day day, String today) {
    toldOn.put(resident, today);
    // Someone of whom nothing is known needs no row.
    if (day.recent().allHours() + day.baseline().allHours() > 0) {
      wearers.day(resident, day);
      store.putState(resident, STATE, today);
    }
  }

  /** By resident, as of the last review. */
  public Map<String, Long> stepsToday() {
    return stepsToday;
  }
}
