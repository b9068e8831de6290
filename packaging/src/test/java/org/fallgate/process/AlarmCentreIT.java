package org.fallgate.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against pysiaalarm, a receiver that others wrote. */
class AlarmCentreIT {
  private static final String KEY = "0123456789ABCDEF";
  private static final String LONG_KEY = KEY + "FEDCBA9876543210";
  private static final String HUB =
      Hub.HTTP + "residents: [{id: room-1, sensor: {type: network}, zone: 12}]\nchannels:\n";

  @TempDir Path folder;
  private Process centre;
  private int port;

  @BeforeEach
  void start() throws IOException {
    String python = System.getenv("FALLGATE_PYSIAALARM");
    if (python == null) {
      Needs.missing("FALLGATE_PYSIAALARM does not name a Python that has pysiaalarm");
    }
    port = Mosquitto.freePort();
    Path script = Build.current().home().resolve("packaging/src/test/python/alarm_centre.py");
    centre =
        new ProcessBuilder(
                python, script.toString(), "" + port, "1111", "2222:" + KEY, "3333:" + LONG_KEY)
            .redirectOutput(folder.resolve("accepted").toFile())
            .redirectError(folder.resolve("refused").toFile())
            .start();
    awaitAccepted("ready");
  }

  @AfterEach
  void stop() {
    Optional.ofNullable(centre).ifPresent(Process::destroyForcibly);
  }

  private void awaitAccepted(String... lines) {
    Hub.patiently()
        .untilAsserted(
            () -> assertThat(Files.readAllLines(folder.resolve("accepted"))).contains(lines));
  }

  /** pysiaalarm takes a key's characters for its bytes. */
  private String channel(String id, String account, String key, String more) {
    String hex = HexFormat.of().formatHex(key.getBytes(StandardCharsets.US_ASCII));
    return "  - {id: %s, type: sia-dc09, host: 127.0.0.1, port: %d, account: %s%s%s}\n"
        .formatted(id, port, account, key.isEmpty() ? "" : ", key: " + hex, more);
  }

  @Test
  void itAcceptsPlainAndEncryptedAlarmsWhetherTheHubsClockIsRightSlowOrFast() throws IOException {
    // With no link test, it is the alarm itself that meets the wrong clock.
    String yaml =
        HUB
            + channel("plain", "1111", "", "")
            + channel("secret", "2222", KEY, ", link_test_every: never")
            + channel("tested", "3333", LONG_KEY, "");
    Path config = Files.writeString(folder.resolve("hub.yaml"), yaml);
    WallClock clock = new WallClock(folder);
    try (HubProcess hub =
        HubProcess.start(clock.wrapper(), Build.current(), config, folder.resolve("hub.log"))) {
      awaitAccepted("1111 plain RP", "3333 encrypted RP");
      List<Step> steps = Step.parse("stand:1,walk:6,fall:8,get-up:2,walk:6");
      int round = 0;
      for (int minutes : new int[] {0, -5, 10}) {
        clock.step(Duration.ofMinutes(minutes));
        double startS = 100.0 * round++;
        var samples =
            Scenario.once(steps, 100, 1).remaining().stream()
                .map(
                    it ->
                        Sample.of(
                            it.t() + startS, it.ax(), it.ay(), it.az(), it.gx(), it.gy(), it.gz()))
                .toList();
        hub.client().post("/api/v1/residents/room-1/samples", Hub.body(samples));
        awaitAll("MA012", round);
        String fall = hub.client().json("/api/v1/incidents?state=open").findValue("id").asText();
        hub.client().post("/api/v1/incidents/" + fall + "/resolve", "{}");
        awaitAll("MH012", round);
      }
      assertThat(hub.client().json("/api/v1/status").findValuesAsText("failed_attempts"))
          .containsExactly("0", "0", "0");
    }
    assertThat(folder.resolve("refused")).content().contains("timestamp is no longer valid");
  }

  private void awaitAll(String event, int times) {
    for (String account : List.of("1111 plain ", "2222 encrypted ", "3333 encrypted ")) {
      Hub.patiently()
          .untilAsserted(
              () ->
                  assertThat(Files.readAllLines(folder.resolve("accepted")))
                      .filteredOn((account + event)::equals)
                      .hasSize(times));
    }
  }

  @Test
  void aWrongKeyOrAccountIsNoDelivery() {
    String yaml =
        HUB
            + channel("right", "2222", KEY, "")
            + channel("key", "3333", KEY, "")
            + channel("account", "4444", "", "")
            + channel("both", "4444", KEY, "");
    var failures = Alerts.testChannels(ConfigFile.parse(yaml, folder));

    assertThat(failures.remove("right")).isEmpty();
    assertThat(failures.values()).hasSize(3).allMatch(Optional::isPresent);
    assertThat(failures.get("account")).get().asString().contains("check the account");
    awaitAccepted("2222 encrypted RX000");
  }
}
