package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scoring for those who tune: {@code sweep}, and what the other commands tell them. */
class SweepTest {
  @TempDir Path folder;

  private Path data;

  @BeforeEach
  void write() throws IOException {
    data = LabelledScenarios.writeTo(folder.resolve("ours"));
  }

  @Test
  void eachValueScoresAsEvaluateWould() throws IOException {
    List<JsonNode> points =
        Cli.run("sweep", data, "--set", "warn_confidence=0.3,1", "--json").lines();

    assertThat(points).extracting(it -> it.path("value").asDouble()).containsExactly(0.3, 1.0);
    for (JsonNode point : points) {
      JsonNode alone =
          Cli.run("evaluate", data, "--json", "--set", "warn_confidence=" + point.get("value"))
              .lines()
              .get(0);
      assertThat(point.at("/sets/ours")).isEqualTo(alone.at("/ours/all"));
    }
    assertThat(points.get(0).at("/sets/ours")).isNotEqualTo(points.get(1).at("/sets/ours"));
  }

  @Test
  void twoParametersGiveEachPairAndTodaysValues() {
    Cli run = Cli.run("sweep", data, "--set", "impact_g=1.4,2", "--set", "fall_confidence=0.3,0.9");

    assertThat(run.out().lines())
        .filteredOn(it -> it.contains(" of 3 "))
        .hasSize(5)
        .last()
        .asString()
        .contains("(today)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "impact_gg=1,2",
        "impact_g=1.4,x",
        "impact_g=1.4,900",
        "impact_g",
        "impact_g=1.4,NaN"
      })
  void aBadSettingIsRefusedByName(String setting) {
    Cli run = Cli.run("sweep", data, "--set", setting);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("impact_g").doesNotContain("Exception");
  }

  @Test
  void aSensorThatCannotWarnIsNotBlamedForIt() {
    assertThat(Cli.run("evaluate", data, "--errors").out())
        .contains("missed")
        .doesNotContain("chest.csv: not warned");
  }

  @Test
  void aSetWithNoDailyLivingHasNoRateAnHour() throws IOException {
    JsonNode scores = Cli.run("evaluate", data, "--json").lines().get(0);

    assertThat(scores.at("/ours/all/false_falls_per_hour").isNumber()).isTrue();
    assertThat(scores.at("/ours chest/all/false_falls_per_hour").isNumber()).isFalse();
    assertThat(Cli.run("compare", data, "--profile=thresholds", "--json").lines())
        .isNotEmpty()
        .allMatch(it -> it.toString().contains("thresholds"));
  }

  @Test
  void onlyTheFirstFewOfManyBadRowsArePrinted() throws IOException {
    Files.writeString(
        data.resolve("labels.csv"),
        "x.csv,P1,leap,waist\n".repeat(5000),
        StandardOpenOption.APPEND);
    Cli run = Cli.run("evaluate", data);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err().lines()).hasSizeLessThan(50);
  }

  @Test
  void aChangeThatSwitchesAStageOffIsToldEvenIfNoRecordingShowsIt() {
    Cli run =
        Cli.run("rules", "diff", "--set", "hard_fall_confidence=1", data.resolve("daily.csv"));

    assertThat(run.out() + run.err()).contains("hard_fall_confidence 1 switches its stage off");
  }
}
