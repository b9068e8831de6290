package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.signal.InputFault;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.UprightPosture;
import org.fallgate.gateway.signal.Vector;
import org.fallgate.rules.RuleFile;
import org.fallgate.rules.RuleMemory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipelineTest {
  private static final Detectors SHIPPED = Detectors.open(Sources.installed());

  private final List<Decision> decisions = new ArrayList<>();

  @AfterAll
  static void closeModels() {
    SHIPPED.close();
  }

  private static Detectors only(String rule) {
    return SHIPPED.with(Map.of("default", List.of(new RuleFile(Path.of("a.epl"), rule))));
  }

  private static void stand(Pipeline pipeline, double fromT, double toT) {
    for (long tick = Math.round(fromT * 100); tick < toT * 100; tick++) {
      pipeline.accept(Sample.of(tick / 100.0, tick % 7 * 0.002, 0, 1));
    }
  }

  @Test
  void aLostSignalIsToldOnceForEachSilenceLiveOrRecorded() {
    try (Pipeline pipeline = SHIPPED.start(WearerSetup.DEFAULT, decisions::add)) {
      stand(pipeline, 0, 2);
      pipeline.quietFor(29);
      assertThat(decisions).isEmpty();

      pipeline.quietFor(31);
      pipeline.quietFor(100);
      stand(pipeline, 102, 104);
      assertThat(pipeline.states()).containsEntry("signal", "ok");
      stand(pipeline, 200, 202);

      assertThat(decisions)
          .extracting(Decision::type)
          .containsExactly("signal_lost", "signal_restored", "signal_lost", "signal_restored");
    }
  }

  @Test
  void newRulesKeepTheHealthAlertsAlreadyGiven() {
    Detectors recompiled = Detectors.open(Sources.installed());
    try (recompiled;
        Pipeline pipeline = SHIPPED.start(WearerSetup.DEFAULT, decisions::add)) {
      stand(pipeline, 0, 2);
      pipeline.battery(5);
      pipeline.quietFor(40);
      pipeline.revise(pipeline.prepare(recompiled, WearerSetup.DEFAULT, pipeline.revision()));
      pipeline.battery(4);
      pipeline.quietFor(100);

      assertThat(decisions)
          .extracting(Decision::type)
          .containsExactly("battery_low", "signal_lost");
      assertThat(pipeline.states()).containsEntry("signal", "lost");
    }
  }

  @Test
  void aReplaysClockStrikesOnTheMinuteThroughGapsAndMidnight() {
    Detectors rules = only("insert into Alert select cast(localHour, string) as type from Clock");
    try (Pipeline pipeline = rules.start(WearerSetup.DEFAULT, decisions::add)) {
      pipeline.startAt(LocalDateTime.parse("2027-01-31T23:59:58"));
      stand(pipeline, 0, 3);
      stand(pipeline, 130, 131);

      assertThat(decisions).hasSize(4);
      assertThat(decisions.get(1).type()).isEqualTo("0.0");
      assertThat(decisions.get(1).t()).isEqualTo(2);
    }
  }

  @Test
  void aMissingModelIsReportedAtTheRuleThatNamesIt() {
    assertThatThrownBy(() -> only("\ninsert into Classify select 'nope' as model from Motion"))
        .hasMessageStartingWith("a.epl:2: ")
        .hasMessageContaining("nope.json");
  }

  @Test
  void aSiteFileReplacesTheShippedOneOfItsNameAndOthersLoadLast(@TempDir Path site)
      throws IOException {
    List<RuleFile> shipped = Sources.installed().ruleFiles("default");
    Path first = Files.createFile(site.resolve(shipped.get(0).name().replace(".epl", ".EPL")));
    Path last = Files.createFile(site.resolve("00-own.epl"));

    assertThat(Sources.installed().withSiteRules(site).ruleFiles("default"))
        .extracting(RuleFile::path)
        .hasSize(shipped.size() + 1)
        .startsWith(first)
        .endsWith(last);
  }

  @Test
  void whatWasToldBeforeARestartIsNotToldAgainButItsEndIs() {
    WearerMemory memory;
    try (Pipeline before = SHIPPED.start(WearerSetup.DEFAULT, decisions::add)) {
      stand(before, 0, 2);
      before.battery(5);
      before.inputFault(InputFault.RATE_LOW);
      before.quietFor(40);
      memory = Json.read(Json.write(before.memory(0)), WearerMemory.class);
    }
    try (Pipeline after = SHIPPED.start(WearerSetup.DEFAULT, decisions::add)) {
      after.resume(memory, 5000);
      after.quietFor(100);
      assertThat(after.states()).containsEntry("signal", "lost");
      after.battery(4);
      after.inputFault(InputFault.RATE_LOW);
      stand(after, 0, 3);
    }
    assertThat(decisions)
        .extracting(Decision::type)
        .containsExactly("battery_low", "sensor_fault", "signal_lost", "signal_restored");
  }

  @ParameterizedTest
  @CsvSource({"10, false, 20, 30", "10, false, -9000, 50", "10, false, 500, 0", "70, true, 20, -1"})
  void theLongLieComesOnTimeAfterARestartAndOnlyOnce(
      double downSeconds, boolean told, long offSeconds, double dueT) {
    RuleMemory rules = new RuleMemory(Map.of("lay", true), Map.of(), downSeconds, told);
    UprightPosture upright = new UprightPosture(new Vector(1, 0, 0), true);
    try (Pipeline pipeline = SHIPPED.start(WearerSetup.DEFAULT, decisions::add)) {
      pipeline.resume(new WearerMemory(rules, upright, Set.of(), null, 0), offSeconds * 1000);
      assertThat(pipeline.states()).containsEntry("fall", "down");
      stand(pipeline, 0, 90);
      assertThat(pipeline.states())
          .containsEntry("fall", "down")
          .containsEntry("activity", "lying");
      assertThat(pipeline.memory(0).rules().longLieTold()).isTrue();
    }
    assertThat(decisions)
        .extracting(it -> it.type() + " " + Math.round(it.t()))
        .isEqualTo(dueT < 0 ? List.of() : List.of("long_lie " + Math.round(dueT)));
  }

  @Test
  void ordinarySamplesAreNoReasonToWrite() {
    try (Pipeline pipeline = SHIPPED.start(WearerSetup.DEFAULT, decisions::add)) {
      // This sensor does not breathe, so it soon counts as set down.
      stand(pipeline, 0, 300);
      WearerMemory saved = pipeline.memory(0);
      stand(pipeline, 300, 1500);
      assertThat(pipeline.memory(1_500_000).supersedes(saved)).isFalse();
    }
  }
}
