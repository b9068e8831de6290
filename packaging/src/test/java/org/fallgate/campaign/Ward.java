package org.fallgate.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Hub;

/** The residents who fall and the carers who answer. Campaign thread. */
final class Ward {
  private static final int RESIDENTS = 12;
  private static final int MOST_FALLS_AT_ONCE = 4;

  /** Beyond 50 the hub itself resolves a resident's oldest fall, which is no fault of delivery. */
  private static final int MOST_UNRESOLVED = 40;

  /** All before the rules have decided. */
  private static final List<Double> STOPS_AFTER_IMPACT_S = List.of(0.1, 0.3, 1.0);

  private static final Duration TIME_TO_RAISE = Duration.ofSeconds(30);

  private final List<Resident> residents = new ArrayList<>();
  private final Set<String> resting = new HashSet<>();
  private final WatchedHub hub;
  private final FallLog log;
  private final Random falling;

  /** Their own, since how often they draw depends on timing, and must not change who falls. */
  private final Random carers;

  private int played;

  Ward(WatchedHub hub, FallLog log, Random seeds) {
    this.hub = hub;
    this.log = log;
    falling = new Random(seeds.nextLong());
    carers = new Random(seeds.nextLong());
    for (int room = 1; room <= RESIDENTS; room++) {
      residents.add(new Resident("room-" + room, seeds.nextLong()));
    }
  }

  List<String> ids() {
    return residents.stream().map(Resident::id).toList();
  }

  int played() {
    return played;
  }

  /** Some residents fall at once. Completes when the hub has answered for each, or has died. */
  CompletableFuture<Void> fall(Resident.Gap gap) {
    Collections.shuffle(residents, falling);
    CompletableFuture<?>[] posts =
        residents.subList(0, 1 + falling.nextInt(MOST_FALLS_AT_ONCE)).stream()
            .filter(resident -> !resting.contains(resident.id()))
            .map(resident -> hub.post(resident.samplesPath(), Hub.body(resident.nextFall(gap))))
            .toArray(CompletableFuture<?>[]::new);
    played += posts.length;
    return CompletableFuture.allOf(posts);
  }

  /**
   * A stop is a gap, which must not hide a fall. Other falls count only once they are raised, so
   * this one is looked for.
   */
  void fallAcrossAStop() throws IOException, InterruptedException {
    Collections.shuffle(residents, falling);
    Resident resident =
        residents.stream().min(Comparator.comparing(it -> resting.contains(it.id()))).orElseThrow();
    double afterImpactS = STOPS_AFTER_IMPACT_S.get(falling.nextInt(STOPS_AFTER_IMPACT_S.size()));
    Resident.Split fall = resident.nextFallSplit(afterImpactS);
    hub.readIncidentList();
    long earlier = log.raisedCount(resident.id());
    played++;
    hub.post(resident.samplesPath(), Hub.body(fall.before())).join();
    hub.stopAndStart();
    hub.post(resident.samplesPath(), Hub.body(fall.after())).join();
    Deadline deadline = Deadline.in(TIME_TO_RAISE);
    while (log.raisedCount(resident.id()) == earlier) {
      if (deadline.passed()) {
        log.miss(
            "%s, stopped %s s after the impact in run %d"
                .formatted(resident.id(), afterImpactS, hub.run() - 1));
        return;
      }
      Thread.sleep(100);
      hub.status();
    }
  }

  /** Makes the hub send a battery_low notice, unless it has sent too many. */
  void drainABattery() {
    Resident resident = residents.get(falling.nextInt(RESIDENTS));
    for (int percent : List.of(90, 5)) {
      String body = Hub.body(resident.nextPacket()).replace("{", "{\"battery\":" + percent + ",");
      hub.post(resident.samplesPath(), body).join();
    }
  }

  /** Carers answer some of the falls in this status, but only those that they were told of. */
  void answer(JsonNode status) {
    resting.clear();
    for (JsonNode resident : status.path("residents")) {
      if (resident.path("incidents").size() >= MOST_UNRESOLVED) {
        resting.add(resident.path("id").asText());
      }
      for (JsonNode fall : resident.path("incidents")) {
        String id = fall.path("id").asText();
        if (log.isReached(id) && carers.nextInt(3) == 0) {
          boolean coming = fall.path("state").asText().equals("open") && carers.nextBoolean();
          hub.post("/api/v1/incidents/" + id + (coming ? "/ack" : "/resolve"), "").join();
        }
      }
    }
  }
}
