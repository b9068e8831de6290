package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two sensors of one resident, through a running hub. */
class TwoSensorsTest {
  private static final String SAMPLES = "/api/v1/residents/ann/samples";
  private static final String BLUE = "token-of-the-blue-one";
  private static final String YAML =
      """
      residents:
        - id: ann
          sensors:
            - {id: blue, type: network, token: token-of-the-blue-one}
            - {id: phone, type: network, placement: pocket}
      """;
  private static final String STANDING = Hub.body(Alerts.standing(0, 200));

  @TempDir Path folder;

  @Test
  void aTokenOrAQueryPicksTheSensorAndTheStatusAndMetricsNameIt() {
    try (RunningHub hub = new RunningHub(folder, YAML)) {
      assertThat(hub.admin().post(SAMPLES, STANDING).body()).contains("?sensor=ID", "blue, phone");
      assertThat(hub.admin().post(SAMPLES + "?sensor=red", STANDING).statusCode()).isEqualTo(404);
      assertThat(hub.as(BLUE).post(SAMPLES + "?sensor=phone", STANDING).statusCode())
          .isEqualTo(403);
      assertThat(hub.admin().resident(0).path("watched").asBoolean()).isFalse();

      hub.admin().post(SAMPLES + "?sensor=phone", STANDING);
      JsonNode ann =
          Hub.eventually(() -> hub.admin().resident(0), it -> it.path("watched").asBoolean());
      assertThat(ann.path("placement").asText()).isEqualTo("pocket");
      assertThat(ann.path("sensors"))
          .extracting(it -> it.path("id").asText() + " " + it.get("worn"))
          .containsExactly("blue null", "phone true");

      hub.as(BLUE).post(SAMPLES, Hub.body(Alerts.standing(0, 50)));
      Hub.eventually(
          () -> hub.admin().get("/metrics").body(),
          it -> it.contains("fallgate_samples_total{resident=\"ann\"} 250"));
      assertThat(hub.admin().get("/metrics").body())
          .contains("fallgate_sensor_samples_total{resident=\"ann\",sensor=\"blue\"} 50");
    }
  }

  @Test
  void anUnwatchedResidentIsAnsweredFromTheLinksInTheMessage() throws IOException {
    try (Receiver family = new Receiver();
        RunningHub hub = new RunningHub(folder, YAML + family.channel() + "unwatched_after: 10s")) {
      JsonNode message = family.first("unwatched").json();
      String check = URI.create(message.path("ack_url").asText()).getPath();
      assertThat(hub.as(BLUE).json("/api/v1/resident").at("/screen/headline").asText())
          .isEqualTo("Please put your sensor on");

      assertThat(hub.as("").get(check).body()).contains("I'll check", "They are out");
      assertThat(hub.as("").post(check + "x", "").statusCode()).isEqualTo(401);
      assertThat(hub.as("").post(check, "").body())
          .contains("Someone will check")
          .doesNotContain("I'll check");
      hub.as("").post(URI.create(message.path("out_url").asText()).getPath(), "");
      assertThat(hub.admin().resident(0).at("/pause/reason").asText()).isEqualTo("out");
      assertThat(hub.as("").get(check).body()).contains("needs no answer");
    }
  }

  @Test
  void whatIsLearnedGoesWithTheDeviceThroughAnEditAndARestart() {
    String yaml = "ble: {bus: 'unix:path=%s'}\nresidents: [{id: ann, %s}]";
    String one =
        "sensor: {type: ble, address: '02:00:00:00:00:01', codec: uart}, parameters: {signal_lost_s: 3}";
    String renamed =
        one.replace("sensor: {", "sensors: [{id: blue, ")
            .replace("uart}", "uart}]")
            .replace(": 3}", ": 3600}");
    try (RunningHub hub = new RunningHub(folder, yaml.formatted(folder.resolve("bus"), one))) {
      Supplier<String> signal = () -> hub.admin().resident(0).at("/states/signal").asText();
      Hub.eventually(signal, "lost"::equals);
      hub.restart(yaml.formatted(folder.resolve("bus"), renamed));
      Hub.eventually(signal, "lost"::equals);

      hub.save(yaml.formatted(folder.resolve("bus"), renamed.replace(":01", ":02")));
      assertThat(signal.get()).isEmpty();
    }
  }

  @Test
  void overMqttATokenOrTheTopicPicksTheSensor() throws Exception {
    String yaml =
        "residents: [{id: ann, sensors: [{id: blue, type: mqtt, token: %s}, {id: green, type: mqtt}]}]";
    try (Mosquitto broker = new Mosquitto(folder);
        RunningHub hub = new RunningHub(folder, broker.setting() + yaml.formatted(BLUE))) {
      Hub.eventually(() -> hub.admin().resident(0).path("link").asText(), "subscribed"::equals);
      MqttClient client = broker.client();
      publish(client, "fallgate/home/ann/samples", Hub.body(Alerts.standing(0, 5)));
      publish(client, "fallgate/home/ann/samples/blue", Hub.body(Alerts.standing(0, 5)));
      publish(
          client,
          "fallgate/home/ann/samples",
          Hub.body(Alerts.standing(0, 20)).replaceFirst("\\{", "{\"token\": \"" + BLUE + "\","));
      publish(client, "fallgate/home/ann/samples/green", Hub.body(Alerts.standing(0, 30)));

      Hub.eventually(
          () -> hub.admin().resident(0).path("sensors").findValuesAsText("samples"),
          List.of("20", "30")::equals);
    }
  }

  private static void publish(MqttClient client, String topic, String body) {
    client.publish(topic, Buffer.buffer(body), MqttQoS.AT_LEAST_ONCE, false, false).await();
  }
}
