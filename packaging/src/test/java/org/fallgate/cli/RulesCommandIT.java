package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.rules.RuleFile;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RulesCommandIT {
  private static final Path RULES = Path.of(System.getProperty("fallgate.home"), "rules");
  private static final List<Sample> FALL =
      Scenario.once(Step.parse("stand:2,walk:4,fall:14"), 100, 1).remaining();

  @TempDir Path folder;

  private Path recording() throws IOException {
    return Files.writeString(folder.resolve("fall.csv"), new Clip(FALL).csv());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "walker",
        "out-of-bed",
        "no-movement",
        "repeated-near-falls",
        "bed-sensor",
        "bathroom-radar"
      })
  void aRecipePassesItsExamples(String recipe) {
    Cli result = Cli.run("rules", "check", RULES.resolve("examples").resolve(recipe));

    assertThat(result.err()).isEmpty();
    assertThat(result.out()).contains("passed: ").endsWith("OK\n");
    assertThat(result.exit()).isZero();
  }

  @Test
  void aCopyOfTheShippedRulesSavedOnWindowsPassesAndAMisspeltSignalDoesNot() throws IOException {
    for (RuleFile file : RuleFile.readAll(RULES.resolve("default"))) {
      Path copy = folder.resolve(file.name().replace(".epl", ".EPL"));
      Files.writeString(copy, file.text().replace("\n", "\r\n"), StandardCharsets.UTF_16);
    }
    assertThat(Cli.run("rules", "check", folder).exit()).isZero();

    Path bad = folder.resolve("site.epl");
    Files.writeString(bad, "// Blows.\r\nselect t\r\nfrom Motion(magnitudG > 2);\r\n");
    Cli result = Cli.run("rules", "check", folder);

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err())
        .isEqualTo(bad + ":3: 'magnitudG' is not known here; did you mean 'magnitudeG'?\n");
  }

  @Test
  void checkFindsARuleThatFeedsItself() throws IOException {
    Path bad = folder.resolve("echo.epl");
    Files.writeString(bad, "\ninsert into Alert select * from Alert;");
    Cli result = Cli.run("rules", "check", folder);

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).startsWith(bad + ":2: ").contains("feeds itself").hasLineCount(1);
    assertThat(result.out()).as("the fall was still raised").doesNotContain("raised no fall");
  }

  @Test
  void eachFailedExampleIsReportedAtItsLineAndTheRestStillRun() throws IOException {
    recording();
    Path examples =
        Files.writeString(
            folder.resolve("examples.yaml"),
            """
            - {recording: fall.csv, never: [fall]}
            - {recording: gone.csv, raises: [fall]}
            - {recording: fall.csv, never: [fal]}
            - {recording: fall.csv, raises: [recovered]}
            - {name: sound, recording: fall.csv, raises: [fall], never: [long_lie]}
            """);
    Cli result = Cli.run("rules", "check", folder);

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.out()).contains("passed: sound");
    assertThat(result.err().lines())
        .satisfiesExactly(
            it -> assertThat(it).startsWith(examples + ":1: ").contains("must never raise fall"),
            it -> assertThat(it).startsWith(examples + ":2: ").contains("gone.csv"),
            it -> assertThat(it).startsWith(examples + ":3: ").contains("did you mean 'fall'?"),
            it -> assertThat(it).startsWith(examples + ":4: ").contains("must raise recovered"));
  }

  @Test
  void aFolderWithoutRulesIsAMistake() {
    assertThat(Cli.run("rules", "check", folder).exit()).isEqualTo(2);
    assertThat(Cli.run("rules", "check", folder.resolve("none")).exit()).isEqualTo(2);
    assertThat(Cli.run("rules", "check").exit()).isZero();
  }

  @Test
  void diffShowsWhatAChangeWouldDoAndWhatTheLastEditDidToStoredClips() throws IOException {
    String yaml = Hub.HTTP + "residents: [{id: a, sensor: {type: network}, parameters: {%s}}]";
    Path config = Files.writeString(folder.resolve("fallgate.yaml"), yaml.formatted(""));
    try (Gateway gateway = Gateway.start(ConfigFile.load(config))) {
      Hub hub = Hub.admin(gateway.port());
      hub.post("/api/v1/residents/a/samples", Hub.body(FALL));
      eventually(() -> hub.json("/api/v1/incidents"), all -> !all.isEmpty());
    }

    Cli proposed = Cli.run("rules", "diff", "--config", config, "--set", "long_lie_s=5");
    assertThat(proposed.out())
        .containsPattern("new +long_lie")
        .endsWith("1 of 1 would change: 0 alerts lost, 1 new, 0 moved.\n");

    Files.writeString(config, yaml.formatted("long_lie_s: 5"));
    assertThat(Cli.run("rules", "diff", "--config", config).out()).isEqualTo(proposed.out());
    assertThat(Cli.run("rules", "diff", "--config", config, "--set", "long_lie_s=60").out())
        .containsPattern("lost +long_lie");
  }

  @Test
  void explainGivesTheMarginAgainstTheParameterInForceAndTheSameAlerts() throws IOException {
    Path file = recording();
    Cli plain = Cli.run("replay", file, "--set", "lying_degrees=90", "--set", "impact_g=4");
    Cli explained =
        Cli.run("replay", file, "--explain", "--set", "lying_degrees=90", "--set", "impact_g=4");

    assertThat(explained.out())
        .startsWith(plain.out())
        .containsPattern("posture +matched \\d+ times")
        .containsPattern("needs .*not_worn_min.*: was [\\d.]+ against 1800, off by");
  }

  @Test
  void replayTellsRulesTheTimeOfDayOnlyWhenAsked() throws IOException {
    Path file = folder.resolve("bed.csv");
    Files.writeString(
        file, new Clip(Scenario.once(Step.parse("sit:20"), 100, 1).remaining()).csv());
    Path recipe = RULES.resolve("examples/no-movement");

    assertThat(Cli.run("replay", file, "--site-rules", recipe, "--at", "09:59:50").out())
        .contains("10.00 s  no_movement");
    assertThat(Cli.run("replay", file, "--site-rules", recipe).out()).contains("no alerts");
    assertThat(Cli.run("replay", file, "--at", "25:00").exit()).isEqualTo(2);
  }
}
