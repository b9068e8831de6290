package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Buttons and a radar on a real Mosquitto. Each test has a resident of its own, and none has
 * samples.
 */
class InputsIT {
  private static final String CONFIG =
      """
      rules: {dir: "%s/rules/examples/bathroom-radar", parameters: {radar_hold_s: 1}}
      residents:
        - id: presses
          sensor: {type: network}
          inputs:
            - {name: help, topic: bath/button, field: action, equals: emergency}
            - {name: door, topic: hall/door}
        - id: stuck
          sensor: {type: network}
          cancel_window: 10m
          inputs: [{name: cancel, topic: chair/button}]
        - id: bathes
          sensor: {type: network}
          inputs: [{name: radar, topic: bath/radar, field: fall}]
      """;
  private static final String PRESS = "{\"action\": \"emergency\"}";

  private static Mosquitto broker;
  private static MqttClient client;
  private static Path file;
  private static Gateway gateway;
  private static Hub hub;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    broker = new Mosquitto(folder);
    client = broker.client();
    publish("bath/button", PRESS, true);
    publish("chair/button", "true", true);
    String yaml = CONFIG.formatted(System.getProperty("fallgate.home"));
    file = Files.writeString(folder.resolve("fallgate.yaml"), Hub.HTTP + broker.setting() + yaml);
    gateway = Gateway.start(ConfigFile.load(file));
    gateway.rules().follow(file);
    hub = Hub.admin(gateway.port());
    eventually(
        () -> hub.json("/api/v1/status").findValuesAsText("connected"),
        all -> !all.contains("false"));
  }

  @AfterAll
  static void stop() {
    if (broker != null) {
      Optional.ofNullable(gateway).ifPresent(Gateway::close);
      broker.close();
    }
  }

  private static void publish(String topic, String body, boolean retain) {
    client.publish(topic, Buffer.buffer(body), MqttQoS.AT_LEAST_ONCE, false, retain).await();
  }

  private static JsonNode inputAfter(int resident, int input, int messages) {
    return eventually(
        () -> hub.resident(resident).path("inputs").path(input),
        it -> it.path("messages").asInt() >= messages);
  }

  private static JsonNode incidents(String resident) {
    return hub.json("/api/v1/incidents?resident=" + resident);
  }

  @Test
  void onlyALivePressCallsWhateverElseIsPublished() {
    publish("hall/door", "x".repeat(300_000), false);
    publish("bath/button", "{\"battery\": 80}", false);
    publish("bath/button", "{\"action\": \"emer", false);
    JsonNode button = inputAfter(0, 0, 3);
    assertThat(button.path("unreadable").asInt()).isOne();
    assertThat(button.path("problem").asText()).contains("not a JSON object");
    assertThat(inputAfter(0, 1, 1).path("unreadable").asInt()).isPositive();
    assertThat(hub.get("/metrics").body())
        .contains("fallgate_inputs_unreadable_total{resident=\"presses\"}");
    assertThat(incidents("presses")).isEmpty();

    publish("bath/button", PRESS, false);
    JsonNode call = eventually(() -> incidents("presses"), all -> !all.isEmpty()).get(0);
    assertThat(call.path("type").asText()).isEqualTo("help");
    assertThat(call.at("/timeline/0/by").asText()).isEqualTo("button");
  }

  @Test
  void aStuckButtonCannotCancelAFallButAFreshPressCan() {
    inputAfter(1, 0, 1);
    gateway.raise(Alerts.of("fall", "stuck", Instant.now()));
    eventually(() -> incidents("stuck"), all -> !all.isEmpty());
    publish("chair/button", "true", false);
    inputAfter(1, 0, 2);
    assertThat(incidents("stuck").at("/0/state").asText()).isEqualTo("open");

    publish("chair/button", "false", false);
    publish("chair/button", "true", false);
    assertThat(
            eventually(() -> incidents("stuck").get(0), it -> it.has("cancelled_at"))
                .path("state")
                .asText())
        .isEqualTo("resolved");
  }

  @Test
  void aRadarThatIsMovedToAnotherTopicRaisesAFallWithNoWearable() throws Exception {
    Files.writeString(file, Files.readString(file).replace("bath/radar", "shower/radar"));
    gateway.rules().reload().get();
    eventually(
        () -> hub.resident(2).at("/inputs/0"),
        it -> it.path("topic").asText().equals("shower/radar") && it.path("connected").asBoolean());
    publish("shower/radar", "{\"fall\": true}", false);

    JsonNode fall = eventually(() -> incidents("bathes"), all -> !all.isEmpty()).get(0);
    assertThat(fall.at("/alert/rule").asText()).isEqualTo("radar-fall");
    assertThat(fall.path("state").asText()).isEqualTo("open");
  }
}
