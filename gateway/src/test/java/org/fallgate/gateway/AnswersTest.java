package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What two carers say of the same fall. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AnswersTest {
  private static final String DAYS = "day-shift-token-for-tests";
  private static final String NIGHTS = "night-shift-token-for-tests";
  private static final String AMBULANCE = "{'outcome': 'ambulance', 'note': 'Hip', 'amend': false}";

  private Receiver family;
  private RunningHub hub;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    family = new Receiver();
    String yaml =
        """
        residents: [{id: ann, name: Ann, sensor: {type: network}}]
        carers: [{name: Days, token: %s}, {name: Nights, token: %s}]
        """;
    hub = new RunningHub(folder, yaml.formatted(DAYS, NIGHTS) + family.channel());
  }

  @AfterEach
  void forget() {
    hub.erase("ann");
  }

  @AfterAll
  void stop() {
    hub.close();
    family.close();
  }

  private HttpResponse<String> say(String token, String fall, String action, String body) {
    return hub.as(token).post("/api/v1/incidents/" + fall + "/" + action, body.replace('\'', '"'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'outcome': 'unhurt'}",
        "{'note': 'Fine'}",
        "{'amend': false}",
        "{'verdict': 'false', 'amend': false}"
      })
  void aSecondCarersCloseIsRefusedAndSaysWhoClosedIt(String late) {
    String fall = hub.raiseAndWait("fall", "ann");
    say(DAYS, fall, "resolve", AMBULANCE);

    HttpResponse<String> refusal = say(NIGHTS, fall, "resolve", late);

    assertThat(refusal.statusCode()).isEqualTo(409);
    assertThat(refusal.body()).contains("Days closed it", "ambulance");
    JsonNode incident = hub.incident(fall);
    assertThat(incident.path("outcome").asText()).isEqualTo("ambulance");
    assertThat(incident.path("note").asText()).isEqualTo("Hip");
    assertThat(incident.path("verdict").isNull()).isTrue();
  }

  @Test
  void aCloseMayBeSentTwiceAndAnyoneMayAddToItOrAmendIt() {
    String fall = hub.raiseAndWait("fall", "ann");
    String close = "{'outcome': 'hurt', 'amend': false}";

    assertThat(
            List.of(
                say(DAYS, fall, "resolve", close),
                say(DAYS, fall, "resolve", close),
                say(DAYS, fall, "resolve", "{'outcome': 'ambulance'}"),
                say(NIGHTS, fall, "resolve", ""),
                say(NIGHTS, fall, "resolve", "{'note': 'Hip'}"),
                say(NIGHTS, fall, "resolve", "{'outcome': 'unhurt', 'amend': true}")))
        .allMatch(answer -> answer.statusCode() == 200);
    assertThat(hub.incident(fall).path("outcome").asText()).isEqualTo("unhurt");
    assertThat(hub.incident(fall).path("note").asText()).isEqualTo("Hip");
  }

  @Test
  void aNoteCanBeEmptied() {
    String fall = hub.raiseAndWait("fall", "ann");
    say(DAYS, fall, "resolve", AMBULANCE);

    say(DAYS, fall, "resolve", "{'note': ' ', 'amend': true}");

    assertThat(hub.incident(fall).has("note")).isFalse();
    assertThat(hub.incident(fall).path("outcome").asText()).isEqualTo("ambulance");
  }

  @Test
  void aFalseAlarmIsMarkedAndClosedInOneStep() {
    String fall = hub.raiseAndWait("fall", "ann");

    say(DAYS, fall, "resolve", "{'verdict': 'false', 'note': 'Dropped it', 'amend': false}");

    assertThat(hub.incident(fall).path("verdict").asText()).isEqualTo("false");
    assertThat(hub.incident(fall).path("note").asText()).isEqualTo("Dropped it");
  }

  @Test
  void aSecondCarerWhoSetsOutForALongLieIsRecordedAndGainsNoTime() {
    String fall = hub.raiseAndWait("fall", "ann");
    say(DAYS, fall, "ack", "");
    JsonNode due = hub.incident(fall).path("arrival_due");
    hub.raiseAndWait("long_lie", "ann");

    say(NIGHTS, fall, "ack", "");
    say(NIGHTS, fall, "ack", "");

    JsonNode incident = hub.incident(fall);
    assertThat(incident.path("timeline").findValuesAsText("carer"))
        .containsExactly("Days", "Nights");
    assertThat(incident.path("arrival_due")).isEqualTo(due);
    assertThat(hub.status().at("/residents/0/situation/stage").asText()).isEqualTo("coming");
  }

  @Test
  void twoFallsThatAreClosedTogetherCountOneAmbulance() {
    List<String> together =
        List.of(hub.raiseAndWait("fall", "ann"), hub.raiseAndWait("fall", "ann"));
    together.forEach(fall -> say(DAYS, fall, "resolve", AMBULANCE));
    say(DAYS, hub.raiseAndWait("fall", "ann"), "resolve", AMBULANCE);

    JsonNode report = hub.admin().json("/api/v1/report");

    assertThat(report.at("/total/falls").asInt()).isEqualTo(3);
    assertThat(report.at("/outcomes/ambulance").asInt()).isEqualTo(2);
  }
}
