package org.fallgate.gateway.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.Test;

/** What a relay does while it cannot reach its hub. */
class CutOffTest {
  private static final String ADDRESS = "02:00:00:00:00:01";
  private static final List<Sample> SAMPLE = List.of(Sample.of(1, 0, 0.5, 1, 2, 3, 4));

  private final AtomicLong nowMs = new AtomicLong();
  private final RelayPermits permits = new RelayPermits(nowMs::get, new Backlog(1), report -> {});

  private static Backlog filled(long bytes, int entries) {
    Backlog backlog = new Backlog(bytes);
    IntStream.range(0, entries)
        .forEach(i -> backlog.add(i, ADDRESS, Entry.Kind.SAMPLES, 0, SAMPLE));
    return backlog;
  }

  private static List<Entry> next(Backlog backlog) {
    return Entry.ofFrame(Entry.frame(1000, backlog.next()).getBytes()).orElseThrow();
  }

  @Test
  void twoMinutesOfSevenWearablesThatSendEachSampleAloneAreKept() {
    Backlog backlog = filled(Backlog.MOST_BYTES, 7 * 100 * 300);

    assertThat(backlog.lost()).isZero();
    assertThat(next(backlog).get(0))
        .isEqualTo(new Entry(1, 1000, ADDRESS, Entry.Kind.SAMPLES, 0, SAMPLE));
  }

  @Test
  void theSameHubGetsWhatItLacksAndARestartedOneAllThatWasNotSettled() {
    Backlog backlog = filled(10_000, 5);
    next(backlog);
    backlog.acknowledged(new Orders(0, 4, 2, List.of(), null));

    backlog.rewindTo(4);
    assertThat(next(backlog)).extracting(Entry::number).containsExactly(5L);
    backlog.rewindTo(0);
    assertThat(next(backlog)).extracting(Entry::number).containsExactly(3L, 4L, 5L);
  }

  @Test
  void whatThereIsNoRoomForIsCounted() {
    Backlog backlog = filled(1000, 50);

    assertThat(backlog.lost()).isPositive().isEqualTo(next(backlog).get(0).number() - 1);
  }

  @Test
  void aLinkIsKeptForTwoMinutesThenLeftToTheOthersAndTakenAgainIfNoneWantsIt() {
    permits.ordered(List.of(new Orders.Wearable(ADDRESS, "witmotion", Orders.Order.HOLD, true)));
    permits.cutOff();
    nowMs.set(RelayPermits.KEEP_MS - 1);
    assertThat(permits.keeps(ADDRESS)).isTrue();
    nowMs.incrementAndGet();
    assertThat(permits.keeps(ADDRESS)).isFalse();

    while (!permits.heard(ADDRESS, -50, 5)) {
      nowMs.addAndGet(250);
    }
    assertThat(nowMs).hasValue(RelayPermits.KEEP_MS + RelayPermits.UNCLAIMED_MS);
  }

  @Test
  void anOrderThatWasHeldUpNeverMakesPacketsSeemFresher() {
    HubClock clock = new HubClock(5_000_000_000L, 1_000_000);
    clock.told(6_000_000_000L, 4_000_000_000L);

    assertThat(clock.toHubNanos()).isBetween(4_998_000_000L, 5_000_000_000L);
  }

  @Test
  void randomBytesAreNoFrameAndThrowNothing() {
    Random random = new Random(30);
    for (int size = 9; size < 400; size++) {
      byte[] garbage = new byte[size];
      random.nextBytes(garbage);
      assertThat(Entry.ofFrame(garbage).orElse(List.of())).allMatch(it -> it.samples().isEmpty());
    }
  }
}
