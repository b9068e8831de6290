package org.fallgate.gateway.detection.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fallgate.gateway.Hub.eventually;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Inspection;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;
import org.fallgate.rules.Preset;
import org.fallgate.rules.Rule;
import org.fallgate.rules.RuleException;
import org.fallgate.rules.RuleFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Live detection under rules in which a blow's size alone says what it is. */
class DetectionTest {
  private static final String RULES =
      """
      @Parameter(unit='g', min=3, max=9) create variable double fall_g = 3.5;
      create variable double warnedT = -100;
      create variable double fellT = -100;
      @name('warn') insert into Alert select 'pre_impact' as type, t as warningT
        from Motion(magnitudeG < 0.3 and t - warnedT > 4);
      @name('fall') insert into Alert select 'fall' as type, t as impactT, warnedT as warningT
        from Motion(magnitudeG > fall_g and t - fellT > 1);
      on Alert(type = 'pre_impact') as it set warnedT = it.warningT;
      on Alert(type = 'fall') as it set fellT = it.impactT;
      insert into Alert select 'silent' as type from Silence(quietS = 3);
      insert into Alert select 'battery_low' as type from Battery(percent < 20);
      insert into State select 'hour' as name, cast(localHour, string) as value from Clock;
      insert into Broken select 1 %% (tick - tick) as n from Motion(magnitudeG between 2 and 2.1);
      // %s
      """;
  private static final Detectors MODELS = Detectors.open(Sources.installed());
  private static final Detectors OLD = detectors("old");
  private static final Detectors NEW = detectors("new");
  private static final SensorId ID = SensorId.parse("room-1");

  private final List<Alert> alerts = new CopyOnWriteArrayList<>();
  private final Semaphore listenerMayReturn = new Semaphore(1000);
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final Detection detection =
      DetectionFixture.start(
          OLD,
          Map.of(ID, WearerSetup.DEFAULT),
          alert -> {
            alerts.add(alert);
            listenerMayReturn.acquireUninterruptibly();
          },
          meters,
          Clock.fixed(Instant.parse("2027-01-31T21:30:00Z"), ZoneId.of("Europe/Berlin")));
  private final SampleSink sink = detection.sink(ID);
  private int sent;

  private static Detectors detectors(String comment) {
    RuleFile file = new RuleFile(Path.of("test.epl"), RULES.formatted(comment));
    return MODELS.with(Map.of(WearerSetup.DEFAULT_PROFILE, List.of(file)));
  }

  @AfterEach
  void stop() {
    listenerMayReturn.release(1000);
    detection.close();
  }

  @AfterAll
  static void closeModels() {
    MODELS.close();
  }

  /** Pairs of seconds and g, at 100 Hz, following on from what was made before. */
  private List<Sample> motion(double... secondsAndG) {
    List<Sample> samples = new ArrayList<>();
    for (int at = 0; at < secondsAndG.length; at += 2) {
      for (int i = 0; i < Math.round(secondsAndG[at] * 100); i++) {
        samples.add(Sample.of(sent / 100.0, sent++ % 7 * 0.002, 0, secondsAndG[at + 1]));
      }
    }
    return samples;
  }

  private void play(double... secondsAndG) {
    assertThat(sink.offer(Packet.decoded(motion(secondsAndG), System.nanoTime()))).isTrue();
    awaitSamples();
  }

  private void awaitSamples() {
    eventually(() -> detection.status(ID).samples(), count -> count == sent);
  }

  private List<Alert> ofType(String type) {
    return alerts.stream().filter(alert -> alert.type().equals(type)).toList();
  }

  private static Map<SensorId, WearerSetup> fallAt(double g) {
    return Map.of(
        ID,
        new WearerSetup(
            WearerSetup.DEFAULT_PROFILE, Preset.BALANCED, Placement.WAIST, Map.of("fall_g", g)));
  }

  @Test
  void leadTimeRunsFromTheWarningsEmissionToTheImpact() {
    play(1, 1, 0.5, 0.1, 0.1, 4);

    Alert warning = ofType("pre_impact").get(0);
    Alert fall = ofType("fall").get(0);
    double decidedMs = (fall.decision().impactT() - warning.decision().t()) * 1000;
    assertThat(decidedMs).isCloseTo(500, within(20.0));
    assertThat(warning.latencyMs()).isPositive();
    assertThat(fall.leadTimeMs()).isCloseTo(decidedMs - warning.latencyMs(), within(0.01));
    assertThat(warning.stale()).as("it was 0.6 s old on arrival").isTrue();
    assertThat(detection.latency().values()).allMatch(it -> it.p99Ms() <= it.maxMs());
  }

  @Test
  void fallsAreCountedFromZero() {
    Counter falls =
        meters.get("fallgate.alerts").tags("resident", ID.resident(), "type", "fall").counter();
    assertThat(falls.count()).isZero();

    play(1, 1, 0.1, 4);

    assertThat(falls.count()).isEqualTo(1);
  }

