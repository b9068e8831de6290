package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code replay} tells of a decision, and of a recording as a whole. */
class ExplainTest {
  private static final String FALL = "stand:2,walk:5,fall:8";

  @TempDir Path folder;

  private static List<Sample> motion(String script) {
    return Scenario.once(Step.parse(script), 100, 1).remaining();
  }

  private Path write(String name, List<Sample> samples) throws IOException {
    return Files.write(folder.resolve(name), Csv.rows(samples));
  }

  @Test
  void theRuleThatMatchedGivesItsMarginsAndAroundKeepsToOneMoment() {
    String script = FALL + ",get-up:3,walk:20,fall:8";
    String whole = Cli.run("replay", "--scenario", script, "--explain").out();
    String first = Cli.run("replay", "--scenario", script, "--around", 8).out();

    assertThat(whole)
        .containsPattern("fall_confidence: was [\\d.]+ against [\\d.]+, with [\\d.]+ to spare");
    assertThat(whole.lines()).filteredOn(it -> it.contains("Why fall")).hasSize(2);
    assertThat(first.lines()).filteredOn(it -> it.contains("Why fall")).hasSize(1);
    assertThat(first).doesNotContain("not reached");
  }

  @Test
  void aMissedFallNamesTheStageThatStoppedIt() {
    Cli run = Cli.run("replay", "--scenario", "stumble", "--explain");

    assertThat(run.out())
        .containsPattern(
            "No fall, because it stopped at this stage in 40-fall.epl:\\s+fall +missed.*\\s+needs outcome.fall");
  }

  @Test
  void aFileThatEndsBeforeADecisionSaysSoAndAWholeOneDoesNot() throws IOException {
    List<Sample> all = motion(FALL);
    Sample blow = Collections.max(all, Comparator.comparingDouble(Sample::magnitudeG));
    Path cut = write("cut.csv", all.stream().filter(it -> it.t() < blow.t() + 0.4).toList());

    assertThat(Cli.run("replay", cut).err()).contains("ended before a decision");
    assertThat(Cli.run("replay", write("whole.csv", all)).err()).isEmpty();
  }

  @Test
  void eachFileOfAFolderIsPlacedAsItsLabelSaysUnlessTheUserSaysOtherwise() throws IOException {
    Path chest = write("chest.csv", motion(FALL));
    write("waist.csv", motion(FALL));
    Files.writeString(
        folder.resolve("labels.csv"), "file,subject,kind,placement\nchest.csv,P1,fall,chest\n");

    assertThat(Cli.run("replay", folder, "--json").lines())
        .extracting(
            it ->
                Path.of(it.path("recording").asText()).getFileName()
                    + " "
                    + it.path("type").asText())
        .containsExactly("chest.csv fall", "waist.csv pre_impact", "waist.csv fall");
    assertThat(Cli.run("replay", chest).out()).doesNotContain("pre_impact");
    assertThat(Cli.run("replay", chest, "--placement=waist").out()).contains("pre_impact");
  }

  @Test
  void aResidentsSetUpComesFromTheConfig() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("fallgate.yaml"),
            Hub.HTTP
                + """
        residents:
          - {id: ann, sensor: {type: network}}
          - {id: bob, sensor: {type: network}, placement: chest, parameters: {long_lie_s: 5}}
        """);
    Cli bob = Cli.run("replay", write("a.csv", motion(FALL)), "--config", config, "--resident=bob");

    assertThat(bob.out()).contains("long_lie").doesNotContain("pre_impact");
    assertThat(Cli.run("replay", "--scenario=fall", "--config", config, "--resident=cy").exit())
        .isEqualTo(2);
  }

  @Test
  void aLongRecordingShowsItsOwnTimesAndEachDaysTotals() throws IOException {
    LocalDateTime start = LocalDateTime.of(2030, 3, 4, 23, 54);
    Path file =
        Files.write(
            folder.resolve("night.csv"),
            Stream.concat(
                    Stream.of("time,ax,ay,az"),
                    Scenario.once(Step.parse("stand:2,walk:10,sit:640,walk:8,fall:8"), 25, 1)
                        .remaining()
                        .stream()
                        .map(
                            it ->
                                "%s,%s,%s,%s"
                                    .formatted(
                                        DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                                            start.plus(
                                                Math.round(it.t() * 1000), ChronoUnit.MILLIS)),
                                        it.ax(),
                                        it.ay(),
                                        it.az())))
                .toList());
    List<JsonNode> days =
        Cli.run("replay", file, "--summary", "--json").lines().stream()
            .filter(it -> it.path("type").asText().equals("summary"))
            .toList();

    assertThat(Cli.run("replay", file).out()).containsPattern("2030-03-05 00:05:\\d\\d .* fall");
    assertThat(days)
        .extracting(it -> it.path("date").asText())
        .containsExactly("2030-03-04", "2030-03-05");
    assertThat(days.get(0).path("hours").asDouble()).isCloseTo(0.1, within(0.001));
    assertThat(days.get(1).at("/alerts/fall").asInt()).isOne();
  }

  @Test
  void aPageNeverTakesThePlaceOfARecording() throws IOException {
    Path recording = write("a.csv", motion("stand:2"));
    long size = Files.size(recording);

    assertThat(Cli.run("replay", "--scenario=fall", "--html", recording).exit()).isEqualTo(2);
    assertThat(recording).hasSize(size);
  }

  @Test
  void theSummaryCountsStepsAlsoOfAWalkThatTheFileCutsOff() throws IOException {
    JsonNode day =
        Cli.run("replay", "--scenario", "stand:2,walk:20,sit:10,walk:20", "--summary", "--json")
            .lines()
            .get(0);

    assertThat(day.path("walking_s").asDouble()).isBetween(38.0, 46.0);
    assertThat(day.path("steps").asDouble())
        .isCloseTo(
            day.path("cadence_spm").asDouble() * day.path("walking_s").asDouble() / 60,
            within(2.0));
  }
}
