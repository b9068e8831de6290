package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetSocket;
import io.vertx.mqtt.MqttServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a broker says of a message decides whether it counts as delivered. */
class BrokerAnswersTest {
  private static final String HUB =
      Hub.HTTP
          + """
      residents: [{id: room-1, sensor: {type: network}}]
      channels: [{id: home, type: mqtt}]
      """;

  @TempDir Path folder;

  private Config config(int port, String more) {
    String mqtt =
        "mqtt: {url: 'mqtt://127.0.0.1:%d', username: hub, password: secret}\n".formatted(port);
    return ConfigFile.parse(mqtt + more, folder);
  }

  private Mosquitto brokerThatAllows(String user) throws IOException {
    Path acl =
        Files.writeString(
            folder.resolve("acl"), "topic read #\nuser " + user + "\ntopic write #\n");
    return new Mosquitto(folder, "acl_file " + acl + "\n");
  }

  @Test
  void aDeniedPublishIsNoDelivery() throws IOException {
    try (Mosquitto broker = brokerThatAllows("hubb");
        Gateway gateway = Gateway.start(config(broker.port(), HUB))) {
      assertThat(Alerts.testChannels(config(broker.port(), HUB)).get("home"))
          .get()
          .asString()
          .contains("access list");

      Hub hub = Hub.admin(gateway.port());
      eventually(
          () -> hub.json("/api/v1/status").at("/channels/0/problem").asText(),
          it -> it.contains("denied"));
      Alert fall = Alerts.of("fall");
      gateway.raise(fall);
      String timeline =
          eventually(
              () -> hub.get("/api/v1/incidents/" + fall.id()).body(), it -> it.contains("deliver"));
      assertThat(timeline)
          .contains("delivery_delayed", "not authorized")
          .doesNotContain("\"delivered\"");
    }
  }

  @Test
  void aHubThatMayOnlyWriteDeliversEvenBehindAWardsDiscoveryMessages() throws IOException {
    String ward =
        IntStream.rangeClosed(1, 10)
            .mapToObj("{id: room-%d, sensor: {type: network}}"::formatted)
            .collect(Collectors.joining(", "));
    try (Mosquitto broker = brokerThatAllows("hub");
        Gateway gateway =
            Gateway.start(
                config(
                    broker.port(), HUB.replace("{id: room-1, sensor: {type: network}}", ward)))) {
      Hub hub = Hub.admin(gateway.port());
      broker.takeAll();
      gateway.raise(Alerts.of("fall"));
      eventually(
          () -> hub.json("/api/v1/status").at("/channels/0"),
          it -> it.path("delivered").asInt() == 1 && it.path("ok").asBoolean());
    }
  }

  @Test
  void aCallThatNoSubscriberTookIsRetriedUntilOneDoesButANoticeIsNot() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder);
        Gateway gateway = Gateway.start(config(broker.port(), HUB))) {
      Hub hub = Hub.admin(gateway.port());
      Supplier<JsonNode> channel = () -> hub.json("/api/v1/status").at("/channels/0");
      eventually(channel, it -> it.path("ok").asBoolean());
      gateway.raise(Alerts.of("battery_low"));
      assertThat(eventually(channel, it -> it.path("delivered").asInt() == 1).has("problem"))
          .isFalse();

      Alert fall = Alerts.of("fall");
      gateway.raise(fall);
      Supplier<String> timeline = () -> hub.get("/api/v1/incidents/" + fall.id()).body();
      assertThat(eventually(timeline, it -> it.contains("deliver")))
          .contains("delivery_delayed")
          .doesNotContain("\"delivered\"");
      assertThat(channel.get().path("problem").asText()).contains("nobody", "room-1/alert");
      assertThat(Alerts.testChannels(config(broker.port(), HUB)).get("home"))
          .get()
          .asString()
          .contains("nobody");

      broker.takeAll();
      eventually(timeline, it -> it.contains("\"delivered\""));
      eventually(channel, it -> it.path("ok").asBoolean());
    }
  }

  /** Mosquitto's own access list grants every subscription, so this broker is Vert.x's. */
  @Test
  void peopleAreToldOfARefusedHelpButtonWhichIsAskedForUntilItIsGranted() {
    Vertx vertx = EventLoop.create();
    AtomicReference<MqttQoS> answer = new AtomicReference<>(MqttQoS.FAILURE);
    MqttServer broker =
        MqttServer.create(vertx)
            .endpointHandler(
                client ->
                    client
                        .subscribeHandler(
                            it ->
                                client.subscribeAcknowledge(it.messageId(), List.of(answer.get())))
                        .accept());
    int port = broker.listen(0, "127.0.0.1").await().actualPort();
    String residents =
        "residents: [{id: a, sensor: {type: network}, inputs: [{name: help, topic: button}]}]";
    try (Gateway gateway = Gateway.start(config(port, Hub.HTTP + residents));
        Hub.Lines events = Hub.admin(gateway.port()).events()) {
      Supplier<JsonNode> input = () -> Hub.admin(gateway.port()).resident(0).at("/inputs/0");
      assertThat(eventually(input, it -> it.path("connected").asBoolean()).path("problem").asText())
          .contains("refused", "access list");
      assertThat(events.first("input_fault").path("resident").asText()).isEqualTo("a");

      answer.set(MqttQoS.AT_LEAST_ONCE);
      eventually(input, it -> !it.has("problem"));
    } finally {
      vertx.close().await();
    }
  }

  /** It answers in the old form and hangs up, as Mosquitto did before 1.6. */
  @Test
  void aBrokerThatSpeaksOnlyMqtt3StillGetsItsAlerts() throws IOException {
    Vertx vertx = EventLoop.create();
    try (Mosquitto broker = new Mosquitto(folder)) {
      NetClient client = vertx.createNetClient();
      NetServer old =
          vertx
              .createNetServer()
              .connectHandler(
                  socket ->
                      socket.handler(hello -> refuseMqtt5(socket, hello, client, broker.port())));
      int port = old.listen(0, "127.0.0.1").await().actualPort();

      assertThat(Alerts.testChannels(config(port, HUB))).containsEntry("home", Optional.empty());
    } finally {
      vertx.close().await();
    }
  }

  private static void refuseMqtt5(
      NetSocket socket, Buffer hello, NetClient client, int brokerPort) {
    if (hello.toString(StandardCharsets.ISO_8859_1).contains("MQTT\5")) {
      socket.end(Buffer.buffer(new byte[] {0x20, 2, 0, 1}));
      return;
    }
    socket.pause();
    client
        .connect(brokerPort, "127.0.0.1")
        .onSuccess(
            broker -> {
              broker.write(hello);
              socket.pipeTo(broker);
              broker.pipeTo(socket);
            });
  }
}