  @Test
  void slowBatchesGiveTheFallButNoLateWarning() {
    long arrived = System.nanoTime() - 10_000_000_000L;
    for (int second = 0; second < 3; second++) {
      List<Sample> batch = second < 2 ? motion(1, 1) : motion(0.5, 0.1, 0.5, 4);
      sink.offer(Packet.decoded(batch, arrived + second * 1_000_000_000L));
    }
    awaitSamples();

    assertThat(ofType("pre_impact")).isEmpty();
    assertThat(ofType("fall")).singleElement().extracting(Alert::leadTimeMs).isNull();
    assertThat(detection.status(ID).cannotWarn()).contains("too slow");
  }

  @Test
  void silenceReachesTheRulesAndLateSamplesStillCount() {
    play(1, 1);
    eventually(() -> ofType("silent"), found -> !found.isEmpty());
    play(0.1, 4);

    assertThat(ofType("fall")).hasSize(1);
    assertThat(detection.advancing()).isTrue();
  }

  @Test
  void aFullQueueRefusesWholePacketsCountsThemAndRecovers() {
    listenerMayReturn.drainPermits();
    sink.battery(5);
    eventually(() -> alerts, found -> !found.isEmpty());
    List<Sample> all = motion(WearerInbox.MAX_QUEUED_SAMPLES / 100.0, 1);
    Packet extra = Packet.decoded(List.of(Sample.of(1e6, 0, 0, 1)), System.nanoTime());

    assertThat(sink.offer(Packet.decoded(all, System.nanoTime()))).isTrue();
    assertThat(sink.hasRoom(1)).isFalse();
    assertThat(sink.offer(extra)).isFalse();

    listenerMayReturn.release(1000);
    awaitSamples();
    assertThat(detection.status(ID).droppedSamples()).isEqualTo(1);
    assertThat(sink.hasRoom(1)).isTrue();
  }

  @Test
  void rulesKnowTheTimeInTheHubsZone() {
    assertThat(eventually(() -> detection.status(ID).states(), states -> !states.isEmpty()))
        .containsEntry("hour", "22.5");
  }

  @Test
  void showsSignalsParametersAndMatches() {
    play(1, 1, 0.1, 4, 0.2, 1);

    Inspection seen = detection.inspect(ID);
    assertThat(seen.signals().get("magnitudeG").now()).isCloseTo(1, within(0.01f));
    assertThat(seen.signals().get("magnitudeG").max()).isCloseTo(4, within(0.01f));
    assertThat(seen.parameters())
        .containsExactly(new Inspection.Limit("fall_g", 3.5, 3.5, 3, 9, "g", "", "magnitudeG"));
    assertThat(seen.rules()).extracting(Rule::matches).startsWith(0L, 1L);
  }

  @Test
  void aReloadWaitsForTheFallThatIsUnderWay() {
    // Held in the listener, so that no silence can pass between the warning and the impact.
    listenerMayReturn.drainPermits();
    sink.offer(Packet.decoded(motion(0.1, 1, 0.3, 0.1), System.nanoTime()));
    eventually(() -> alerts, found -> !found.isEmpty());
    detection.reload(NEW, fallAt(8));
    sink.offer(Packet.decoded(motion(0.1, 4), System.nanoTime()));
    listenerMayReturn.release(1000);
    play(6, 1);
    eventually(() -> detection.inspect(ID), seen -> !seen.reloadWaiting());
    play(0.1, 4, 2, 1, 0.1, 9);

    assertThat(ofType("fall"))
        .extracting(alert -> alert.decision().rulesVersion())
        .containsExactly(OLD.rules("default").version(), NEW.rules("default").version());
    assertThat(detection.setup(ID).parameters()).containsEntry("fall_g", 8.0);
  }

  @Test
  void aReloadThatDoesNotFitChangesNothing() {
    assertThatThrownBy(() -> detection.reload(NEW, fallAt(99))).isInstanceOf(RuleException.class);
    play(1, 1, 0.1, 4);

    assertThat(ofType("fall")).hasSize(1);
    assertThat(detection.status(ID).rulesVersion()).isEqualTo(OLD.rules("default").version());
  }

  @Test
  void aRulesFailureShowsUntilTheRulesAreReplaced() {
    play(1, 1, 0.1, 2.05);
    assertThat(detection.ruleError().message()).startsWith("test.epl:13: ").contains("by zero");
    assertThat(detection.ruleError().resident()).isEqualTo(ID.resident());

    play(6, 1);
    detection.reload(NEW, fallAt(4));
    eventually(() -> detection.ruleError() == null, cleared -> cleared);
  }

  @Test
  void theClockThatMovesEveryWearerOnOutlivesAnException() {
    AtomicInteger asked = new AtomicInteger();
    Clock faulty =
        new Clock() {
          @Override
          public Instant instant() {
            if (asked.incrementAndGet() == 1) {
              throw new IllegalStateException("once");
            }
            return Instant.EPOCH;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }
        };
    try (Detectors detectors = Detectors.open(Sources.installed());
        Detection own =
            DetectionFixture.start(
                detectors,
                Map.of(SensorId.parse("a"), WearerSetup.DEFAULT),
                alert -> {},
                new SimpleMeterRegistry(),
                faulty)) {
      own.sink(SensorId.parse("a")).battery(40);
      Hub.eventually(
          () -> own.status(SensorId.parse("a")),
          status -> status.batteryPercent() != null && asked.get() > 1);
    }
  }
}
