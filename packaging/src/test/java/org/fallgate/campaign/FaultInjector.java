package org.fallgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Receiver;
import org.fallgate.process.WallClock;

/** Plays falls under a fault. Some faults last for several turns, so they overlap. One thread. */
final class FaultInjector {
  private static final Map<String, String> AN_HOUR = Map.of("Retry-After", "3600");
  private static final List<Duration> CLOCK_STEPS =
      List.of(Duration.ofMinutes(3), Duration.ofHours(1), Duration.ofHours(30));

  /** A hub cannot know at once that its disk has room again. It has this long to find out. */
  private static final Duration STORAGE_RECOVERY = Duration.ofSeconds(8);

  private final WatchedHub hub;
  private final Ward ward;
  private final RelayedResident upstairs;
  private final List<Phone> phones;
  private final SmallDisk disk;
  private final WallClock clock;
  private final SavedConfig config;
  private final FallLog log;
  private final Random random;
  private final Map<Fault, Integer> counts = new EnumMap<>(Fault.class);
  private int fullTurns;
  private int cutTurns;
  private Deadline recovery = Deadline.in(Duration.ZERO);
  private int killsOnFullDisk;

  FaultInjector(
      WatchedHub hub,
      Ward ward,
      RelayedResident upstairs,
      List<Phone> phones,
      SmallDisk disk,
      WallClock clock,
      SavedConfig config,
      FallLog log,
      Random random) {
    this.hub = hub;
    this.ward = ward;
    this.upstairs = upstairs;
    this.phones = phones;
    this.disk = disk;
    this.clock = clock;
    this.config = config;
    this.log = log;
    this.random = random;
  }

  /**
   * Just after the disk is freed, a kill would count against a hub that has had no time to save. A
   * kill on sight waits for room too, since a full disk would excuse what it looks for. No hub is
   * started on a config that is cut short: it knows no better one.
   */
  boolean allows(Fault fault) {
    boolean room = fullTurns == 0 && recovery.passed();
    return switch (fault) {
      case KILL, STOP -> cutTurns == 0 && recovery.passed();
      case KILL_ON_SIGHT, STOP_AFTER_IMPACT, RELAY_KILL, RELAY_CUT, KILL_BEHIND_RELAY ->
          cutTurns == 0 && room;
      case FULL_DISK -> room;
      case SAVE_WITHOUT_CHANNELS, SAVE_WITHOUT_RESIDENTS, SAVE_CUT_ANYWHERE -> cutTurns == 0;
      default -> true;
    };
  }

  /** Mostly both fail, since one that works hides whatever goes wrong with the other. */
  void playUnder(Fault fault) throws IOException, InterruptedException {
    playUnder(fault, random.nextInt(4) == 0 ? List.of(oneOf(phones)) : phones);
  }

