package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a real Mosquitto, with a client that plays both the sensors and Home Assistant. */
class MqttIT {
  private static final String ROOM = "fallgate/ward/room-1/";
  private static final String CONFIG =
      """
      hub: {id: ward}
      residents:
        - {id: room-1, name: "Room #1/+", sensor: {type: mqtt}}
        - {id: room-2, sensor: {type: mqtt, token: sensor-token-for-room-2}}
        - {id: room-3, sensor: {type: network}, cancel_window: 5m}
      channels: [{id: home, type: mqtt}]
      actuators: [{type: mqtt}]
      repeat_every: 1s
      """;

  private final Map<String, List<String>> heard = new ConcurrentHashMap<>();
  private Vertx vertx;
  private Mosquitto broker;
  private MqttClient client;
  private Path file;
  private Config config;
  private Gateway gateway;
  private Hub hub;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    broker = new Mosquitto(folder);
    vertx = EventLoop.create();
    join();
    file = Files.writeString(folder.resolve("hub.yaml"), Hub.HTTP + broker.setting() + CONFIG);
    config = ConfigFile.load(file);
    gateway = Gateway.start(config);
    hub = Hub.admin(gateway.port());
    hear("fallgate/ward/status", "online");
  }

  @AfterEach
  void stop() {
    if (broker != null) {
      Optional.ofNullable(gateway).ifPresent(Gateway::close);
      vertx.close().await();
      broker.close();
    }
  }

  /** With a lasting session, so that it misses nothing when it rejoins later than the gateway. */
  private void join() {
    MqttClientOptions options =
        new MqttClientOptions().setClientId("listener").setCleanSession(false);
    client = MqttClient.create(vertx, options.setMaxMessageSize(1 << 20));
    Promise<Void> subscribed = Promise.promise();
    client.subscribeCompletionHandler(answer -> subscribed.tryComplete());
    client.publishHandler(message -> on(message.topicName()).add(message.payload().toString()));
    client.connect(broker.port(), "127.0.0.1").compose(ok -> client.subscribe("#", 1)).await();
    subscribed.future().await();
  }

  private List<String> on(String topic) {
    return heard.computeIfAbsent(topic, key -> new CopyOnWriteArrayList<>());
  }

  private String hear(String topic, String part) {
    return eventually(
            () -> on(topic).stream().filter(body -> body.contains(part)).findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  private void publish(String topic, String body, boolean retain) {
    client.publish(topic, Buffer.buffer(body), MqttQoS.AT_LEAST_ONCE, false, retain).await();
  }

  private JsonNode entity(String component, String key) {
    String topic = "homeassistant/" + component + "/fallgate__ward__room-1/" + key + "/config";
    return Json.read(hear(topic, "unique_id"), JsonNode.class);
  }

  private void awaitCount(int resident, String field, int count) {
    eventually(() -> hub.resident(resident), status -> status.path(field).asInt() == count);
  }

  @Test
  void twoPublishersOnOneSensorsTopicAreAFault() {
    eventually(() -> hub.resident(0), status -> status.path("link").asText().equals("subscribed"));
    for (int row = 0; row < 2000; row += 50) {
      for (int from : new int[] {row, row + 90_000}) {
        Buffer body = Buffer.buffer(Hub.body(Alerts.standing(from, from + 50)));
        client.publish(ROOM + "samples", body, MqttQoS.AT_MOST_ONCE, false, false).await();
      }
    }
    assertThat(hear(ROOM + "alert", "Two senders")).contains("sensor_fault");
  }

  @Test
  void samplesArriveAndBadMessagesCostOnlyThemselves() {
    eventually(
        () -> hub.json("/api/v1/status").findValuesAsText("link"),
        links -> links.subList(0, 2).equals(List.of("subscribed", "subscribed")));
    String other = "fallgate/ward/room-2/samples";
    String signed = "{\"token\":\"sensor-token-for-room-2\",\"battery\":55,";
    publish(ROOM + "samples", "garbage", false);
    publish(ROOM + "samples", Hub.body(Alerts.standing(0, 2000)), false);
    publish(other, Hub.body(Alerts.standing(0, 7)), false);
    awaitCount(0, "samples", 2000);
    publish(ROOM + "samples", " ".repeat(SensorMessage.MAX_STREAMED_BYTES + 1), false);
    publish(other, signed + Hub.body(Alerts.standing(0, 50)).substring(1), false);
    awaitCount(1, "samples", 50);
    awaitCount(1, "bad_frames", 1);
    awaitCount(0, "bad_frames", 2);
    hear("fallgate/ward/room-2/state", "\"connected\":\"ON\",\"battery\":55");

    Hub.patiently()
        .until(
            () -> {
              publish(ROOM + "samples", Hub.body(Alerts.standing(2000, 2010)), false);
              return hub.resident(0).path("samples").asInt() == 2010;
            });
  }

  @Test
  void aFallDuringAnOutageArrivesAfterItAndTheButtonEndsTheEscalation() throws IOException {
    String button = entity("button", "ack").path("command_topic").asText();
    publish(button, "PRESS", true);
    hear(button, "PRESS");
    broker.close();
    eventually(
        () -> hub.json("/api/v1/status"), status -> !status.at("/channels/0/ok").asBoolean());
    Alert fall = Alerts.of("fall");
    gateway.raise(Alerts.of("pre_impact"));
    gateway.raise(fall);
    String path = "/api/v1/incidents/" + fall.id();
    eventually(() -> hub.get(path).body(), body -> body.contains("delivery_delayed"));

    broker.start();
    join();
    assertThat(hear(ROOM + "alert", fall.id())).contains("\"event_type\":\"fall\"");
    hear(entity("binary_sensor", "fall").path("state_topic").asText(), "\"fall\":\"ON\"");
    hear(ROOM + "alert", "\"reminder\":true");
    assertThat(hub.json(path).path("state").asText())
        .as("despite a retained press")
        .isEqualTo("open");
    assertThat(on(ROOM + "pre_impact")).as("a late warning").isEmpty();

    publish(button, "PRESS", false);
    hear(ROOM + "alert", "\"type\":\"acknowledged\"");
    assertThat(hub.json(path).path("state").asText()).isEqualTo("acknowledged");
    // A second fall's reminders mark the time in which the first would have had its own.
    Alert marker = Alerts.of("fall", "room-2", Instant.now());
    gateway.raise(marker);
    eventually(() -> on("fallgate/ward/room-2/alert").size(), count -> count >= 3);
    assertThat(on(ROOM + "alert")).last().asString().contains("\"type\":\"acknowledged\"");

    publish(entity("button", "resolve").path("command_topic").asText(), "PRESS", false);
    awaitLast(ROOM + "state", "\"fall\":\"OFF\"");
  }

  private void awaitLast(String topic, String part) {
    eventually(() -> on(topic), all -> !all.isEmpty() && all.get(all.size() - 1).contains(part));
  }

  private void press(String button) {
    publish(entity("button", button).path("command_topic").asText(), "PRESS", false);
  }

  /** Saves the config with one change, and has the hub take it: by a restart, or by a reload. */
  private void edit(String old, String edited, boolean whileOff) throws IOException {
    assertThat(Files.readString(file)).contains(old);
    if (whileOff) {
      gateway.close();
    }
    Files.writeString(file, Files.readString(file).replace(old, edited));
    gateway = whileOff ? Gateway.start(ConfigFile.load(file)) : gateway;
  }

  private List<String> stillRetained(String part) {
    return heard.entrySet().stream()
        .filter(it -> it.getKey().contains(part) && it.getKey().matches(".*/(config|state)"))
        .filter(
            it ->
                !it.getValue().isEmpty() && !it.getValue().get(it.getValue().size() - 1).isEmpty())
        .map(Map.Entry::getKey)
        .toList();
  }

  @Test
  void theStateFollowsTheCareFromAskingToArrivalAndEachIncidentIsAnEvent() {
    String asked = "fallgate/ward/room-3/";
    gateway.raise(Alerts.of("fall", "room-3", Instant.now()));
    awaitLast(asked + "state", "\"care\":\"asking\",\"asking_until\":\"2");
    publish(asked + "cancel", "PRESS", false);
    awaitLast(asked + "state", "\"care\":\"idle\"");
    assertThat(on(asked + "alert")).noneMatch(it -> it.contains("\"type\":\"fall\""));

    Alert setBack = Alerts.of("fall", "room-1", Instant.now().minusSeconds(60));
    for (Alert fall : List.of(Alerts.of("fall"), setBack)) {
      gateway.raise(fall);
      hear(ROOM + "incident", fall.id());
    }
    awaitLast(ROOM + "state", "\"care\":\"calling\"");
    assertThat(hear(ROOM + "alert", "fall")).doesNotContain("_url");
    press("ack");
    awaitLast(ROOM + "state", "\"care\":\"coming\"");
    press("arrived");
    awaitLast(ROOM + "state", "\"care\":\"arrived\"");
    press("help");
    awaitLast(ROOM + "state", "\"help\":\"ON\"");
    awaitLast(ROOM + "incident", "\"event_type\":\"help\"");
    assertThat(on(ROOM + "incident")).hasSize(3);

    String pause = entity("switch", "paused").path("command_topic").asText();
    publish(pause, "soon", false);
    publish(pause, "48h", false);
    JsonNode paused = Json.read(hear(ROOM + "state", "\"paused\":\"ON\""), JsonNode.class);
    assertThat(Instant.parse(paused.path("paused_until").asText()))
        .isAfter(Instant.now().plus(Duration.ofHours(47)));
    publish(pause, "OFF", false);
    awaitLast(ROOM + "state", "\"paused\":\"OFF\"");
  }

  @Test
  void whatLeavesTheConfigLeavesTheBrokerButAnotherHubsResidentStays() throws IOException {
    gateway.rules().follow(file);
    hear("fallgate/ward/room-3/state", "fall");
    publish("fallgate/ward/other/state", "{\"fall\":\"OFF\",\"publisher\":\"other\"}", true);
    assertThat(stillRetained("room-2")).hasSizeGreaterThan(10);

    edit("id: room-2", "id: room-4", false);
    hear("fallgate/ward/room-4/state", "fall");
    eventually(() -> stillRetained("room-2"), List::isEmpty);

    edit("id: room-3", "id: room-5", true);
    gateway.rules().follow(file);
    hear("fallgate/ward/room-5/state", "fall");
    eventually(() -> stillRetained("room-3"), List::isEmpty);
    assertThat(stillRetained("room-1")).hasSizeGreaterThan(10);

    edit(broker.port() + "'", broker.port() + "', topic_prefix: moved", false);
    hear("moved/ward/room-1/state", "fall");
    eventually(() -> stillRetained("fallgate"), List.of("fallgate/ward/other/state")::equals);
    assertThat(on("fallgate/ward/alert")).as("no hub_id_in_use").isEmpty();
  }

  @Test
  void imOkIsTheResidentsCancelAndTheCarersButtonSaysThatItCloses() {
    assertThat(entity("button", "cancel").path("name").asText()).isEqualTo("I'm OK");
    assertThat(entity("button", "resolve").path("name").asText()).isEqualTo("Close incident");
  }

  @Test
  void aHubThatDiesIsDeclaredOfflineByTheBroker() {
    Vertx dying = EventLoop.create();
    BrokerLink link = new BrokerLink(dying.getOrCreateContext(), config.mqtt(), "dying", 1024);
    link.announceOn("fallgate/dying/status");
    link.start(new BrokerLink.Listener() {});
    hear("fallgate/dying/status", "online");
    dying.close().await();
    hear("fallgate/dying/status", "offline");
  }

  @Test
  void homeAssistantLearnsOfEachEntityAndOfTheHubGoingAway() {
    assertThat(entity("binary_sensor", "fall").at("/device/name").asText()).isEqualTo("Room #1/+");
    assertThat(entity("binary_sensor", "connected").path("device_class").asText())
        .isEqualTo("connectivity");
    assertThat(entity("sensor", "battery").path("availability_topic").asText())
        .isEqualTo("fallgate/ward/status");
    gateway.raise(Alerts.of("near_fall"));
    gateway.raise(Alerts.of("out_of_bed"));
    gateway.raise(Alerts.of("pre_impact"));
    hear(entity("event", "near_fall").path("state_topic").asText(), "\"event_type\":\"near_fall\"");
    assertThat(hear(ROOM + "alert", "out_of_bed")).contains("\"event_type\":\"other\"");
    hear(ROOM + "pre_impact", "latency_ms");

    heard.clear();
    publish("homeassistant/status", "online", false);
    entity("binary_sensor", "fall");

    assertThat(Alerts.testChannels(config)).containsEntry("home", Optional.empty());
    hear("fallgate/ward/alert", "\"type\":\"test\"");
    assertThat(on("fallgate/ward/status")).isEmpty();
    gateway.close();
    hear("fallgate/ward/status", "offline");
  }

  @Test
  void aSecondHubWithTheSameIdCannotTurnAnOpenFallOff(@TempDir Path other) {
    try (Hub.Lines events = hub.events()) {
      gateway.raise(Alerts.of("fall"));
      hear(ROOM + "state", "\"fall\":\"ON\"");
      assertThat(events.data()).noneMatch(it -> it.path("type").asText().equals("hub_id_in_use"));
      heard.clear();

      try (Gateway second =
          Gateway.start(ConfigFile.parse(Hub.HTTP + broker.setting() + CONFIG, other))) {
        assertThat(second.stalls()).isEmpty();
        hear(ROOM + "state", "\"fall\":\"OFF\"");
        awaitLast(ROOM + "state", "\"fall\":\"ON\"");
        assertThat(events.first("hub_id_in_use").path("detail").asText()).contains("hub.id");
      }
      hear("fallgate/ward/status", "offline");
      eventually(() -> on("fallgate/ward/status"), all -> all.get(all.size() - 1).equals("online"));
    }
  }
}
