package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandIT {
  private static final String TOKEN = "the-admin-token-of-this-test";
  private static final String NETWORK = "{type: network, token: the-token-of-one-sensor}";

  @TempDir Path dir;
  private Gateway gateway;

  @AfterEach
  void stop() {
    if (gateway != null) {
      gateway.close();
    }
  }

  @Test
  void severalWearablesEachReportTheirTrueLeadAndConfirmation() throws IOException {
    start(NETWORK, "");
    Cli run = simulate("--token=" + TOKEN, "--scenario=fall", "--wearables=2", "--speed=5");
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(lines(run))
        .filteredOn(line -> line.get("type").asText().equals("impact"))
        .hasSize(2)
        .allMatch(line -> line.has("true_lead_ms") && line.has("confirmed_after_ms"));
    assertThat(lines(run))
        .filteredOn(line -> line.get("type").asText().equals("fall"))
        .allMatch(line -> !line.get("end_to_end_estimated").asBoolean())
        .allMatch(line -> line.get("end_to_end_ms").asDouble() > 0);
    assertThat(types(run)).contains("recovered");
    assertThat(new Hub(gateway.port(), TOKEN).json("/api/v1/incidents"))
        .extracting(incident -> incident.path("verdict").asText())
        .containsExactly("test", "test");
  }

  @Test
  void aRecordedFallSurvivesAPoorWebSocket() throws IOException {
    Path fall = Needs.dataset("sisfall").resolve("SisFall_dataset/SA01/F01_SA01_R01.txt");
    String config = start(NETWORK, "");
    Cli run =
        simulate(
            config,
            fall.toString(),
            "--transport=websocket",
            "--speed=5",
            "--packet-ms=4",
            "--loss=0.05",
            "--jitter-ms=40",
            "--bursts=10");
    assertThat(types(run)).containsSubsequence("fall", "impact", "summary");
    JsonNode summary = lines(run).get(lines(run).size() - 1);
    assertThat(summary.get("withheld").asInt()).isPositive();
    assertThat(summary.get("sent").asInt() + summary.get("withheld").asInt()).isEqualTo(3000);
  }

  @Test
  void aFallArrivesThroughMosquitto() throws IOException {
    int port = freePort();
    Process broker =
        new ProcessBuilder(Needs.program("mosquitto").toString(), "-p", String.valueOf(port))
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve("mosquitto.log").toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofMinutes(1))
          .ignoreExceptions()
          .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
      String config =
          start(
              "{type: mqtt, token: the-token-of-one-sensor}",
              "mqtt: {url: 'mqtt://127.0.0.1:" + port + "'}");
      assertThat(types(simulate(config, "--scenario=fall", "--speed=10"))).contains("fall");
    } finally {
      gateway.close();
      broker.destroy();
    }
  }

  @Test
  void aFallArrivesOverSimulatedBluetooth() throws IOException {
    Needs.program("dbus-daemon");
    String config =
        start(
            "{type: ble, address: '02:00:00:00:00:01', codec: movesense}",
            "ble: {bus: 'unix:path=" + dir.resolve("bus") + "'}");
    Cli run = simulate(config, "--scenario=fall", "--speed=3", "--seconds=11");
    assertThat(types(run)).as(run.err()).contains("fall");
  }

  @Test
  void aWrongTokenOrTooFewResidentsIsOneLineAndAStoppedGatewayFails() throws IOException {
    String config = start(NETWORK, "");
    assertRefused(simulate("--token=wrong", "--scenario=fall"), "the token was refused");
    assertRefused(simulate(config, "--scenario=fall", "--wearables=3"), "has 2 residents");
    assertRefused(simulate(config, "--scenario=fall", "--resident=nobody"), "[room-1, room-2]");
    gateway.close();
    Cli run = simulate(config, "--scenario=fall");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).hasLineCount(1).contains("no gateway answers");
  }

  @ParameterizedTest
  @CsvSource({
    "--seed=1, either recordings or a scenario",
    "--scenario=dance, 'dance'",
    "--loss=5, from 0 to 1",
    "none.csv, no such file"
  })
  void badUsageIsRefusedBeforeAnythingIsSent(String argument, String message) throws IOException {
    assertRefused(Cli.run("simulate", "--url=http://127.0.0.1:" + freePort(), argument), message);
  }

  static List<JsonNode> lines(Cli run) {
    return run.out().lines().map(line -> Json.read(line, JsonNode.class)).toList();
  }

  static List<String> types(Cli run) {
    return lines(run).stream().map(line -> line.get("type").asText()).toList();
  }

  private static void assertRefused(Cli run, String message) {
    assertThat(run.err()).hasLineCount(1).contains(message);
    assertThat(run.exit()).isEqualTo(2);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Starts a gateway and gives the option that names its config. */
  private String start(String firstSensor, String more) throws IOException {
    Path file = dir.resolve("site.yaml");
    Files.writeString(
        file,
        """
        http: {port: 0, admin_token: %s}
        residents:
          - {id: room-1, sensor: %s}
          - {id: room-2, sensor: {type: network}}
        %s
        """
            .formatted(TOKEN, firstSensor, more));
    gateway = Gateway.start(ConfigFile.load(file));
    return "--config=" + file;
  }

  private Cli simulate(String... arguments) {
    List<Object> words = new ArrayList<>(List.of("simulate", "--json", "--url", gateway.url()));
    words.addAll(List.of(arguments));
    return Cli.run(words.toArray());
  }
}
