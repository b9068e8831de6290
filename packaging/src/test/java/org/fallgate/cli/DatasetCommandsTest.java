package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetCommandsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  @Test
  void evaluateScoresOnlyTestSubjectsUnlessAsked() throws IOException {
    Path data = someTrials();

    JsonNode test = JSON.readTree(Cli.run("evaluate", "--json", data).out());
    JsonNode all =
        JSON.readTree(Cli.run("evaluate", "--json", "--subjects=train,test", data).out());

    assertThat(test.at("/sisfall/all/confirmed/of").asInt()).isEqualTo(1);
    assertThat(all.at("/sisfall/all/confirmed/of").asInt()).isEqualTo(2);
  }

  @Test
  void evaluateShowsProgressAndBreakdownsAndGoesOnPastABadFile() throws IOException {
    Path data = someTrials();
    Files.writeString(data.resolve("SA04/D02_SA04_R01.txt"), "not numbers\n");

    Cli run = Cli.run("evaluate", data);

    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("3 of 3 recordings", "D02_SA04_R01.txt:1");
    assertThat(run.out()).containsSubsequence("Warned", "Age group", "young", "Activity", "F01");
  }

  @Test
  void evaluateCutsAGapOnRequestAndRefusesOneThatIsNoSpan() throws IOException {
    Path data = someTrials();

    JsonNode score = JSON.readTree(Cli.run("evaluate", "--json", "--gap", "-0.5,0.5", data).out());
    Cli backwards = Cli.run("evaluate", "--gap=1,-1", data);

    assertThat(score.at("/sisfall/raised/count").asInt()).isOne();
    assertThat(score.at("/sisfall/falsely_raised/of").asInt()).isOne();
    assertThat(backwards.exit()).isEqualTo(2);
    assertThat(backwards.err()).hasLineCount(1).contains("-0.5,0.5");
  }

  @Test
  void compareGivesAProfileAndItsBaselinesARowEachOnTestSubjects() throws IOException {
    Cli run = Cli.run("compare", someTrials(), "--profile=thresholds,dag-cnn");

    List<String> rows = run.out().lines().skip(2).toList();
    assertThat(rows)
        .extracting(row -> row.split("`")[1])
        .containsExactly("thresholds", "dag-cnn", "dag-cnn-plain");
    assertThat(rows).allMatch(row -> row.contains("| 1/1 100.0%") && row.contains("| 0/1 0.0%"));
    assertThat(rows.get(1)).contains("mean accuracy", "over 98");
  }

  @Test
  void aFolderWithNoDatasetIsBadInput() {
    Cli run = Cli.run("evaluate", folder);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains(folder.toString());
  }

  @Test
  void exportVariesTrainingSubjectsAndNeverTestSubjects() throws IOException {
    Path out = folder.resolve("arrays");

    assertThat(Cli.run("export", someTrials(), "--out", out, "--copies=2").exit()).isZero();

    JsonNode index = JSON.readTree(out.resolve("index.json").toFile());
    assertThat(index.get("examples"))
        .filteredOn(example -> !example.get("variant").asText().equals("recorded"))
        .isNotEmpty()
        .allMatch(example -> example.get("subject").asText().equals("SA01"));
    long rows = index.findValues("length").stream().mapToLong(JsonNode::asLong).sum();
    assertThat(out.resolve("rows.f16")).hasSize(rows * index.get("columns").size() * 2);
  }

  private Path someTrials() throws IOException {
    Path data = folder.resolve("SisFall_dataset");
    for (String subject : List.of("SA01", "SA04")) {
      for (String activity : List.of("F01", "D07")) {
        String name = "%s/%s_%s_R01.txt".formatted(subject, activity, subject);
        Path source = Needs.dataset("sisfall").resolve("SisFall_dataset").resolve(name);
        Files.createDirectories(data.resolve(subject));
        Files.copy(source, data.resolve(name));
      }
    }
    return data;
  }
}