  void playUnder(Fault fault, List<Phone> failing) throws IOException, InterruptedException {
    counts.merge(fault, 1, Integer::sum);
    Resident.Gap gap = Resident.Gap.NONE;
    switch (fault) {
      case KILL, KILL_ON_SIGHT -> {
        playAndKill(fault == Fault.KILL_ON_SIGHT);
        return;
      }
      case STOP -> {
        playAndStop();
        return;
      }
      case RELAY_KILL, RELAY_CUT, KILL_BEHIND_RELAY -> {
        upstairs.fallUnder(fault);
        return;
      }
      case STOP_AFTER_IMPACT -> {
        ward.fallAcrossAStop();
        return;
      }
      case SAVE_WITHOUT_CHANNELS -> cutShort(() -> config.saveWithoutChannels(random));
      case SAVE_WITHOUT_RESIDENTS -> cutShort(() -> config.saveWithoutSomeResidents(random));
      case SAVE_CUT_ANYWHERE -> cutShort(() -> config.saveCutAnywhere(random));
      case DROP_OUT -> gap = oneOf(Resident.Gap.BEFORE_FALL);
      case IMPACT_GAP -> gap = oneOf(Resident.Gap.AROUND_IMPACT);
      case SERVER_ERROR -> fail(failing, 500, Map.of());
      case HANG_UP -> fail(failing, Receiver.DOWN, Map.of());
      case SILENCE -> fail(failing, Receiver.SILENT, Map.of());
      case THROTTLE -> fail(failing, 429, Map.of());
      case RETRY_AFTER ->
          fail(failing, 429, Map.of("Retry-After", oneOf(List.of("2", "20", "3600"))));
      case THROTTLED_NOTICE -> throttleANotice(failing);
      case THROTTLED_TEST -> throttleATest(failing);
      case CLOCK_FORWARD -> stepClock(oneOf(CLOCK_STEPS));
      case CLOCK_BACK -> stepClock(oneOf(CLOCK_STEPS).negated());
      case FULL_DISK -> {
        disk.fill();
        log.diskFull(true);
        fullTurns = 3 + random.nextInt(10);
      }
    }
    ward.fall(gap).join();
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void playAndKill(boolean onSight) throws IOException {
    if (onSight) {
      hub.killAtNextFall();
    }
    CompletableFuture<Void> cutShort = ward.fall(Resident.Gap.NONE).exceptionally(killed -> null);
    killsOnFullDisk += fullTurns > 0 ? 1 : 0;
    hub.restartAfter(Duration.ofMillis(onSight ? 3000 : random.nextInt(400)));
    cutShort.join();
  }

  private void playAndStop() throws IOException, InterruptedException {
    CompletableFuture<Void> cutShort = ward.fall(Resident.Gap.NONE).exceptionally(stopped -> null);
    killsOnFullDisk += fullTurns > 0 ? 1 : 0;
    Thread.sleep(random.nextInt(400));
    hub.stopAndStart();
    cutShort.join();
  }

  private void cutShort(WatchedHub.Save save) throws IOException {
    hub.afterSaving(save);
    cutTurns = 1 + random.nextInt(4);
  }

  /** A whole save sends what the cut one has held back, so this lasts until {@link #saveWhole}. */
  void leaveConfigWithoutChannels() throws IOException, InterruptedException {
    saveWhole();
    playUnder(Fault.SAVE_WITHOUT_CHANNELS);
    cutTurns = Integer.MAX_VALUE;
  }

  void saveWhole() throws IOException {
    if (cutTurns > 0) {
      cutTurns = 0;
      hub.afterSaving(config::saveWhole);
    }
  }

  private void fail(List<Phone> failing, int status, Map<String, String> headers) {
    int turns = 1 + random.nextInt(5);
    failing.forEach(phone -> phone.fail(status, headers, turns));
  }

  /** The receivers work again before the falls come, so only the hub can hold those back. */
  private void throttleANotice(List<Phone> failing) throws InterruptedException {
    int wanted = throttledNotices(failing) + failing.size();
    failing.forEach(phone -> phone.fail(429, AN_HOUR, 1));
    ward.drainABattery();
    // The hub may rightly keep the notice, as when it is still obeying an earlier Retry-After.
    Deadline patience = Deadline.in(Duration.ofMillis(500));
    while (throttledNotices(failing) < wanted && !patience.passed()) {
      Thread.sleep(10);
    }
    failing.forEach(Phone::heal);
  }

  private static int throttledNotices(List<Phone> phones) {
    return phones.stream().mapToInt(Phone::throttledNotices).sum();
  }

  private void throttleATest(List<Phone> failing) {
    for (Phone phone : failing) {
      phone.fail(429, AN_HOUR, 1);
      hub.post("/api/v1/channels/" + phone.channel() + "/test", "").join();
      phone.heal();
    }
  }

  private void stepClock(Duration by) throws IOException {
    clock.step(by);
    assertThat(Instant.parse(hub.status().at("/hub/time").asText()))
        .as("the hub's clock, which libfaketime should have moved")
        .isCloseTo(clock.now(), within(1, ChronoUnit.MINUTES));
  }

  /** Ends the faults whose time is up. */
  void endTurn(JsonNode status) throws IOException {
    phones.forEach(Phone::endTurn);
    if (!status.path("hub").hasNonNull("storage_problem")) {
      recovery = Deadline.in(Duration.ZERO);
    }
    if (fullTurns > 0 && --fullTurns == 0) {
      freeDisk();
    }
    if (cutTurns > 1) {
      cutTurns--;
    } else {
      saveWhole();
    }
  }

  /** The clock stays where it is: setting it right again would wake what it has stranded. */
  void healAll() throws IOException {
    phones.forEach(Phone::heal);
    if (fullTurns > 0) {
      freeDisk();
    }
  }

  private void freeDisk() throws IOException {
    fullTurns = 0;
    log.diskFull(false);
    disk.free();
    recovery = Deadline.in(STORAGE_RECOVERY);
  }

  Map<Fault, Integer> counts() {
    return counts;
  }

  int killsOnFullDisk() {
    return killsOnFullDisk;
  }
}
