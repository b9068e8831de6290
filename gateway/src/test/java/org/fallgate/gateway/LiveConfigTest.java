package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The config is edited while the hub runs. */
class LiveConfigTest {
  private static final String CARER = "carer-token-of-a-lost-phone";
  private static final String OTHER_CARER = "carer-token-that-stays-good";
  private static final String SENSOR = "sensor-token-for-room-1";
  private static final String RESIDENT =
      "  - {id: room-1, sensor: {type: network, token: " + SENSOR + "}}\n";

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();
  private Path file;
  private Gateway gateway;
  private Hub hub;

  LiveConfigTest() throws IOException {}

  @AfterEach
  void stop() {
    gateway.close();
  }

  private String usual() {
    return "http: {port: 0, admin_token: %s, carer_tokens: [%s, %s]}\n"
            .formatted(Hub.ADMIN, CARER, OTHER_CARER)
        + receiver.channel()
        + "residents:\n"
        + RESIDENT;
  }

  private void start(String yaml) throws IOException {
    file = Files.writeString(folder.resolve("fallgate.yaml"), yaml);
    gateway = Gateway.start(ConfigFile.load(file));
    gateway.rules().follow(file);
    hub = Hub.admin(gateway.port());
  }

  private JsonNode save(String yaml) throws Exception {
    Files.writeString(file, yaml);
    gateway.rules().reload().get();
    return hub.json("/api/v1/status");
  }

  private int post(String resident, int from, int to) {
    return hub.post(
            "/api/v1/residents/" + resident + "/samples", Hub.body(Alerts.standing(from, to)))
        .statusCode();
  }

  @Test
  void aWithdrawnTokenStopsWorkingAndItsStreamsCloseWhileOthersStayOpen() throws Exception {
    start(usual());
    Hub lost = new Hub(gateway.port(), CARER);
    Socket lostEvents = Socket.open(lost, "/api/v1/events/ws");
    Socket sensor = Socket.open(new Hub(gateway.port(), SENSOR), "/api/v1/residents/room-1/stream");
    try (Hub.Lines lostPage = lost.events();
        Hub.Lines otherPage = new Hub(gateway.port(), OTHER_CARER).events()) {
      save(usual().replace(CARER + ", ", ""));
      gateway.raise(Alerts.of("fall"));

      assertThat(otherPage.first("fall")).isNotNull();
      assertThat(lost.get("/api/v1/status").statusCode()).isEqualTo(401);
      assertThat(lostEvents.closed().get(60, TimeUnit.SECONDS)).isEqualTo(1008);
      eventually(lostPage::lines, lines -> lines.toString().contains("closed"));
      assertThat(lostPage.data()).isEmpty();
      assertThat(sensor.closed()).isNotDone();

      save(usual().replace(SENSOR, SENSOR + "-renewed"));
      assertThat(sensor.closed().get(60, TimeUnit.SECONDS)).isEqualTo(1008);
    }
  }

  @Test
  void aFirstTokenClosesTheStreamsThatNeededNone() throws Exception {
    start("http: {port: 0}\nresidents: [{id: room-1, sensor: {type: network}}]");
    Socket anyone = Socket.open(hub, "/api/v1/events/ws");
    save(usual());
    assertThat(anyone.closed().get(60, TimeUnit.SECONDS)).isEqualTo(1008);
  }

  @Test
  void residentsComeAndGoAndTheOpenFallOfOneWhoHasGoneCarriesOn() throws Exception {
    start(usual());
    Socket socket = Socket.open(hub, "/api/v1/residents/room-1/stream");
    Alert fall = Alerts.of("fall");
    gateway.raise(fall);

    JsonNode status =
        save(usual().replace(RESIDENT, "  - {id: room-2, sensor: {type: network}}\n"));

    assertThat(status.path("residents").findValuesAsText("name")).containsExactly("room-2");
    assertThat(post("room-1", 0, 10)).isEqualTo(404);
    assertThat(post("room-2", 0, 10)).isEqualTo(200);
    assertThat(socket.closed().get(60, TimeUnit.SECONDS)).isNotNull();
    assertThat(hub.get("/metrics").body()).contains("resident=\"room-2\"").doesNotContain("room-1");
    assertThat(hub.post("/api/v1/incidents/" + fall.id() + "/ack", "").body())
        .contains("\"acknowledged\"");

    save(usual());
    assertThat(post("room-1", 0, 10)).isEqualTo(200);
    eventually(() -> hub.resident(0).path("samples").asInt(), count -> count == 10);
  }

