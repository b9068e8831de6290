package org.fallgate.gateway.care;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.ClockStep;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.TimeKeeper;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.notification.Outbox;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices when the wall clock is set, and corrects the times that it gave to incidents and unsent
 * messages. A Pi has no clock of its own, and starts in 1970 or at the last time that it knew.
 * Owned by the incident thread.
 */
final class ClockWatch {
  private static final int MAX_INCIDENTS = 10_000;
  private static final Logger LOG = LoggerFactory.getLogger(ClockWatch.class);

  private final IncidentUpdater updater;
  private final Clocks clocks;
  private final Outbox outbox;
  private final Downtime downtime;
  private final List<TimeKeeper> keepers;

  /** For each incident that has changed under this clock, the length of its timeline before. */
  private final Map<String, Integer> changed = new LinkedHashMap<>();

  private long sinceMs;
  private long offsetMs;
  private Instant lastRightTime = Instant.MIN;
  private CompletableFuture<?> correcting = CompletableFuture.allOf();

  ClockWatch(IncidentUpdater updater, Outbox outbox, Downtime downtime, List<TimeKeeper> keepers) {
    this.updater = updater;
    this.outbox = outbox;
    this.downtime = downtime;
    this.keepers = keepers;
    clocks = updater.clocks();
    sinceMs = clocks.steadyMs();
    offsetMs = clocks.epochMsAt(0);
  }

  /** The newest {@code events} of the incident's timeline have just been added. */
  void changed(Incident incident, int events) {
    changed.putIfAbsent(incident.id(), incident.timeline().size() - events);
    if (changed.size() > MAX_INCIDENTS) {
      changed.remove(changed.keySet().iterator().next());
    }
  }

  /** Until this is false, what is stored may look far older than it is. */
  boolean correcting() {
    return !correcting.isDone();
  }

  /**
   * A step back to before a time that the hub has already seen is the clock going wrong, and
   * nothing follows it there.
   */
  void look() {
    Instant from = Instant.ofEpochMilli(sinceMs + offsetMs);
    Instant to = Instant.ofEpochMilli(clocks.steadyMs() + offsetMs);
    Duration by = Duration.ofMillis(clocks.epochMsAt(0) - offsetMs);
    offsetMs += by.toMillis();
    if (by.abs().compareTo(ClockStep.SMALLEST) < 0) {
      return;
    }
    Instant earliest = Collections.max(List.of(lastRightTime, downtime.lastAlive()));
    if (by.isNegative() && from.plus(by).plus(ClockStep.SMALLEST).isBefore(earliest)) {
      LOG.warn("The clock has gone back by {}; stored times stay as they are", by.abs());
      sinceMs = clocks.steadyMs();
      lastRightTime = to;
      changed.clear();
      keepers.forEach(TimeKeeper::acceptTimes);
    } else {
      LOG.info("The clock was set by {}; correcting the times that it gave", by);
      correct(new ClockStep(from, to, by));
    }
  }

  private void correct(ClockStep step) {
    keepers.forEach(keeper -> keeper.correct(step));
    outbox.reword(message -> corrected(message, step));
    List<CompletableFuture<?>> all = new ArrayList<>(List.of(correcting));
    Map.copyOf(changed)
        .forEach(
            (id, before) ->
                all.add(
                    updater
                        .store()
                        .find(id)
                        .thenAccept(found -> found.ifPresent(it -> correct(it, before, step)))));
    correcting = CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new));
  }

  private void correct(Incident incident, int earlierEvents, ClockStep step) {
    ObjectNode json = Json.tree(IncidentDocument.stored(incident));
    Set<String> wrong = new HashSet<>();
    for (JsonNode event : json.path("timeline").valueStream().skip(earlierEvents).toList()) {
      wrong.add(event.path("time").asText());
      step.correct(event, "time");
      step.correct(event.path("alert"), "time");
    }
    if (earlierEvents == 0) {
      step.correct(json.path("alert"), "time");
    }
    json.propertyStream()
        .filter(it -> it.getKey().endsWith("_at") && wrong.contains(it.getValue().asText()))
        .map(Map.Entry::getKey)
        .toList()
        .forEach(milestone -> step.correct(json, milestone));
    incident.takeTimesOf(
        Json.convert(json, IncidentDocument.class)
            .toIncident(incident.subject(), incident.markedFalse(), incident.escalation()));
    updater.save(incident);
  }

  /** With a wrong clock no certificate is valid, so a call may have waited for this very moment. */
  private Message corrected(Message message, ClockStep step) {
    Config config = updater.config().get();
    Alert alert = message.news().alert();
    Instant was = alert.time();
    Message corrected =
        message.reworded(
            message.news().about(alert.at(step.corrected(was))),
            message.text().replace(config.hub().when(was), config.hub().when(step.corrected(was))));
    updater.store().put(corrected);
    return corrected;
  }
}
