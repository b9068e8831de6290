package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The care loop through the wired gateway. Each test has a resident of its own. */
class CareRoutesTest {
  private static final String RESIDENTS = "/api/v1/residents/";
  private static final String INCIDENTS = "/api/v1/incidents/";
  private static final String CONFIG =
      """
      arrive_within: 1h
      carers: [{name: Night shift, token: token-of-the-night-shift}]
      ble: {bus: "unix:path=%s/no-bus"}
      residents:
        - id: calls
          sensor: {type: ble, address: "AA:BB:CC:DD:EE:01", codec: uart, token: token-of-a-ble-sensor}
          location: Flat 2
          notes: Key in the safe
        - {id: asked, sensor: {type: network, token: token-of-the-one-asked}, cancel_window: 10m}
        - {id: away, sensor: {type: network}, parameters: {signal_lost_s: 3600}}
        - {id: lies, sensor: {type: network}, parameters: {long_lie_s: 3000}}
        - {id: linked, sensor: {type: network}}
      """;

  private static Receiver receiver;
  private static Gateway gateway;
  private static Hub carer;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    receiver = new Receiver();
    gateway =
        Gateway.start(
            ConfigFile.parse(Hub.HTTP + receiver.channel() + CONFIG.formatted(folder), folder));
    carer = new Hub(gateway.port(), "token-of-the-night-shift");
  }

  @AfterAll
  static void stop() {
    gateway.close();
    receiver.close();
  }

  private static JsonNode json(HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Json.read(answer.body(), JsonNode.class);
  }

  private static JsonNode told(String resident, String type) {
    return eventually(
            () ->
                receiver.taken(type).stream()
                    .map(Receiver.Call::json)
                    .filter(it -> it.path("resident").asText().equals(resident))
                    .toList(),
            found -> !found.isEmpty())
        .get(0);
  }

  private static String fall(String resident) {
    gateway.raise(Alerts.of("fall", resident, Instant.now()));
    return eventually(
            () -> carer.json(RESIDENTS + resident + "/state"), it -> it.path("fall").asBoolean())
        .path("incident")
        .asText();
  }

  @Test
  void aResidentWhoseSensorIsOffCallsAndSeesWhoIsComing() {
    Hub sensor = new Hub(gateway.port(), "token-of-a-ble-sensor");
    try (Hub.Lines events = carer.events()) {
      JsonNode call = json(sensor.post(RESIDENTS + "calls/help", "not even JSON"));
      assertThat(call.toString()).doesNotContain("safe");
      assertThat(told("calls", "help").path("location").asText()).isEqualTo("Flat 2");
      assertThat(events.first("help").path("resident").asText()).isEqualTo("calls");
      assertThat(carer.json("/api/v1/incidents?resident=calls")).hasSize(1);
      assertThat(carer.json("/api/v1/incidents?resident=calls&type=fall")).isEmpty();

      String incident = INCIDENTS + call.path("id").asText();
      assertThat(json(carer.post(incident + "/ack", "")).has("arrival_due")).isTrue();
      assertThat(sensor.json(RESIDENTS + "calls/state").path("carer").asText())
          .isEqualTo("Night shift");
      assertThat(json(carer.post(incident + "/arrived", "{}")).has("arrival_due")).isFalse();
      assertThat(carer.post(incident + "/resolve", "{\"outcome\": \"fine\"}").statusCode())
          .isEqualTo(400);
      assertThat(carer.post(incident + "/resolve", "{\"note\": \"cut").statusCode()).isEqualTo(400);
      JsonNode closed =
          json(carer.post(incident + "/resolve", "{\"outcome\": \"hurt\", \"note\": \"Knä\"}"));

      assertThat(closed.path("note").asText()).isEqualTo("Knä");
      assertThat(closed.path("notes").asText()).isEqualTo("Key in the safe");
      assertThat(closed.path("timeline").findValuesAsText("by"))
          .containsExactly("sensor", "carer", "carer", "carer");
      assertThat(closed.path("timeline").findValuesAsText("carer"))
          .hasSize(3)
          .containsOnly("Night shift");
    }
  }

  @Test
  void aFallInItsCancelWindowIsShownAndACancelCallsNobody() {
    Hub sensor = new Hub(gateway.port(), "token-of-the-one-asked");
    assertThat(json(sensor.post(RESIDENTS + "asked/cancel", "")).path("taken").asBoolean())
        .isFalse();
    String id = fall("asked");
    assertThat(carer.resident(1).at("/care/cancel_until"))
        .isEqualTo(carer.json(INCIDENTS + id).required("cancel_until"));
    JsonNode state = json(sensor.post(RESIDENTS + "asked/cancel", ""));

    assertThat(state.path("taken").asBoolean()).isTrue();
    assertThat(state.path("fall").asBoolean()).isFalse();
    assertThat(carer.json(INCIDENTS + id).findValuesAsText("event"))
        .containsExactly("fall", "cancelled", "resolved");
  }

  @Test
  void aBatteryThatIsStillLowIsToldWhenThePauseEnds() {
    String pause = RESIDENTS + "away/pause";
    json(carer.post(pause, "{\"reason\": \"charging\", \"for\": \"2d\"}"));
    try (Hub.Lines events = carer.events()) {
      Hub.admin(gateway.port())
          .post(RESIDENTS + "away/samples", "{\"samples\": [], \"battery\": 5}");
      events.first("battery_low");
    }
    JsonNode status = eventually(() -> carer.resident(2), it -> it.has("battery_percent"));
    assertThat(status.at("/pause/reason").asText()).isEqualTo("charging");
    assertThat(status.at("/pause/carer").asText()).isEqualTo("Night shift");
    json(carer.send("DELETE", pause, ""));

    assertThat(told("away", "battery_low").path("message").asText())
        .contains("The pause has ended");
    assertThat(carer.resident(2).has("pause")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{}",
        "{\"for\": 2}",
        "{\"for\": \"-1h\"}",
        "{\"for\": \"31d\"}",
        "{\"for\": \"1h\", \"reason\": 7}"
      })
  void aPauseNeedsALengthThatEnds(String body) {
    assertThat(carer.post(RESIDENTS + "calls/pause", body).statusCode()).isEqualTo(400);
  }

  @Test
  void aClosedFallOpensAgainAfterTheResidentsOwnLongLieTime() {
    String id = fall("lies");
    Hub admin = Hub.admin(gateway.port());
    admin.post(RESIDENTS + "lies/samples", Hub.body(Alerts.standing(0, 100)));
    carer.post(INCIDENTS + id + "/resolve", "");
    admin.post(RESIDENTS + "lies/samples", Hub.body(Alerts.standing(310_000, 310_300)));

    assertThat(told("lies", "long_lie").path("incident").asText()).isEqualTo(id);
    assertThat(carer.json(INCIDENTS + id).path("reopened_for").asText()).isEqualTo("long_lie");
  }

  @Test
  void whoeverAnswersByLinkIsOfferedTheButtonForArriving() {
    String id = fall("linked");
    JsonNode message = told("linked", "fall");
    Hub stranger = new Hub(gateway.port(), "");
    URI link = URI.create(message.path("ack_url").asText());
    String page = stranger.post(link.getPath(), "").body();
    URI arrival = link.resolve(page.replaceFirst("(?s).*action=\"([^\"]+)\".*", "$1"));
    assertThat(message.path("arrived_url").asText()).endsWith(arrival.getPath());

    stranger.get(arrival.getPath());
    assertThat(carer.json(INCIDENTS + id).has("arrived_at")).isFalse();
    stranger.post(arrival.getPath(), "");
    assertThat(carer.json(INCIDENTS + id).has("arrived_at")).isTrue();
  }
}
