package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.setup.NewConfig;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.process.Build;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.fallgate.simulator.wearable.ble.MotionPump;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code setup} as a process, with its answers on standard input. */
class SetupIT {
  private static final String NAME = "Zoë \"Z\" O'Neil: #1 $x";

  @TempDir Path folder;

  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void end() {
    processes.forEach(Process::destroyForcibly);
  }

  private Path site() {
    return folder.resolve("site");
  }

  private Process start(List<String> command, String log) throws IOException {
    processes.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(log).toFile())
            .start());
    return processes.get(processes.size() - 1);
  }

  private Process setup(String bus, String... answers) throws IOException {
    Process setup = start(Build.current().command("setup", site().toString(), "--bus", bus), "out");
    setup
        .getOutputStream()
        .write((String.join("\n", answers) + "\n").getBytes(StandardCharsets.UTF_8));
    setup.getOutputStream().flush();
    return setup;
  }

  private String noBus() {
    return "unix:path=" + folder.resolve("none");
  }

  private String output() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("out")), StandardCharsets.UTF_8);
  }

  private void awaitOutput(String text) {
    Hub.patiently().untilAsserted(() -> assertThat(output()).contains(text));
  }

  /** Reads them as a camera would: from the blocks on the screen. */
  private List<String> codes() throws Exception {
    List<String> texts = new ArrayList<>();
    for (MatchResult code :
        Pattern.compile("(?m)(^[ ▀▄█]{20,}\n)+").matcher(output()).results().toList()) {
      List<String> lines = code.group().lines().toList();
      int side = 4 * lines.get(0).length();
      int[] pixels = new int[side * side];
      Arrays.setAll(
          pixels,
          i ->
              (i / side / 4 % 2 == 0 ? "▀█" : "▄█")
                          .indexOf(lines.get(i / side / 8).charAt(i % side / 4))
                      < 0
                  ? 0xFFFFFF
                  : 0);
      texts.add(
          new QRCodeReader()
              .decode(
                  new BinaryBitmap(new HybridBinarizer(new RGBLuminanceSource(side, side, pixels))),
                  Map.of(DecodeHintType.PURE_BARCODE, true))
              .getText());
    }
    return texts;
  }

  @Test
  void fromNothingToAnAnsweredTestWithNoFileEdited() throws Exception {
    Needs.program("dbus-daemon");
    Hub phone = new Hub(Mosquitto.freePort(), "");
    Path server =
        Files.writeString(folder.resolve("server.yml"), "listen-http: 127.0.0.1:" + phone.port());
    start(
        List.of(Needs.program("ntfy").toString(), "serve", "--config", server.toString()), "ntfy");
    Hub.patiently().ignoreExceptions().until(() -> phone.get("/v1/health").statusCode() == 200);
    AtomicReference<Double> forceG = new AtomicReference<>(1.0);

    try (BluezStandIn bluez = BluezStandIn.start();
        MotionPump pump = new MotionPump()) {
      pump.add(
          bluez.add(new BleDevice("02:00:00:00:01:0A", "witmotion")),
          IntStream.iterate(0, i -> i + 1)
              .mapToObj(i -> Sample.of(i / 100.0, 0, 0, forceG.get(), 0, 0, 0))
              .iterator());
      Process setup =
          setup(
              bluez.busAddress(),
              "hub",
              NAME,
              "Flat 2",
              "1",
              "chest",
              "no",
              "22:00-07:00",
              "",
              "http://127.0.0.1:" + phone.port(),
              "Daughter",
              "No",
              "",
              "Upstairs",
              "",
              "",
              "yes",
              "skip");
      awaitOutput("Shake it now.");
      forceG.set(3.0);
      awaitOutput("Press \"I'm coming\"");
      assertThat(site()).doesNotExist();
      JsonNode button =
          phone.json(URI.create(codes().get(0)).getPath() + "/json?poll=1").at("/actions/0");
      phone.post(URI.create(button.path("url").asText()).getPath(), button.path("body").asText());

      assertThat(setup.waitFor(90, TimeUnit.SECONDS)).isTrue();
      assertThat(setup.exitValue()).as(output()).isZero();
    }

    assertTheAnswersAreInTheConfigAndTheCodes();
  }

  private void assertTheAnswersAreInTheConfigAndTheCodes() throws Exception {
    Path file = site().resolve("fallgate.yaml");
    Config config = ConfigFile.load(file);
    Config.Sensor sensor = config.sensors().get(0);
    assertThat(output())
        .contains(
            "Daughter has answered.",
            "self-test",
            "fallgate run --config",
            config.relays().get(0).token().reveal());
    assertThat(config.residents())
        .extracting("id", "name", "location")
        .containsExactly(tuple("zoe-z-o-neil-1-x", NAME, "Flat 2"));
    assertThat(sensor.device() + " " + sensor.setup().placement())
        .isEqualTo("02:00:00:00:01:0A CHEST");
    assertThat(config.escalation().steps())
        .containsExactly(
            new Config.Step(Duration.ZERO, List.of("daughter")),
            new Config.Step(Duration.ofMinutes(3), List.of("no")));
    assertThat(codes().subList(2, 5))
        .map(URI::create)
        .allMatch(it -> it.getQuery() == null && it.getPath().equals("/"))
        .map(URI::getFragment)
        .containsExactly(
            Stream.of(
                    config.carers().get(0).token(), config.carers().get(1).token(), sensor.token())
                .map(it -> "/?token=" + it.reveal())
                .toArray(String[]::new));
    assertThat(Files.readString(file)).contains("# An id belongs to a person");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void anEditedConfigIsKeptUnlessTheInstallerAgreesAndThenACopyIs() throws Exception {
    Cli.run("init", site(), "--port", 8123);
    Path file = site().resolve("fallgate.yaml");
    assertThat(NewConfig.isUnedited(Files.readString(file))).isTrue();
    String edited = Files.readString(file).replace("name: Ann", "name: Bea");
    Files.writeString(file, edited);

    assertThat(setup(noBus(), "", "").waitFor()).isOne();
    assertThat(file).hasContent(edited);

    setup(
            noBus(),
            "",
            "y",
            "李",
            "",
            "phone",
            "",
            "yes",
            "phone",
            "waist",
            "",
            "",
            "",
            "http://127.0.0.1:1",
            "Son",
            "",
            "",
            "",
            "skip")
        .waitFor();
    assertThat(ConfigFile.load(file).http().port()).as(output()).isEqualTo(8123);
    assertThat(ConfigFile.load(file).sensors()).hasSize(2).allMatch(it -> it.token() != null);
    assertThat(site().toFile().listFiles((dir, name) -> name.contains(".before-")))
        .singleElement()
        .satisfies(it -> assertThat(it).hasContent(edited));
  }

  @Test
  void anInterruptionABadAnswerAndTooFewAnswersLeaveNothing() throws Exception {
    Process interrupted = setup(noBus(), "hub", "Ann");
    awaitOutput("Where should help come to?");
    interrupted.destroy();
    interrupted.waitFor();

    assertThat(setup(noBus(), "hub", "Ann", "", "phone", "wrist").waitFor()).isEqualTo(2);
    assertThat(output()).contains("answer with one of pocket, waist, chest");
    Process cutShort = setup(noBus(), "hub");
    cutShort.getOutputStream().close();
    assertThat(cutShort.waitFor()).isEqualTo(2);
    assertThat(site()).doesNotExist();
  }

  @Test
  void aRelayIsTriedAgainstItsHubAndItsTokenStaysText() throws Exception {
    String token = "a-token-with-$HOME-\"and\"-`more`";
    String yaml =
        "relays: [{id: up, token: '%s'}]\nresidents: [{id: a, sensor: {type: network}}]"
            .formatted(token);
    try (Gateway gateway = Gateway.start(ConfigFile.parse(Hub.HTTP + yaml, folder))) {
      assertThat(
              setup(noBus(), "relay", gateway.url(), "wrong", "no", gateway.url(), token).waitFor())
          .isZero();
    }

    assertThat(output()).containsSubsequence("refuses the token", "lets this relay in");
    start(
            List.of("sh", "-c", ". \"$0\"; printf %s \"$FALLGATE_TOKEN\"", site() + "/relay.env"),
            "out")
        .waitFor();
    assertThat(output()).isEqualTo(token);
  }
}
