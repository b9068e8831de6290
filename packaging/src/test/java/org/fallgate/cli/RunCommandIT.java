package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process, with a synthetic fall through the real rules and models. */
class RunCommandIT {
  private static final String SAMPLES = "/api/v1/residents/room-1/samples";
  private static final Pattern LISTENING = Pattern.compile("Listening on http://[\\d.]+:(\\d+) ");
  private static final String FALL =
      Hub.body(Scenario.once(Step.parse("stand:1,walk:4,fall:8"), 100, 1).remaining());

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();
  private Process process;

  RunCommandIT() throws IOException {}

  @AfterEach
  void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  private Path config() throws IOException {
    String rest = "residents: [{id: room-1, sensor: {type: network}}]\nrepeat_every: 1h\n";
    return Files.writeString(folder.resolve("hub.yaml"), Hub.HTTP + receiver.channel() + rest);
  }

  private Hub start() throws IOException {
    Path log = folder.resolve("stderr");
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                // A killed process leaves its unpacked native libraries behind.
                "-Djava.io.tmpdir=" + folder,
                "-Dfallgate.home=" + System.getProperty("fallgate.home"),
                "-Dfallgate.cache=" + System.getProperty("fallgate.cache"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                "--config",
                config().toString())
            .redirectOutput(folder.resolve("stdout").toFile())
            .redirectError(log.toFile())
            .start();
    Hub.patiently()
        .until(() -> !process.isAlive() || LISTENING.matcher(Files.readString(log)).find());
    Matcher port = LISTENING.matcher(Files.readString(log));
    assertThat(port.find()).as(Files.readString(log)).isTrue();
    return Hub.admin(Integer.parseInt(port.group(1)));
  }

  @Test
  void aFallIsStreamedDeliveredAndExportedForReplayAndSigtermStopsCleanly() throws Exception {
    Hub hub = start();
    try (Hub.Lines events = hub.events()) {
      hub.post(SAMPLES, FALL);
      String id = events.first("fall").path("id").asText();
      assertThat(receiver.first("fall").json().path("id").asText()).isEqualTo(id);
      String path = "/api/v1/incidents/" + id;
      assertThat(hub.json(path).path("timeline").findValuesAsText("event"))
          .startsWith("pre_impact", "fall");
      Path clip = Files.writeString(folder.resolve("clip.csv"), hub.get(path + "/clip.csv").body());
      assertThat(Cli.run("replay", "--json", clip).out()).containsPattern("\"type\": ?\"fall\"");

      process.destroy();
      assertThat(process.waitFor()).isZero();
    }
    assertThat(folder.resolve("data/fallgate.db-wal")).doesNotExist();
    assertThat(folder.resolve("stdout")).isEmptyFile();
    assertThat(folder.resolve("stderr"))
        .content()
        .doesNotContain(Hub.ADMIN, "/hook", "WARN", "ERROR");
  }

  @Test
  void killedAtTwentyMomentsItDeliversEveryCommittedFallAndStoresNoneTwice() throws Exception {
    Random random = new Random(20);
    Set<String> known = new HashSet<>();
    List<String> storedBefore = List.of();
    for (int round = 0; round < 20; round++) {
      // Refusing, then taking the request without an answer, then working.
      receiver.answer(round < 8 ? Receiver.DOWN : round < 12 ? Receiver.SILENT : 200);
      Hub hub = start();
      List<String> stored = stored(hub);
      assertThat(stored)
          .containsAll(storedBefore)
          .containsAll(known)
          .hasSizeLessThanOrEqualTo(storedBefore.size() + 1);
      storedBefore = stored;
      try (Hub.Lines events = hub.events()) {
        hub.post(SAMPLES, FALL);
        // The moment counts from the samples, from the alert, or from its commit.
        if (round % 4 > 0) {
          String id = events.first("fall").path("id").asText();
          if (round % 4 == 3) {
            assertThat(stored(hub)).contains(id);
            known.add(id);
          }
        }
        TimeUnit.MICROSECONDS.sleep((long) Math.pow(800_000, 0.4 + 0.6 * random.nextDouble()));
        kill();
      }
      receiver.calls().forEach(call -> known.add(call.json().path("incident").asText()));
    }

    List<String> stored = stored(start());
    assertThat(stored).doesNotHaveDuplicates().containsAll(known).hasSizeBetween(5, 20);
    Hub.patiently()
        .untilAsserted(
            () ->
                assertThat(receiver.taken("fall"))
                    .extracting(call -> call.json().path("id").asText())
                    .containsAll(stored));
    // The hub remembers who is down, so the walk before each later fall is a recovery.
    Map<String, Set<String>> messageIds =
        receiver.calls().stream()
            .collect(
                Collectors.groupingBy(
                    call -> call.json().path("type").asText(),
                    Collectors.mapping(
                        call -> call.headers().getFirst("webhook-id"), Collectors.toSet())));
    assertThat(messageIds.keySet()).isSubsetOf("fall", "recovered");
    assertThat(messageIds.get("fall"))
        .as("one message id for each incident, however often it was sent")
        .hasSameSizeAs(stored);
  }

  private static List<String> stored(Hub hub) {
    List<String> ids = new ArrayList<>();
    for (JsonNode incident : hub.json("/api/v1/incidents")) {
      ids.add(incident.path("id").asText());
    }
    return ids;
  }

  @Test
  void aBadConfigGivesOneLineAndExitTwo() throws IOException {
    Path file = Files.writeString(folder.resolve("bad.yaml"), "data_dir: data\nresidnets: []\n");
    assertThat(Cli.run("run", "--config", file))
        .isEqualTo(
            new Cli(2, "", file + ":2: unknown key 'residnets'; did you mean 'residents'?\n"));
  }

  @Test
  void testAlertSaysWhatBecameOfEachChannel() throws IOException {
    assertThat(Cli.run("test-alert", "--config", config()))
        .isEqualTo(new Cli(0, "family: delivered\n", ""));
    assertThat(receiver.taken("test")).hasSize(1);
    receiver.answer(403);
    assertThat(Cli.run("test-alert", "--config", config(), "family"))
        .isEqualTo(new Cli(1, "family: failed: the receiver answered 403\n", ""));
    assertThat(Cli.run("test-alert", "--config", config(), "famly").exit()).isEqualTo(2);
  }
}