  @Test
  void anUnsentFallGoesToItsChannelsCorrectedAddressAndToANewChannel() throws Exception {
    receiver.answer(500);
    start(usual());
    gateway.raise(Alerts.of("fall"));
    String id =
        eventually(receiver::calls, all -> !all.isEmpty())
            .get(0)
            .json()
            .path("message_id")
            .asText();

    try (Receiver corrected = new Receiver();
        Receiver added = new Receiver()) {
      String second = "}, {id: son, type: webhook, url: '" + added.url("/") + "'}]";
      JsonNode status =
          save(usual().replace(receiver.channel(), corrected.channel().replace("}]", second)));

      assertThat(status.path("channels").findValuesAsText("id")).containsExactly("family", "son");
      assertThat(corrected.first("fall").json().path("message_id").asText()).isEqualTo(id);
      assertThat(added.first("fall").json().path("reminder").asBoolean()).isFalse();
    }
  }

  @Test
  void aShorterEscalationAppliesToAFallThatIsOpen() throws Exception {
    start(usual() + "escalation: [{after: 1h, notify: [family]}]");
    gateway.raise(Alerts.of("fall"));
    save(
        usual()
            + "escalation: [{after: 1s, notify: [family]}]\nheartbeat: {url: '"
            + receiver.url("/alive")
            + "'}");

    eventually(
        receiver::calls,
        all ->
            all.stream().map(Receiver.Call::path).toList().containsAll(List.of("/hook", "/alive")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "  - {id: room-2, sensor: {type: netwrok}}",
        "  - {id: room-2, sensor: {type: network}, parameters: {long_lie_s: 1}}",
        "  - {id: room-2, sensor: {type: network}, profile: none}",
        "  - {id: room-2"
      })
  void aBadFileChangesNothingAndSaysWhereUntilItIsCorrected(String line) throws Exception {
    start(usual());
    JsonNode status = save(usual().replace(CARER + ", ", "") + line);

    assertThat(status.at("/hub/config_error/message").asText()).startsWith(file + ":5: ");
    assertThat(status.path("residents")).hasSize(1);
    assertThat(new Hub(gateway.port(), CARER).get("/api/v1/status").statusCode()).isEqualTo(200);
    JsonNode corrected = save(usual()).path("hub");
    assertThat(corrected.path("config_error").isNull()).isTrue();
    assertThat(corrected.path("rule_error").isNull()).isTrue();
  }

  @Test
  void aBrokenRuleFileDoesNotKeepATokenAlive() throws Exception {
    Path site = Files.createDirectory(folder.resolve("site"));
    start("rules: {dir: site}\n" + usual());
    Files.writeString(site.resolve("own.epl"), "select 'open from Motion");
    JsonNode status =
        save(
            "rules: {dir: site}\n"
                + usual().replace(CARER + ", ", "")
                + "  - {id: room-2, sensor: {type: network}}");

    assertThat(status.at("/hub/rule_error/message").asText()).contains("own.epl:1");
    assertThat(status.at("/hub/config_error").isNull()).isTrue();
    assertThat(new Hub(gateway.port(), CARER).get("/api/v1/status").statusCode()).isEqualTo(401);
    assertThat(post("room-2", 0, 10)).isEqualTo(200);
  }

  @Test
  void keysThatNeedARestartAreNamedAndTheRestIsApplied() throws Exception {
    start(usual());
    JsonNode status =
        save("hub: {id: other, name: Ward}\n" + usual().replace("port: 0", "port: 1"));

    assertThat(status.at("/hub/restart_needed"))
        .extracting(JsonNode::asText)
        .containsExactly("hub.id", "http.port");
    assertThat(status.at("/hub/id").asText() + " " + status.at("/hub/name").asText())
        .isEqualTo("home Ward");
    assertThat(status.at("/hub/self_test/passed").asBoolean()).isTrue();
    assertThat(save(usual()).at("/hub/restart_needed")).isEmpty();
  }

  @Test
  void aBrokerItsChannelAndItsSensorsCanBeAddedAndChanged() throws Exception {
    start(usual());
    try (Mosquitto broker = new Mosquitto(folder)) {
      broker.takeAll();
      String withMqtt =
          broker.setting()
              + usual().replace("}]\nresidents", "}, {id: home, type: mqtt}]\nresidents")
              + "  - {id: room-2, sensor: {type: mqtt}}\n";
      for (String yaml :
          List.of(
              withMqtt,
              withMqtt + "  - {id: room-3, sensor: {type: mqtt}}",
              withMqtt.replace("'}\nhttp", "', topic_prefix: other}\nhttp"))) {
        save(yaml);
        eventually(
            () -> hub.post("/api/v1/channels/home/test", "").statusCode(), code -> code == 200);
        eventually(
            () -> hub.json("/api/v1/status").findValuesAsText("link"),
            links -> links.stream().skip(2).allMatch("subscribed"::equals));
      }
      assertThat(save(usual()).path("channels")).hasSize(1);
    }
  }
}
