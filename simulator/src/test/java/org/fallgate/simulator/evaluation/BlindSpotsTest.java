package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.Preset;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens while the hub cannot see: in a long gap, a restart or a reload. */
class BlindSpotsTest {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());
  private static final Scenario FALL = Scenario.once(Step.parse("stand:1,walk:7,fall:20"), 100, 1);
  private static final List<Sample> FALLING = FALL.remaining();
  private static final double IMPACT_T = FALL.lastImpactT();
  private static final double WALKED_T = 7;
  private static final List<Sample> WALKING = between(FALLING, 0, WALKED_T);
  private static final List<Sample> LYING = between(FALLING, IMPACT_T + 8, IMPACT_T + 12);

  @AfterAll
  static void close() {
    DETECTORS.close();
  }

  @ParameterizedTest
  @CsvSource({"15, 30", "0, 30", "0, 3", "15, 3", "600, 30", "15, 20.5", "15, 3600"})
  void noGapBetweenWalkingAndLyingIsSilent(double walkingS, double lostS) {
    WearerSetup setup = with(Map.of("gap_walking_s", walkingS, "signal_lost_s", lostS));
    double[] gaps = {1, 3.5, 14.9, 15.1, 20.7, 29.9, 30.1, 700, 4000};
    for (double gapS : gaps) {
      List<Sample> samples = Stream.concat(WALKING.stream(), lyingAfter(gapS).stream()).toList();
      List<Decision> replayed = new ArrayList<>();
      try (Pipeline pipeline = DETECTORS.start(setup, replayed::add)) {
        samples.forEach(pipeline::accept);
        assertThat(pipeline.ruleProblems()).isEmpty();
      }
      assertTold(replayed, gapS, walkingS, lostS);
      assertTold(new LiveRun(DETECTORS, setup).play(samples).decisions(), gapS, walkingS, lostS);
    }
  }

  @Test
  void aSignalThatComesBackAfterRealSilenceSaysThatTheWearerIsLying() {
    LiveRun live = new LiveRun(DETECTORS, with(Map.of("gap_walking_s", 0.0, "signal_lost_s", 3.0)));
    live.run(
        detection -> {
          LiveRun.send(detection, WALKING);
          await(() -> live.types().contains("signal_lost"));
          LiveRun.send(detection, lyingAfter(8));
        });

    assertTold(live.decisions(), 8, 0, 3);
  }

  @Test
  void samplesThatWereOnlyLateRestoreTheSignal() {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = DETECTORS.start(WearerSetup.DEFAULT, decisions::add)) {
      between(WALKING, 0, 4).forEach(pipeline::accept);
      pipeline.quietFor(40);
      between(WALKING, 4, 7).forEach(pipeline::accept);
    }
    assertThat(decisions)
        .extracting(Decision::type)
        .containsExactly("signal_lost", "signal_restored");
    assertThat(decisions.get(1).detail()).isNull();
  }

  @ParameterizedTest
  @EnumSource
  void aStopAtAnyMomentOfAFallGivesOneFall(Placement placement) {
    // A thigh that has become level is no sign of a fall, so a pocket needs the blow.
    double first = placement == Placement.POCKET ? 0.1 : -1.3;
    for (double after = first; after < 3.6; after += 0.3) {
      LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT.withPlacement(placement));
      live.play(between(FALLING, 0, IMPACT_T + after)).off(8).play(LYING);

      assertThat(live.types()).as("stopped %.1f s after the impact", after).containsExactly("fall");
    }
  }

  @Test
  void aStopLosesNoFallThatOnlyTheSafetyNetWouldRaise() {
    WearerSetup doubting =
        with(Map.of("warn_confidence", 1.0, "fall_confidence", 1.0, "hard_fall_confidence", 1.0));
    List<Sample> topple =
        new MadeMotion().still(8).move(0.7, 125, 0.55).move(0.06, 0, 4.5).still(8).samples();
    for (double t = 8.8; t < 12.6; t += 0.3) {
      assertThat(new LiveRun(DETECTORS, doubting).play(between(topple, 0, t)).types())
          .as("stopped at %.1f s", t)
          .containsExactly("fall");
    }
  }

  @ParameterizedTest
  @CsvSource({"5, 30", "20, 30", "45, 30", "200, 3600", "40000, 30", "2e9, 30"})
  void aRestartBetweenWalkingAndLyingIsToldLikeAnyGap(double offS, double lostS) {
    LiveRun live = new LiveRun(DETECTORS, with(Map.of("signal_lost_s", lostS)));

    assertTold(live.play(WALKING).off(offS).play(LYING).decisions(), offS, 15, lostS);
  }

  @Test
  void twoRestartsWithNoSampleBetweenAreOneGap() {
    LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT);
    live.play(WALKING).off(5).play(List.of()).off(5).play(LYING).off(5).play(LYING);

    assertThat(live.types()).containsExactly("fall");
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 120})
  void aRestartWhileWalkingOnOrInBedRaisesNothing(double offS) {
    List<Sample> day = Scenario.once(Step.parse("stand:1,walk:7,lie-down:20"), 100, 1).remaining();
    Sample upright = day.get(0);
    double lainT =
        day.stream().filter(it -> cosine(it, upright) < 0.4).findFirst().orElseThrow().t();
    for (double t = lainT; t < lainT + 6; t += 0.4) {
      LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT);
      live.play(between(day, 0, t)).off(offS).play(between(day, lainT + 8, lainT + 12));

      assertThat(live.types()).as("stopped %.1f s after lying down", t - lainT).isEmpty();
    }
    assertThat(
            new LiveRun(DETECTORS, WearerSetup.DEFAULT)
                .play(WALKING)
                .off(offS)
                .play(WALKING)
                .types())
        .isEmpty();
  }

  @Test
  void aWalkBeforeOneRestartIsForgottenOnceTheWearerHasBeenSeenAgain() {
    LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT).play(WALKING).off(5);
    WearerMemory atStop = live.recall("ann", SensorId.MAIN).orElseThrow();
    List<WearerMemory> atKill = new ArrayList<>();
    live.run(
        detection -> {
          LiveRun.send(detection, WALKING);
          await(() -> detection.status(LiveRun.ID).samples() == WALKING.size());
          atKill.add(live.recall("ann", SensorId.MAIN).orElseThrow());
        });
    live.keep("ann", SensorId.MAIN, atKill.get(0));

    assertThat(atKill.get(0)).isNotEqualTo(atStop);
    assertThat(live.off(5).play(LYING).types()).isEmpty();
  }

  @Test
  void aMemoryFromAnEarlierReleaseIsTakenUp() {
    String json =
        """
        {"rules": {"flags": {"signalLost": true}, "long_lie_told": false}, "faults": [],
         "upright": {"direction": {"x": 0, "y": -1, "z": 0}, "learned": true}, "saved_epoch_ms": 1}
        """;
    LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT);
    live.keep("ann", SensorId.MAIN, Json.read(json, WearerMemory.class));

    assertThat(live.play(WALKING).types()).containsExactly("signal_restored");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1.2, -0.1, 0.3, 1})
  void aResidentWhoIsRemovedInMidFallAndComesBackHasOneFall(double after) {
    LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT);
    live.run(
        detection -> {
          LiveRun.send(detection, between(FALLING, 0, IMPACT_T + after));
          detection.keepOnly(Set.of());
          detection.add(DETECTORS, Map.of(LiveRun.ID, WearerSetup.DEFAULT), SensorId::name, live);
          LiveRun.send(detection, LYING);
        });

    assertThat(live.types()).containsExactly("fall");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.9, -0.3, 0.3})
  void aResidentWhoIsGivenOtherRulesInMidFallHasOneFall(double after) {
    List<Sample> before = between(FALLING, 0, IMPACT_T + after);
    LiveRun live = new LiveRun(DETECTORS, WearerSetup.DEFAULT);
    try (Detectors recompiled = Detectors.open(Sources.installed())) {
      recompiled.rules("default");
      live.run(
          detection -> {
            LiveRun.send(detection, before);
            await(() -> detection.status(LiveRun.ID).samples() == before.size());
            detection.reload(
                recompiled, Map.of(LiveRun.ID, WearerSetup.DEFAULT.withPlacement(Placement.CHEST)));
            await(() -> !detection.inspect(LiveRun.ID).reloadWaiting());
            LiveRun.send(detection, LYING);
          });
    }
    assertThat(live.types()).containsExactly("fall");
  }

  private static void assertTold(List<Decision> told, double gapS, double walkingS, double lostS) {
    List<String> expected = new ArrayList<>();
    if (gapS > lostS) {
      expected.addAll(List.of("signal_lost", "signal_restored"));
      assertThat(told)
          .as("a gap of %s s", gapS)
          .anyMatch(it -> it.type().equals("signal_restored") && saysLying(it));
    }
    // 4 s is the default of gap_short_s.
    if (gapS <= Math.max(4, Math.max(walkingS, lostS))) {
      expected.add("fall");
    }
    assertThat(told)
        .as("a gap of %s s", gapS)
        .allMatch(it -> !it.type().equals("fall") || it.unconfirmed())
        .extracting(Decision::type)
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  private static boolean saysLying(Decision decision) {
    return String.valueOf(decision.detail()).contains("is now lying");
  }

  private static void await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + 60_000_000_000L;
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime()).as("time left to wait").isPositive();
      LockSupport.parkNanos(10_000_000);
    }
  }

  private static double cosine(Sample a, Sample b) {
    return (a.ax() * b.ax() + a.ay() * b.ay() + a.az() * b.az()) / a.magnitudeG() / b.magnitudeG();
  }

  private static WearerSetup with(Map<String, Double> parameters) {
    return new WearerSetup("default", Preset.BALANCED, Placement.WAIST, parameters);
  }

  private static List<Sample> lyingAfter(double gapS) {
    double shift = WALKED_T + gapS - LYING.get(0).t();
    return LYING.stream().map(it -> it.at(it.t() + shift)).toList();
  }

  private static List<Sample> between(List<Sample> samples, double fromT, double toT) {
    return samples.stream().filter(it -> it.t() >= fromT && it.t() < toT).toList();
  }
}
