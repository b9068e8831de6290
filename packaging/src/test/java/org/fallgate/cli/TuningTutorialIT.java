package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows "Tuning away a false alarm" in docs/rules.md, with that page's own commands. */
class TuningTutorialIT {
  @TempDir Path folder;

  private Cli run(List<String> words) {
    Cli run =
        Cli.run(
            words.stream().map(it -> it.startsWith("site/") ? folder.resolve(it) : it).toArray());
    assertThat(run.exit()).as("%s: %s", words, run.err()).isZero();
    return run;
  }

  private static void mark(Hub hub, String type, String verdict) {
    String id =
        Hub.eventually(() -> hub.json("/api/v1/incidents?type=" + type), it -> it.size() == 1)
            .at("/0/id")
            .asText();
    hub.post("/api/v1/incidents/" + id + "/verdict", "{\"verdict\": \"" + verdict + "\"}");
  }

  @Test
  void fromACarersMarkToAPictureASweepAndASavedChange() throws Exception {
    String tutorial = Manual.section("docs/rules.md", "## Tuning away a false alarm");
    Iterator<List<String>> commands = Manual.commands(tutorial).iterator();
    Path file = folder.resolve("site/fallgate.yaml");
    Cli.run("init", folder.resolve("site"));
    Files.writeString(
        file, Files.readString(file).replace("port: 8080", "port: " + Mosquitto.freePort()));
    Config config = ConfigFile.load(file);
    try (Gateway gateway = Gateway.start(config)) {
      gateway.rules().follow(file);
      Hub hub =
          new Hub(
              gateway.port(),
              Files.readString(file).replaceAll("(?s).*?\\n  admin_token: \"(\\w+)\".*", "$1"));
      run(commands.next());
      run(commands.next());
      mark(hub, "near_fall", "false");
      mark(hub, "fall", "real");
      Hub.patiently()
          .until(
              () ->
                  Cli.run(
                          "sweep",
                          "--config",
                          file,
                          "--set=impact_g=1.5,1.6",
                          LabelledScenarios.writeTo(folder.resolve("data")))
                      .out()
                      .contains("1 marked real, 1 marked false"));

      run(commands.next());
      assertThat(run(commands.next()).out()).contains("near_fall");
      assertThat(folder.resolve("site/clips.html")).isNotEmptyFile();
      String advice =
          run(Stream.concat(commands.next().stream(), Stream.of(folder.resolve("data").toString()))
                  .toList())
              .out();
      String change =
          Manual.blocks(tutorial, "yaml")
              .get(0)
              .strip()
              .lines()
              .reduce((a, b) -> b)
              .orElseThrow()
              .strip();
      assertThat(advice)
          .contains(
              "give ann '" + change + "'", "On the datasets it misses 1 of 3 falls (today 1)");

      Files.writeString(
          file,
          Files.readString(file)
              .replace("    preset: balanced", "    " + change + "\n    preset: balanced"));
      gateway.rules().reload().get();
      assertThat(run(commands.next()).out())
          .containsPattern("lost +near_fall")
          .contains("1 alerts lost, 0 new");
      assertThat(commands).isExhausted();
    }
  }
}
