package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.AbstractList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.Test;

/** Nothing that happened to another message, or on another channel, keeps a fall from a person. */
class DeliveryTest extends WithCareFixture {
  private static final SendException DOWN = new SendException("cannot connect");
  private static final SendException WAIT_AN_HOUR =
      SendException.answered(429, Duration.ofHours(1));

  private List<Long> triesOfFall() {
    return bench.attempts.stream()
        .filter(it -> it.message().channel().equals("family") && it.message().type().equals("fall"))
        .map(CareFixture.Attempt::second)
        .toList();
  }

  private void test(String channel) {
    bench.answer(() -> bench.loop.outbox.tryOnce(bench.loop.testMessage(channel)));
  }

  private boolean familyLooksWell() {
    return bench.loop.outbox.health().get(0).problem() == null;
  }

  @Test
  void aRetryAfterEarnedByANoticeOrATestHoldsNoFallBack() {
    bench.fail("family", WAIT_AN_HOUR);
    bench.raise("battery_low");
    test("family");
    bench.fail("family", DOWN);
    bench.pass(10);
    bench.raise("fall");
    bench.pass(50);
    assertThat(triesOfFall()).containsExactly(10L, 11L, 13L, 17L, 25L, 40L, 55L);
    assertThat(bench.attempts)
        .filteredOn(it -> it.message().type().equals("battery_low"))
        .hasSize(1);
  }

  @Test
  void a429ToTheFallItselfStretchesItsRetriesToAMinuteAtMost() {
    bench.fail("family", WAIT_AN_HOUR);
    bench.raise("fall");
    bench.pass(190);
    assertThat(triesOfFall()).containsExactly(0L, 60L, 120L, 180L);
  }

  @Test
  void aChannelThatTakesATestIsNotWellWhileItsFallIsStuck() {
    bench.fail("family", DOWN);
    bench.raise("fall");
    bench.answers.put(
        "family",
        it -> it.type().equals("test") ? CompletableFuture.allOf() : new CompletableFuture<>());
    test("family");
    assertThat(familyLooksWell()).isFalse();
  }

  @Test
  void everyFallIsRetriedHoweverManyOthersHang() {
    Set<String> tried = new HashSet<>();
    bench.answers.put(
        "family",
        it ->
            tried.add(it.id()) ? CompletableFuture.failedFuture(DOWN) : new CompletableFuture<>());
    for (int i = 0; i < 30; i++) {
      bench.raise("fall");
    }
    bench.pass(2);
    assertThat(triesOfFall()).hasSize(60);
  }

  @Test
  void aStepThatReachesNobodyForAMinuteBringsTheNextForwardAcrossARestartToo() {
    bench.fail("family", DOWN);
    bench.raise("fall");
    bench.pass(20);
    bench.crash();
    bench.start();
    bench.pass(95);
    assertThat(bench.told())
        .containsOnlyOnce("60 neighbour fall")
        .doesNotContain("90 neighbour fall");
  }

  @Test
  void aChannelInNoStepDoesNotStandInForTheStepBesideIt() {
    restartWith(
        yaml ->
            yaml.replace(
                "escalation:",
                "  - {id: log, type: webhook, url: 'http://127.0.0.1/'}\nescalation:"));
    bench.fail("family", DOWN);
    bench.raise("fall");
    bench.pass(61);
    assertThat(bench.told()).contains("0 log fall", "60 neighbour fall");
    assertThat(bench.loop.reachesPeople()).isFalse();
  }

  @Test
  void oneWorkingChannelOfAStepIsEnough() {
    restartWith(
        yaml ->
            yaml.replace(
                    "escalation:",
                    "  - {id: son, type: webhook, url: 'http://127.0.0.1/'}\nescalation:")
                .replace("[family]", "[family, son]"));
    bench.fail("family", DOWN);
    bench.raise("fall");
    bench.pass(100);
    assertThat(bench.told()).contains("0 son fall", "90 neighbour fall");
    assertThat(bench.loop.reachesPeople()).isTrue();
  }

  @Test
  void theHubStopsReachingPeopleWhileAMessageIsStuckButNotForAFailedTest() {
    bench.fail("family", WAIT_AN_HOUR);
    test("family");
    bench.answers.clear();
    bench.pass(120);
    assertThat(bench.loop.reachesPeople()).isTrue();

    bench.fail("family", DOWN);
    bench.raise("battery_low");
    bench.pass(59);
    assertThat(bench.loop.reachesPeople()).isTrue();
    bench.pass(1);
    assertThat(bench.loop.reachesPeople()).isFalse();
    bench.answers.clear();
    bench.pass(5);
    assertThat(bench.loop.reachesPeople()).isTrue();
  }

  @Test
  void aTimerThatThrowsKeepsNoOtherFromRunning() {
    bench.raise("fall");
    bench.motion =
        new AbstractList<>() {
          @Override
          public Sample get(int index) {
            throw new IllegalStateException("a fault in the clips");
          }

          @Override
          public int size() {
            return 1;
          }
        };
    bench.pass(95);
    assertThat(bench.told()).endsWith("90 neighbour fall");
    bench.motion = List.of();
  }
}
