package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.relay.HubAddress;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.process.Build;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code relay} as a process, with the commands that ask about it. */
class RelayCommandIT {
  private static final String TOKEN = "token-of-the-relay";

  @TempDir Path folder;

  private void openssl(String arguments) throws Exception {
    String command =
        Needs.program("openssl")
            + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 "
            + arguments;
    assertThat(new ProcessBuilder(command.split(" ")).directory(folder.toFile()).start().waitFor())
        .isZero();
  }

  private String bus(String name) {
    return "unix:path=" + folder.resolve(name);
  }

  private Path configWithTls(int port) throws Exception {
    openssl("-keyout ca.key -out ca.pem -subj /CN=home");
    openssl(
        "-keyout key.pem -out cert.pem -subj /CN=hub -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1");
    return Files.writeString(
        folder.resolve("fallgate.yaml"),
        """
        http: {port: %d, admin_token: %s, tls: {certificate: cert.pem, key: key.pem}}
        ble: {bus: "%s"}
        relays: [{id: upstairs, name: Upstairs, token: %s}]
        residents: [{id: ann, sensor: {type: ble, address: "02:00:00:00:01:01", codec: movesense}}]
        """
            .formatted(port, Hub.ADMIN, bus("hub"), TOKEN));
  }

  @Test
  void overTlsWithAPrivateAuthorityItIsCheckedScansAndTakesASimulatedWalker() throws Exception {
    Needs.program("dbus-daemon");
    int port = Mosquitto.freePort();
    String url = "https://127.0.0.1:" + port;
    Path config = configWithTls(port);
    Path classes = folder.resolve("classes");
    ProcessBuilder command =
        new ProcessBuilder(
            Build.current()
                .command(
                    "relay", "--hub", url, "--ca-file", folder + "/ca.pem", "--bus", bus("relay")));
    command
        .environment()
        .putAll(Map.of("FALLGATE_TOKEN", TOKEN, "JAVA_OPTS", "-Xlog:class+load:file=" + classes));

    try (Gateway gateway = Gateway.start(ConfigFile.load(config))) {
      assertThat(HubAddress.of(url, TOKEN, null).problem()).get().asString().contains("TLS failed");
      assertThat(HubAddress.of(url, Hub.ADMIN, folder.resolve("ca.pem")).problem())
          .get()
          .asString()
          .contains("refuses the token");
      assertThat(Cli.run("doctor", "--config", config).out())
          .containsPattern("FAIL +relays +upstairs: it is not connected");
      Process relay;
      try (BluezStandIn bluez = BluezStandIn.at(bus("relay"))) {
        bluez.add(new BleDevice("02:00:00:00:01:0A", "witmotion"));
        relay =
            command
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(relay::destroyForcibly));
        Hub.patiently()
            .until(() -> Files.readString(folder.resolve("log")).contains("Connected to"));
        Hub.patiently()
            .until(
                () ->
                    Cli.run("doctor", "--config", config).out().contains("upstairs is connected"));
        assertThat(Cli.run("scan", "--config", config, "--seconds", 1).out())
            .containsSubsequence("Relay Upstairs:", "02:00:00:00:01:0A", "codec: witmotion");
      }
      Cli walk =
          Cli.run(
              "simulate",
              "--config",
              config,
              "--scenario",
              "walk:22,fall:5",
              "--walk",
              bus("relay"),
              "--stay",
              17,
              "--json");
      relay.destroy();

      assertThat(walk.lines())
          .as(walk.err())
          .filteredOn(it -> it.path("type").asText().equals("fall"))
          .singleElement()
          .matches(it -> it.path("heard_by").asText().equals("upstairs"));
      assertThat(relay.waitFor()).isZero();
      assertThat(Files.readString(classes))
          .contains("WearableSupervisor")
          .doesNotContain(" com.espertech", " ai.onnxruntime");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--token=x, give --hub",
    "--hub=hub:8080 --token=x, write it like",
    "--hub=http://127.0.0.1:1 --token=é, printable"
  })
  void badOptionsAreRefusedAtOnce(String options, String remedy) {
    Cli run = Cli.run((Object[]) ("relay " + options).split(" "));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(remedy);
  }
}
