package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whose an incident is, and whether it counts in the figures. */
class OccupantsTest {
  @TempDir Path folder;
  @AutoClose private final Receiver family = new Receiver();
  private RunningHub hub;

  OccupantsTest() throws IOException {}

  @AfterEach
  void stop() {
    hub.close();
  }

  private String room(String name) {
    return "residents: [{id: room-1, name: %s, notes: %1$s's pills, sensor: {type: network}}]\n"
            .formatted(name)
        + family.channel().replace("}]", ", notes: true}]");
  }

  private JsonNode get(String path) {
    return hub.admin().json("/api/v1/" + path);
  }

  @Test
  void aNewOccupantUnderAnOldIdGetsNoneOfTheLastOnesPast() {
    hub = new RunningHub(folder, room("Ann"));
    String anns = hub.raise("fall", "room-1");
    hub.answer(anns, "resolve", "{\"note\": \"Left hip\"}");
    hub.restart(room("Bob"));
    hub.raise("near_fall", "room-1");

    assertThat(hub.incident(anns).path("resident_name").asText()).isEqualTo("Ann");
    assertThat(hub.incident(anns).has("notes")).isFalse();
    assertThat(hub.admin().get("/api/v1/report.csv?resident=room-1").body())
        .contains("Bob")
        .doesNotContain("Left hip");
    assertThat(get("report?resident=room-1").at("/total/falls").asInt()).isZero();
    assertThat(get("residents/room-1/history?days=2").findValuesAsText("falls")).containsOnly("0");
    assertThat(get("report").path("residents"))
        .extracting(it -> it.path("name").asText() + " " + it.path("falls"))
        .containsExactly("Bob 0", "Ann 1");
    assertThat(hub.admin().get("/api/v1/report.csv?resident=room-1&name=Ann").body())
        .contains("Left hip")
        .doesNotContain("Bob");
  }

  @Test
  void aNewOccupantsCallDoesNotJoinTheLastOnesIncident() {
    hub = new RunningHub(folder, room("Ann"));
    String anns = hub.raise("fall", "room-1");
    hub.answer(anns, "arrived", "");
    hub.save(room("Bob"));

    assertThat(hub.post("/api/v1/residents/room-1/help", "").path("id").asText())
        .isNotEqualTo(anns);
    assertThat(family.first("help").json().path("message").asText())
        .contains("Bob called", "Bob's pills");
  }

  @Test
  void aTestChangesNoCallAndIsLeftOutOfTheFigures() {
    hub = new RunningHub(folder, room("Ann"));
    String staged = hub.raise("fall", "room-1");
    JsonNode marked = hub.answer(staged, "verdict", "{\"verdict\": \"test\"}");
    assertThat(marked.path("verdict").asText()).isEqualTo("test");
    assertThat(marked.path("state").asText()).isEqualTo("open");
    hub.answer(staged, "ack", "");

    JsonNode report = get("report");
    assertThat(report.at("/total/falls").asInt()).isZero();
    assertThat(report.at("/total/false_alarms").asInt()).isZero();
    assertThat(report.at("/time_to_answer/count").asInt()).isZero();
    assertThat(get("residents/room-1/history?days=2").findValuesAsText("falls")).containsOnly("0");
    assertThat(hub.admin().get("/api/v1/report.csv").body()).contains(",test,");
  }

  @Test
  void aFalseAlarmThatIsThenMarkedAsATestStaysOver() {
    hub = new RunningHub(folder, room("Ann"));
    String staged = hub.raise("fall", "room-1");
    hub.answer(staged, "verdict", "{\"verdict\": \"false\"}");
    hub.answer(staged, "verdict", "{\"verdict\": \"test\"}");
    hub.restart(room("Ann"));

    assertThat(hub.incident(staged).path("verdict").asText()).isEqualTo("test");
    assertThat(hub.incident(staged).path("state").asText()).isEqualTo("resolved");
    assertThat(get("residents/room-1/state").path("on_floor").asBoolean()).isFalse();
    assertThat(get("report").at("/total/false_alarms").asInt()).isZero();
  }
}
