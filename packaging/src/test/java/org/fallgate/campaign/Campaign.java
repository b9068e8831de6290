package org.fallgate.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The order of events: rounds of random faults, each with a quiet ending by which every fall must
 * have reached a person. One thread.
 */
final class Campaign {
  private static final int MOST_FALLS_A_ROUND = 350;
  private static final Duration PAUSE = Duration.ofMillis(150);

  /** Retries after a 429 may be a minute apart, and a request that hangs takes 15 s. */
  private static final Duration QUIET_ENDING = Duration.ofSeconds(80);

  /** Until then, a hub that was started on a full disk may not know all that it has stored. */
  private static final Duration DATABASE_REOPENS = Duration.ofSeconds(15);

  /**
   * A restart forgets pauses and hanging requests, and so cures what they strand. Each round's last
   * faults are these, on every receiver, with no kill after them.
   */
  private static final List<Fault> LAST_FAULTS =
      List.of(Fault.SILENCE, Fault.CLOCK_BACK, Fault.THROTTLED_NOTICE, Fault.THROTTLED_TEST);

  private final WatchedHub hub;
  private final Ward ward;
  private final List<Phone> phones;
  private final FaultInjector faults;
  private final FallLog log;
  private final Random random;

  /** Drawn like cards, so that even a short campaign meets every fault. */
  private final List<Fault> deck = new ArrayList<>();

  private int turnsWithStorageProblem;

  Campaign(
      WatchedHub hub,
      Ward ward,
      List<Phone> phones,
      FaultInjector faults,
      FallLog log,
      Random random) {
    this.hub = hub;
    this.ward = ward;
    this.phones = phones;
    this.faults = faults;
    this.log = log;
    this.random = random;
  }

  CampaignResult run(int falls) throws IOException, InterruptedException {
    hub.start();
    int rounds = (falls + MOST_FALLS_A_ROUND - 1) / MOST_FALLS_A_ROUND;
    for (int round = 1; round <= rounds; round++) {
      mix((int) ((long) falls * round / rounds));
      faults.leaveConfigWithoutChannels();
      for (Fault fault : LAST_FAULTS) {
        faults.playUnder(fault, phones);
        endTurn();
      }
      endQuietly();
      faults.saveWhole();
    }
    Map<String, Integer> answers = new TreeMap<>();
    phones.forEach(
        it -> it.answerCounts().forEach((key, n) -> answers.merge(key, n, Integer::sum)));
    return new CampaignResult(
        ward.played(),
        log.raisedCount(),
        log.losses(),
        log.missed(),
        faults.counts(),
        faults.killsOnFullDisk(),
        turnsWithStorageProblem,
        answers);
  }

  /** Gives up on a hub that raises too little, which the report then shows. */
  private void mix(int raisedInAll) throws IOException, InterruptedException {
    int missing = Math.max(0, raisedInAll - log.raisedCount());
    Deadline deadline = Deadline.in(Duration.ofSeconds(240 + missing));
    for (int turn = 0; turn < 200 + missing && !deadline.passed(); turn++) {
      if (log.raisedCount() >= raisedInAll && faults.counts().size() == Fault.values().length) {
        return;
      }
      faults.playUnder(draw());
      endTurn();
    }
  }

  /** A fault that must wait stays on top of the deck. */
  private Fault draw() {
    if (deck.stream().noneMatch(faults::allows)) {
      List<Fault> fresh = new ArrayList<>(List.of(Fault.values()));
      Collections.shuffle(fresh, random);
      fresh.removeAll(deck);
      deck.addAll(fresh);
    }
    Fault next = deck.stream().filter(faults::allows).findFirst().orElseThrow();
    deck.remove(next);
    return next;
  }

  private void endTurn() throws IOException, InterruptedException {
    JsonNode status = look();
    turnsWithStorageProblem += status.path("hub").hasNonNull("storage_problem") ? 1 : 0;
    ward.answer(status);
    faults.endTurn(status);
  }

  private JsonNode look() throws InterruptedException {
    Thread.sleep(PAUSE.toMillis());
    hub.readIncidentList();
    JsonNode status = hub.status();
    phones.forEach(Phone::readCalls);
    return status;
  }

  /** Ends early once no fall that is still waiting can come, because the hub has forgotten it. */
  private void endQuietly() throws IOException, InterruptedException {
    faults.healAll();
    Deadline deadline = Deadline.in(QUIET_ENDING);
    Deadline reopened = Deadline.in(DATABASE_REOPENS);
    boolean settled = false;
    while (!settled && !deadline.passed()) {
      Thread.sleep(1000);
      look();
      settled = reopened.passed() && log.waiting().stream().noneMatch(fall -> hub.knows(fall.id()));
    }
    for (FallLog.Raised fall : log.waiting()) {
      String attempts =
          phones.stream().map(it -> it.attemptsAt(fall.id())).collect(Collectors.joining(", "));
      log.writeOff(fall, hub.knows(fall.id()), attempts);
    }
  }
}
