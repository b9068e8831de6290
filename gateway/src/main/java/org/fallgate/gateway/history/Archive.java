package org.fallgate.gateway.history;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.storage.IncidentStore;
import org.fallgate.gateway.storage.IncidentTable;

/**
 * Reads a period's incidents in slices, each of which queues behind whatever else wants the disk,
 * so a report holds up no call for help. Incident thread.
 */
public record Archive(IncidentStore store, IncidentTable table, Clocks clocks) {
  private static final int SLICE_ROWS = 400;

  /** Forty residents with seven incidents a day for a year. */
  private static final int MAX_INCIDENTS = 100_000;

  /** An answer must leave before the web server closes the idle connection, at 60 s. */
  private static final long MAX_READING_MS = 45_000;

  private record Reading(Period period, long deadlineMs, Map<String, IncidentFacts> found) {}

  /**
   * Oldest first; empty when the database cannot be read, since a part would mislead. Fails with
   * {@link BadInputException} beyond the limits.
   */
  public CompletableFuture<Optional<List<IncidentFacts>>> incidents(Period period) {
    Reading reading = new Reading(period, clocks.steadyMs() + MAX_READING_MS, new HashMap<>());
    return table
        .count(period.resident(), period.startEpochMs(), period.endEpochMs())
        .thenCompose(
            count -> {
              if (count.orElse(0L) > MAX_INCIDENTS) {
                throw tooMuch(
                    String.format(
                        Locale.ROOT, "a report covers up to %,d incidents", MAX_INCIDENTS));
              }
              addUnsaved(reading);
              return readOn(reading, new IncidentTable.Position(period.startEpochMs(), ""));
            })
        .thenApply(whole -> whole ? Optional.of(oldestFirst(reading)) : Optional.empty());
  }

  private static BadInputException tooMuch(String why) {
    return new BadInputException(why + "; choose a shorter period, or one resident");
  }

  private void addUnsaved(Reading reading) {
    for (Incident incident : store.newerThanDisk()) {
      long timeMs = incident.time().toEpochMilli();
      if (timeMs >= reading.period.startEpochMs() && timeMs < reading.period.endEpochMs()) {
        reading.found.put(incident.id(), IncidentFacts.of(incident));
      }
    }
  }

  private CompletableFuture<Boolean> readOn(Reading reading, IncidentTable.Position after) {
    if (clocks.steadyMs() > reading.deadlineMs) {
      throw tooMuch("this hub cannot read so many incidents in time");
    }
    Period period = reading.period;
    return table
        .after(after, period.resident(), period.endEpochMs(), SLICE_ROWS, IncidentFacts::of)
        .thenCompose(
            read -> {
              List<IncidentFacts> slice = read.orElse(List.of());
              slice.forEach(facts -> reading.found.putIfAbsent(facts.id(), facts));
              if (slice.size() < SLICE_ROWS) {
                return CompletableFuture.completedFuture(read.isPresent());
              }
              IncidentFacts last = slice.get(SLICE_ROWS - 1);
              return readOn(
                  reading, new IncidentTable.Position(last.time().toEpochMilli(), last.id()));
            });
  }

  private static List<IncidentFacts> oldestFirst(Reading reading) {
    return reading.found.values().stream()
        .filter(it -> reading.period.includes(it.resident(), it.residentName()))
        .sorted(Comparator.comparing(IncidentFacts::time))
        .toList();
  }
}
