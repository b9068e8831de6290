package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code record} says, and leaves on disk, when something is wrong. */
class RecordFaultsIT {
  private static final String SITE =
      """
      http: {port: %d, admin_token: %s}
      residents:
        - {id: room-1, sensor: {type: network}}
        - {id: room-2, sensor: {type: network}}
      """;

  @TempDir Path folder;
  private Path config;
  private Path file;
  private Gateway gateway;
  private int sent;

  @BeforeEach
  void writeConfig() throws IOException {
    file = folder.resolve("takes/out.csv");
    config = folder.resolve("site.yaml");
    Files.writeString(config, SITE.formatted(Mosquitto.freePort(), Hub.ADMIN));
  }

  @AfterEach
  void stop() {
    if (gateway != null) {
      gateway.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--seconds=0, --seconds: give a number from 0.1 to 604800",
    "--seconds=-5, --seconds: give a number",
    "--seconds=NaN, --seconds: give a number",
    "--seconds=1e9, --seconds: give a number",
    "--seconds=ten, --seconds",
    "--seconds=1 --kind=fall, both --kind and --subject",
    "--seconds=1 --activity=trip, both --kind and --subject",
    "--seconds=1 --kind=tumble --subject=P1, --kind"
  })
  void badUsageIsRefused(String arguments, String message) {
    assertRefused(record(arguments.split(" ")), 2, message);
  }

  @Test
  void aGatewayThatCannotBeReachedOrLacksTheResidentIsOneLine() throws IOException {
    assertRefused(record("--seconds=1"), 1, "start it with 'fallgate run'");
    start();
    assertRefused(record("--seconds=1", "--token=wrong"), 2, "the token was refused");
    edit("room-1", "room-3");
    assertRefused(record("--seconds=1"), 2, "name one of [room-3, room-2]");
    Cli unapplied = Cli.run("record", "--config", config, "--resident=room-3", "--seconds=1", file);
    assertRefused(unapplied, 2, "the running gateway has only [room-1, room-2]");
    Files.writeString(config, SITE.formatted(0, Hub.ADMIN));
    assertRefused(record("--seconds=1"), 2, "http.port is 0");
    assertThat(record("--seconds=0.1", "--url", gateway.url()).err()).contains("Recording room-1");
  }

  @Test
  void aDestinationOrLabelThatWouldFailIsRefusedBeforeRecording() throws IOException {
    start();
    Path labels = Files.createDirectory(file.getParent()).resolve("labels.csv");
    Files.writeString(labels, "file;subject;kind\n");
    assertRefused(record("--seconds=60", "--kind=fall", "--subject=P1"), 2, "'placement'");
    Files.writeString(
        labels, "file;subject;kind;placement\né.csv;P;fall;waist\n", StandardCharsets.ISO_8859_1);
    assertRefused(record("--seconds=60", "--kind=fall", "--subject=山田"), 2, "its encoding");
    assertRefused(record("--seconds=60", "--kind=fall", "--subject= "), 2, "needs a subject");
    file = labels.resolve("out.csv");
    assertRefused(record("--seconds=60"), 2, "cannot be written");
    file = labels;
    assertThat(record("--seconds=60", "--force").err()).contains("is for a folder's labels");
    file = folder;
    assertThat(record("--seconds=60", "--force").err()).contains("is a folder");
  }

  @Test
  void aFileIsReplacedOnlyWhenAskedAndOnlyBySamples() throws Exception {
    start();
    Files.createDirectory(file.getParent());
    Files.writeString(file, "an earlier take\n".repeat(10_000));
    Cli refused = record("--seconds=1");
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("--force");
    Cli silent = record("--seconds=0.1", "--force", "--kind=daily", "--subject=P1");
    assertThat(silent.exit()).isEqualTo(1);
    assertThat(silent.err()).contains("no samples came", "switched on");
    assertThat(file).hasContent("an earlier take\n".repeat(10_000));
    assertThat(file.resolveSibling("labels.csv")).doesNotExist();

    CompletableFuture<Cli> run = inBackground("--seconds=2", "--force");
    Hub.patiently().until(() -> send() && run.isDone());
    assertThat(run.get().exit()).as(run.get().err()).isZero();
    assertThat(run.get().err()).containsPattern("\\d of 2 s: \\d+ samples");
    assertThat(file).content().startsWith("t,ax,ay,az,gx,gy,gz\n").doesNotContain("take");
  }

  @ParameterizedTest
  @CsvSource({
    "room-1, room-3, room-1 was removed",
    "admin-token, other-token, admin token was changed",
    ", , the gateway stopped"
  })
  void whatWasRecordedOutlivesAChangeOfConfigOrAStop(String from, String to, String message)
      throws Exception {
    start();
    gateway.rules().follow(config);
    CompletableFuture<Cli> run = inBackground("--seconds=600", "--kind=daily", "--subject=P1");
    Hub.patiently().until(() -> send() && Files.exists(file) && Files.size(file) > 100);
    String recorded = Files.readString(file);
    if (from == null) {
      gateway.close();
    } else {
      edit(from, to);
      gateway.rules().reload();
    }
    Cli ended = run.get(90, TimeUnit.SECONDS);
    assertThat(ended.exit()).isEqualTo(1);
    assertThat(ended.err()).contains(message, "add file out.csv, subject P1, kind daily");
    assertThat(file).content().startsWith(recorded).endsWith("\n");
  }

  @Test
  void aGatewayOnEveryAddressIsReachedThroughItsOwnCertificateAndNoOther() throws Exception {
    edit("http: {", "http: {bind: 0.0.0.0, tls: {certificate: cert.pem, key: key.pem}, ");
    newCertificate();
    start();
    Cli silent = record("--seconds=0.1");
    assertThat(silent.err()).contains("Recording room-1", "no samples came");
    newCertificate();
    assertRefused(record("--seconds=0.1"), 1, "TLS failed");
  }

  private void newCertificate() throws IOException, InterruptedException {
    String openssl =
        Needs.program("openssl")
            + " req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=hub.test";
    assertThat(new ProcessBuilder(openssl.split(" ")).directory(folder.toFile()).start().waitFor())
        .isZero();
  }

  private void start() {
    gateway = Gateway.start(ConfigFile.load(config));
  }

  private void edit(String from, String to) throws IOException {
    Files.writeString(config, Files.readString(config).replace(from, to));
  }

  private boolean send() {
    String body = Hub.body(Alerts.standing(sent, sent + 5));
    sent += 5;
    return Hub.admin(gateway.port()).post("/api/v1/residents/room-1/samples", body).statusCode()
        == 200;
  }

  private void assertRefused(Cli run, int exit, String message) {
    assertThat(run.err()).hasLineCount(1).contains(message);
    assertThat(run.exit()).isEqualTo(exit);
    assertThat(file.toFile()).doesNotExist();
  }

  private CompletableFuture<Cli> inBackground(String... more) {
    return CompletableFuture.supplyAsync(() -> record(more), work -> new Thread(work).start());
  }

  private Cli record(String... more) {
    List<Object> words =
        new ArrayList<>(List.of("record", "--config", config, "--resident=room-1", file));
    words.addAll(List.of(more));
    return Cli.run(words.toArray());
  }
}
