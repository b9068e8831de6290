package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A home's marked clips, on their way through {@code clips}, {@code evaluate} and the rest. */
class TeachingCommandsIT {
  private static final Path SHIPPED =
      Path.of(System.getProperty("fallgate.home"), "models/trained");

  @TempDir static Path home;
  private static Path config;

  @TempDir Path folder;

  @BeforeAll
  static void oneFallOfEachVerdictAndOneUnmarked() throws IOException {
    String yaml =
        """
        residents:
          - {id: real, sensor: {type: network}, placement: chest}
          - {id: mistaken, sensor: {type: network}}
          - {id: unmarked, sensor: {type: network}}
          - {id: staged, sensor: {type: network}}
        """;
    config = Files.writeString(home.resolve("fallgate.yaml"), Hub.HTTP + yaml);
    String fall =
        Hub.body(Scenario.once(Step.parse("stand:2,walk:14,fall:14"), 100, 1).remaining());
    try (Gateway gateway = Gateway.start(ConfigFile.load(config))) {
      Hub hub = Hub.admin(gateway.port());
      for (String resident : List.of("real", "mistaken", "unmarked", "staged")) {
        hub.post("/api/v1/residents/" + resident + "/samples", fall);
      }
      eventually(() -> hub.json("/api/v1/incidents"), all -> all.size() == 4);
      for (JsonNode incident : hub.json("/api/v1/incidents")) {
        String resident = incident.get("resident").asText();
        if (!resident.equals("unmarked")) {
          hub.post(
              "/api/v1/incidents/" + incident.get("id").asText() + "/verdict",
              "{\"verdict\": \"%s\"}"
                  .formatted(
                      Map.of("mistaken", "false", "staged", "test")
                          .getOrDefault(resident, "real")));
        }
      }
    }
  }

  @Test
  void markedClipsBecomeAFolderThatIsScoredWholeAndLearnedFrom() throws IOException {
    Path clips = folder.resolve("ours");

    Cli export = Cli.run("clips", "--config", config, clips);
    JsonNode score = Cli.run("evaluate", "--json", clips).lines().get(0);
    Cli.run("export", clips, "--copies=1", "--out", folder.resolve("arrays"));

    assertPrivate(folder.resolve("arrays"));
    assertThat(export.out()).contains("1 marked real, 1 marked false", "unmarked: 1");
    assertThat(Files.readString(clips.resolve("labels.csv")))
        .containsPattern("real_.*,real,fall,chest,real fall,(9\\.9|10\\.0)")
        .containsPattern("mistaken_.*,mistaken,daily,waist,false fall,")
        .doesNotContain("staged");
    assertThat(score.at("/ours chest/all/confirmed/count").asInt()).isOne();
    assertThat(score.at("/ours/all/falsely_confirmed/count").asInt()).isOne();
    assertThat(Files.readString(folder.resolve("arrays/index.json")))
        .contains("\"role\":\"train\"")
        .doesNotContain("\"role\":\"test\"");
    assertThat(Cli.run("compare", clips, "--profile=thresholds").out())
        .containsPattern("\\| chest \\|.* 1/1 100.0%");
  }

  @ParameterizedTest
  @ValueSource(strings = {"new/clips", "empty"})
  void clipsTheirLabelsAndTheirFolderAreOnlyForTheirOwner(String name) throws IOException {
    Files.createDirectory(folder.resolve("empty"));
    Cli.run("clips", "--config", config, folder.resolve(name));

    assertPrivate(folder.resolve(Path.of(name).getName(0)));
  }

  private static void assertPrivate(Path top) throws IOException {
    try (Stream<Path> written = Files.walk(top)) {
      assertThat(written)
          .hasSizeGreaterThan(2)
          .allSatisfy(
              path ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                      .as("%s", path)
                      .endsWith("------"));
    }
  }

  @Test
  void anEarlierExportIsNeverOverwritten() throws IOException {
    Path labels = Files.writeString(folder.resolve("labels.csv"), "edited by hand");

    Cli export = Cli.run("clips", "--config", config, folder);

    assertThat(export.exit()).isEqualTo(2);
    assertThat(labels).hasContent("edited by hand");
  }

  @Test
  void aBadRowFailsTheCommandOnceTheRestIsScored() throws IOException {
    Cli.run("clips", "--config", config, folder);
    Path labels = folder.resolve("labels.csv");
    Files.writeString(labels, Files.readString(labels) + "gone.csv,real,fall,waist,,\n");

    Cli run = Cli.run("evaluate", folder);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("labels.csv:4: there is no file 'gone.csv'");
    assertThat(run.out()).containsPattern("Confirmed +1/1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"evaluate", "compare --profile=thresholds", "export --copies=1 --out"})
  void aListedRecordingThatCannotBeReadFailsTheCommandOnceTheRestIsDone(
      String command, @TempDir Path arrays) throws IOException {
    Cli.run("clips", "--config", config, folder);
    listUnreadable(folder);
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(command.endsWith("--out") ? List.of(arrays, folder) : List.of(folder));

    Cli run = Cli.run(words.toArray());

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).containsPattern("Left out: .*labels.csv:4: .*raw.csv:3");
    assertThat(run.out()).containsPattern("1/1|\\d+ examples");
  }

  @Test
  void anUnreadableRecordingOfAPublicSetIsOnlyReported() throws IOException {
    Path known = folder.resolve("umafall-chest");
    Cli.run("clips", "--config", config, known);
    listUnreadable(known);

    Cli run = Cli.run("evaluate", known);

    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("raw.csv:3");
  }

  private static void listUnreadable(Path clips) throws IOException {
    Files.writeString(clips.resolve("raw.csv"), "t,ax,ay,az\n0,0,0,1\n0.01,0,0,oops\n");
    Path labels = clips.resolve("labels.csv");
    Files.writeString(labels, Files.readString(labels) + "raw.csv,real,fall,waist,,\n");
  }

  @Test
  void diffShowsWhatOtherModelsWouldHaveDoneToTheClips() throws IOException {
    assertThat(Cli.run("rules", "diff", "--config", config, "--models", folder).err())
        .contains("holds no .onnx file");
    // This model has no class for falling, so it never warns.
    for (String type : List.of(".onnx", ".json")) {
      Files.copy(SHIPPED.resolve("confirm" + type), folder.resolve("warn" + type));
    }

    Cli same = Cli.run("rules", "diff", "--config", config, "--models", SHIPPED);
    Cli other = Cli.run("rules", "diff", "--config", config, "--models", folder);

    assertThat(same.out()).startsWith("0 of 4 would change");
    assertThat(other.out()).containsPattern("marked false.*\n +lost +pre_impact");
  }
}
