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
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What real devices send besides presses and states, through Mosquitto and the manual's recipes.
 * Each test has a resident of its own, whose id is also the last level of the topic.
 */
class ButtonsAndSensorsIT {
  private static final List<String> INPUTS =
      List.of(
          "repeats: name: cancel, field: event, equals: S",
          "rests: name: radar, field: fall_status",
          "cached: name: radar, field: fall",
          "stays: name: bed",
          "leaves: name: bed",
          "misnamed: name: help, field: click",
          "counted: name: help, field: event, counter: event_cnt",
          "unread: name: sos",
          "listed: name: help, field: 'params.events[0].event'",
          "worded: name: window");

  /** These show what reached the rules, and that a rule may read words for itself. */
  private static final String RULES =
      """
      insert into Alert select 'left_bed' as type from BedLeft;
      insert into Alert select 'radar_report' as type from RadarFall;
      insert into Alert select 'radar_off' as type from Input(name = 'radar', not active);
      insert into Alert select 'ajar' as type from Input(name = 'window', value = 'tilted');
      """;

  private static Mosquitto broker;
  private static MqttClient client;
  private static Gateway gateway;
  private static Hub hub;
  private static Hub.Lines events;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    broker = new Mosquitto(folder);
    client = broker.client();
    Path examples = Path.of(System.getProperty("fallgate.home"), "rules/examples");
    Files.writeString(
        Files.createDirectory(folder.resolve("site")).resolve("site.epl"),
        Files.readString(examples.resolve("bathroom-radar/bathroom-radar.epl"))
            + Files.readString(examples.resolve("bed-sensor/bed-sensor.epl"))
            + RULES);
    StringBuilder yaml = new StringBuilder(Hub.HTTP + broker.setting());
    yaml.append(
        """
        rules: {dir: site, parameters: {bed_away_min: 0.1, bed_from_hour: 12, bed_until_hour: 12}}
        residents:
        """);
    String resident =
        "  - {id: %1$s, sensor: {type: network}, inputs: [{topic: home/%1$s, %2$s}]}\n";
    INPUTS.forEach(it -> yaml.append(resident.formatted((Object[]) it.split(": ", 2))));
    gateway = Gateway.start(ConfigFile.parse(yaml.toString(), folder));
    hub = Hub.admin(gateway.port());
    events = hub.events();
    eventually(
        () -> hub.json("/api/v1/status").findValues("inputs").toString(),
        all -> !all.contains("\"connected\":false"));
  }

  @AfterAll
  static void stop() {
    if (broker != null) {
      Optional.ofNullable(events).ifPresent(Hub.Lines::close);
      Optional.ofNullable(gateway).ifPresent(Gateway::close);
      broker.close();
    }
  }

  private static JsonNode input(String resident) {
    int index = INPUTS.stream().map(it -> it.split(":")[0]).toList().indexOf(resident);
    return hub.resident(index).at("/inputs/0");
  }

  private static void publish(String topic, String payload) {
    client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_LEAST_ONCE, false, false).await();
  }

  /** Returns the input's problem once the hub has taken them all. */
  private static String send(String resident, String... payloads) {
    int expected = input(resident).path("messages").asInt() + payloads.length;
    List.of(payloads).forEach(it -> publish("home/" + resident, it));
    return eventually(() -> input(resident), it -> it.path("messages").asInt() >= expected)
        .path("problem")
        .asText();
  }

  private static List<JsonNode> alerts(String resident, String type) {
    return events.data().stream()
        .filter(it -> it.path("resident").asText().equals(resident))
        .filter(it -> it.path("type").asText().equals(type))
        .toList();
  }

  private static JsonNode awaitAlert(String resident, String type) {
    return eventually(() -> alerts(resident, type), all -> !all.isEmpty()).get(0);
  }

  @Test
  void aButtonThatRepeatsItsLastEventCancelsNoFall() {
    String press = "{\"event\":\"S\",\"event_cnt\":11}";
    send("repeats", press);
    gateway.raise(Alerts.of("fall", "repeats", Instant.now()));
    Hub.patiently()
        .pollInterval(Duration.ofMillis(250))
        .until(() -> input("repeats").path("seconds_since_value").asDouble() > 5);
    send("repeats", press);
    // It waits its turn behind whatever the button has told the incident thread.
    assertThat(hub.post("/api/v1/residents/repeats/help", "").statusCode()).isBetween(200, 202);
    assertThat(hub.get("/api/v1/incidents?resident=repeats").body()).doesNotContain("cancel");
  }

  @Test
  void aButtonThatNumbersItsPressesCallsOnceForEach() {
    String press = "{\"event\":\"L\",\"event_cnt\":3}";
    String path = "/api/v1/incidents?resident=counted";
    send("counted", press);
    String id = eventually(() -> hub.json(path), all -> !all.isEmpty()).at("/0/id").asText();
    assertThat(hub.post("/api/v1/incidents/" + id + "/resolve", "").statusCode()).isEqualTo(200);
    send("counted", press);
    assertThat(hub.json(path)).hasSize(1);
    send("counted", press.replace("3", "4"));
    eventually(() -> hub.json(path), all -> all.size() == 2);
  }

  @Test
  void aRadarsRestingWordIsNeitherAFallNorOffAndIsShown() {
    String problem = send("rests", "{\"fall_status\":\"normal\"}");
    send("rests", "{\"fall_status\":\"off\"}");
    assertThat(problem).contains("normal", "equals");
    awaitAlert("rests", "radar_off");
    assertThat(alerts("rests", "radar_report")).isEmpty();
  }

  @Test
  void whatZigbee2MqttSendsAgainAtItsStartIsNoReport() {
    publish("home/bridge/state", "{\"state\":\"online\"}");
    send("cached", "{\"fall\":true}", "{\"fall\":false}");
    awaitAlert("cached", "radar_off");
    assertThat(alerts("cached", "radar_report")).isEmpty();

    send("cached", "{\"fall\":true}");
    awaitAlert("cached", "fall");
  }

  @Test
  void aBedSensorThatIsUnavailableSaysNothingOfTheBed() {
    assertThat(send("stays", "on", "unavailable")).contains("unavailable");
    send("leaves", "on", "unavailable", "error", "off", "nan");
    awaitAlert("leaves", "not_back_in_bed");
    assertThat(alerts("stays", "left_bed")).isEmpty();
  }

  @Test
  void aRuleMayStillReadAWordForItself() {
    assertThat(send("worded", "tilted")).isEmpty();
    awaitAlert("worded", "ajar");
  }

  @Test
  void peopleAreToldOfAHelpButtonWhoseFieldNeverComes() {
    String press = "{\"action\":\"emergency\"}";
    assertThat(send("misnamed", press, press, press)).contains("'click'", "action");
    assertThat(awaitAlert("misnamed", "input_fault").path("detail").asText())
        .contains("home/misnamed", "'click'", "action");
  }

  @Test
  void anInputThatNoRuleReadsSaysSoBeforeAnyMessage() {
    assertThat(input("unread").path("problem").asText()).contains("no rule reads", "'help'");
  }

  @Test
  void aFieldMayLeadIntoAList() {
    send("listed", "{\"params\":{\"events\":[{\"event\":\"single_push\"}]}}");
    assertThat(input("listed").path("value").asText()).isEqualTo("single_push");
    awaitAlert("listed", "help");
  }
}
