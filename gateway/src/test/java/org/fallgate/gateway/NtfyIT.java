package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.delivery.ChannelProbe;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against the real ntfy server, locked down as the manual says. The hub is on loopback only. */
class NtfyIT {
  /** The user "hub", whose password is "blåbær" (bcrypt). */
  private static final String SERVER =
      """
      listen-http: 127.0.0.1:%d
      cache-file: %2$s/cache.db
      auth-file: %2$s/users.db
      auth-default-access: deny-all
      auth-users: ["hub:$2a$10$lLE9Mjmwd7Dw8TENaGJlG.vaB/o5enL0Pt7YMxLmujaG.Pt2KLCja:user"]
      auth-access:
        - "hub:family:write-only"
        - "hub:replies:read-only"
        - "hub:closed:read-only"
        - "*:family:read-only"
        - "*:replies:write-only"
      visitor-request-limit-exempt-hosts: 127.0.0.1
      """;

  @TempDir Path folder;
  private Process server;
  private Hub phone;
  private Gateway gateway;

  @BeforeEach
  void start() throws IOException {
    phone = new Hub(Mosquitto.freePort(), "");
    Files.writeString(folder.resolve("server.yml"), SERVER.formatted(phone.port(), folder));
    serve();
  }

  private void serve() throws IOException {
    String program = Needs.program("ntfy").toString();
    server =
        new ProcessBuilder(program, "serve", "--config", folder.resolve("server.yml").toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("ntfy.log").toFile())
            .start();
    Hub.patiently().ignoreExceptions().until(() -> phone.get("/v1/health").statusCode() == 200);
  }

  @AfterEach
  void stop() {
    Optional.ofNullable(gateway).ifPresent(Gateway::close);
    Optional.ofNullable(server).ifPresent(it -> it.destroyForcibly().onExit().join());
  }

  private Config config(String password, String replyTopic, String more) {
    String yaml =
        """
        residents: [{id: room-1, sensor: {type: network}}, {id: room-2, sensor: {type: network}}]
        channels:
          - id: family
            type: ntfy
            url: http://127.0.0.1:%1$d/family
            reply_url: http://127.0.0.1:%1$d/%2$s
            username: hub
            password: %3$s
        """;
    return ConfigFile.parse(
        Hub.HTTP + yaml.formatted(phone.port(), replyTopic, password) + more, folder);
  }

  private void startHub(String more) {
    gateway = Gateway.start(config("blåbær", "replies", more));
  }

  private JsonNode incident(Alert fall) {
    return Hub.admin(gateway.port()).json("/api/v1/incidents/" + fall.id());
  }

  private void awaitState(Alert fall, String state) {
    eventually(() -> incident(fall).path("state").asText(), state::equals);
  }

  /** The buttons with this label that the phone has been shown, oldest first. */
  private List<JsonNode> buttons(String label) {
    return phone
        .get("/family/json?poll=1")
        .body()
        .lines()
        .flatMap(line -> Json.read(line, JsonNode.class).path("actions").valueStream())
        .filter(button -> button.path("label").asText().equals(label))
        .toList();
  }

  private record Call(Alert fall, JsonNode coming) {}

  private Call fall(String resident) {
    Alert fall = Alerts.of("fall", resident, Instant.now());
    gateway.raise(fall);
    Predicate<JsonNode> its = button -> button.path("body").asText().contains(fall.id());
    return new Call(
        fall,
        eventually(
                () -> buttons("I'm coming").stream().filter(its).findFirst(), Optional::isPresent)
            .orElseThrow());
  }

  /** Makes the request that the button describes, as the app does. */
  private void press(JsonNode button) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(button.path("url").asText()))
            .method(
                button.path("method").asText(),
                HttpRequest.BodyPublishers.ofString(button.path("body").asText()));
    assertThat(request.build().uri().getPort()).isEqualTo(phone.port());
    assertThat(phone.send(request).statusCode()).isEqualTo(200);
  }

  @Test
  void aButtonAnswersForItsOwnResidentAndAForgedReplyNone() {
    startHub("");
    Call first = fall("room-1");
    Call second = fall("room-2");
    String real = first.coming.path("body").asText();
    String other = second.coming.path("body").asText();
    for (String forged :
        List.of(
            other.substring(0, other.length() - 4) + "AAAA",
            real.replace(first.fall.id(), second.fall.id()),
            second.fall.id(),
            "\1".repeat(2000))) {
      assertThat(phone.post("/replies", forged).statusCode()).isEqualTo(200);
    }
    press(first.coming);

    awaitState(first.fall, "acknowledged");
    assertThat(incident(first.fall).findValuesAsText("by")).containsOnly("ntfy");
    assertThat(incident(second.fall).path("state").asText()).isEqualTo("open");

    press(eventually(() -> buttons("I'm here"), it -> it.size() == 3).get(2));
    eventually(
        () -> incident(first.fall).path("timeline").toString(), it -> it.contains("arrived"));
  }

  @Test
  void aRepeatedReplyDoesNotAnswerAFallThatHasOpenedAgain() {
    startHub("arrive_within: 1s");
    Call call = fall("room-1");
    press(call.coming);
    eventually(() -> buttons("I'm coming"), it -> it.size() >= 2);
    gateway.close();

    // The hub now reads the first press again, then its repeat, and then the marker.
    startHub("arrive_within: 1h");
    Call marker = fall("room-2");
    press(call.coming);
    press(marker.coming);
    awaitState(marker.fall, "acknowledged");
    assertThat(incident(call.fall).path("state").asText()).isEqualTo("open");
  }

  @Test
  void aReplyIsNotLostWhileTheHubOrTheServerIsAway() throws IOException {
    startHub("");
    Call first = fall("room-1");
    Call second = fall("room-2");
    gateway.close();
    press(first.coming);
    startHub("");
    awaitState(first.fall, "acknowledged");

    server.destroyForcibly().onExit().join();
    Hub hub = Hub.admin(gateway.port());
    eventually(() -> hub.get("/api/v1/status").body(), it -> it.contains("cannot listen"));
    serve();
    press(second.coming);
    awaitState(second.fall, "acknowledged");
  }

  private List<String> seriousFindings(String password, String replyTopic) {
    Config config = config(password, replyTopic, "");
    try (ChannelProbe probe = new ChannelProbe(config)) {
      return probe.channel(config.channels().get(0)).stream()
          .filter(Diagnosis::serious)
          .map(Diagnosis::text)
          .toList();
    }
  }

  @Test
  void doctorTriesTheLoginAndBothRightsToTheReplyTopicAndAlertsNobody() {
    assertThat(seriousFindings("blåbær", "replies")).isEmpty();
    assertThat(seriousFindings("wrong", "replies")).asString().contains("refused the login");
    assertThat(seriousFindings("blåbær", "other")).asString().contains("cannot read reply_url");
    assertThat(seriousFindings("blåbær", "closed")).asString().contains("buttons cannot post");
    assertThat(phone.get("/family/json?poll=1").body()).isEmpty();
  }
}
