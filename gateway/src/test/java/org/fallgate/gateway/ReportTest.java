package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.storage.SeededHistory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Berlin's clocks went forward at 01:00Z on 30 March 2025, and back at 01:00Z on 26 October. */
class ReportTest {
  private static final String AUTUMN = "?from=2025-10-25&to=2025-10-26";
  private static final String NOTE = "=1+1, \"Å\"\n- sore (left)\r\n+44 20\n=A1\n-SUM(A1);@x";
  private static final int CROWD = 850;

  private static Gateway gateway;
  private static Hub hub;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    SeededHistory past = new SeededHistory();
    past.add("near_fall", "room-1", Instant.parse("2025-10-24T21:59:59Z"));
    past.add("near_fall", "room-1", Instant.parse("2025-10-24T22:00:00Z"));
    past.add("fall", "room-1", Instant.parse("2025-10-26T00:55:00Z")).answered(30, "+Nights");
    past.nobodyCame(630).answered(650, "Days").arrived(900, "Days").gotUp(1200);
    past.closed(1500, "hurt", NOTE);
    past.add("help", "room-2", Instant.parse("2025-10-26T01:30:00Z")).arrived(90, "Days");
    past.closed(100, "unhurt", null);
    past.add("fall", "room-2", Instant.parse("2025-10-26T12:00:00Z")).answered(5000, "Days");
    past.markedFalse().closed(5001, null, null);
    past.add("fall", "room-2", Instant.parse("2025-10-26T22:59:59Z")).closed(10, null, null);
    past.add("near_fall", "room-2", Instant.parse("2025-10-26T23:00:00Z"));
    past.covered("room-1", LocalDate.parse("2025-10-26"), 25);
    past.covered("room-2", LocalDate.parse("2025-10-25"), 10.5);
    past.covered("room-2", LocalDate.parse("2025-10-27"), 24);
    past.add("near_fall", "room-1", Instant.parse("2025-03-30T01:00:00Z"));
    past.add("near_fall", "room-1", Instant.parse("2025-03-30T22:00:00Z"));
    past.add("fall", "room-1", Instant.parse("2025-01-01T12:00:00Z"))
        .closed(146, null, null)
        .gotUp(900);
    past.add("fall", "room-1", Instant.parse("2025-01-02T12:00:00Z"))
        .silent(100, 700)
        .gotUp(720)
        .closed(900, null, null);
    for (int each = 0; each < CROWD; each++) {
      past.add("near_fall", "gone", Instant.parse("2025-06-01T12:00:00Z"));
    }
    String yaml =
        """
        hub: {timezone: Europe/Berlin}
        retention: {days: 3650}
        residents:
          - {id: room-1, name: "@Room 1", sensor: {type: network}}
          - {id: room-2, name: Room 2, sensor: {type: network}}
        """;
    Config config = ConfigFile.parse(Hub.HTTP + yaml, folder);
    past.writeTo(config.dataDir());
    gateway = Gateway.start(config);
    hub = Hub.admin(gateway.port());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  private static List<NamedCsvRecord> rows(String query) {
    String csv = hub.get("/api/v1/report.csv" + query).body();
    assertThat(csv).startsWith("\uFEFF");
    return CsvReader.builder().ofNamedCsvRecord(csv.substring(1)).stream().toList();
  }

  private static List<Integer> counts(JsonNode counts) {
    return List.of("falls", "calls_for_help", "near_falls", "false_alarms").stream()
        .map(name -> counts.required(name).asInt())
        .toList();
  }

  @Test
  void theFiguresAgreeWithTheIncidentsWhenTheClocksGoBack() {
    JsonNode report = hub.json("/api/v1/report" + AUTUMN);
    assertThat(counts(report.path("total"))).containsExactly(2, 1, 1, 1);
    assertThat(counts(report.at("/days/0"))).containsExactly(0, 0, 1, 0);
    assertThat(counts(report.at("/days/1"))).containsExactly(2, 1, 0, 1);
    assertThat(counts(report.at("/hours/2")))
        .as("the hour that came twice")
        .containsExactly(1, 1, 0, 0);
    assertThat(counts(report.at("/hours/23"))).containsExactly(1, 0, 0, 0);
    assertThat(counts(report.at("/residents/1"))).containsExactly(1, 1, 0, 1);
    assertThat(report.at("/total/hours_covered").asDouble()).isEqualTo(35.5);
    assertThat(report.path("time_to_answer"))
        .hasToString("{\"count\":2,\"median_seconds\":60.0,\"longest_seconds\":90}");
    assertThat(report.at("/time_to_arrive/longest_seconds").asInt()).isEqualTo(900);
    assertThat(report.at("/time_on_floor/median_seconds").asInt()).isEqualTo(1200);
    assertThat(report.path("outcomes"))
        .hasToString("{\"unhurt\":1,\"hurt\":1,\"ambulance\":0,\"unrecorded\":1}");

    JsonNode listed =
        hub.json("/api/v1/incidents?type=all&limit=5&before=" + report.path("end").asText());
    assertThat(rows(AUTUMN))
        .extracting(row -> row.getField("id"))
        .containsExactlyInAnyOrderElementsOf(
            listed.valueStream().map(it -> it.path("id").asText()).toList());
    assertThat(rows(AUTUMN + "&resident=room-2"))
        .extracting(row -> row.getField("local_time"))
        .containsExactly("2025-10-26 02:30:00", "2025-10-26 13:00:00", "2025-10-26 23:59:59");
  }

  @Test
  void theDayOnWhichTheClocksGoForwardHas23Hours() {
    JsonNode report = hub.json("/api/v1/report?days=1&to=2025-03-30");
    assertThat(report.at("/total/near_falls").asInt()).isOne();
    assertThat(report.at("/hours/3/near_falls").asInt()).isOne();
  }

  @Test
  void aNameOrNoteThatLooksLikeAFormulaStaysText() {
    NamedCsvRecord fall = rows(AUTUMN).get(1);
    assertThat(fall.getFieldsAsMap())
        .containsEntry("resident_name", "'@Room 1")
        .containsEntry("answered_by", "'+Nights")
        .containsEntry("arrived_by", "Days")
        .containsEntry("seconds_to_answer", "30")
        .containsEntry("note", "'=1+1, \"Å\"\n- sore (left)\r\n+44 20\n'=A1\n'-SUM(A1);'@x");
  }

  @Test
  void withNoPeriodEveryIncidentIsARowEvenManyOfOneMomentOrOfSomeoneWhoHasLeft() {
    assertThat(rows("")).hasSize(CROWD + 11);
    assertThat(rows("?resident=gone")).hasSize(CROWD);
  }

  @ParameterizedTest
  @CsvSource({
    "from=yesterday, 400, like 2025-01-31",
    "to=2025-02-30, 400, like 2025-01-31",
    "from=2025-02-02&to=2025-02-01, 400, ends before",
    "from=2025-02-02&days=3, 400, not both",
    "days=0, 400, whole number",
    "resident=room-9, 404, no such resident"
  })
  void aBadChoiceIsRefusedWithTheReason(String query, int status, String reason) {
    for (String route : List.of("/api/v1/report?", "/api/v1/report.csv?")) {
      assertThat(hub.get(route + query).statusCode()).isEqualTo(status);
      assertThat(hub.get(route + query).body()).contains(reason);
    }
  }

  @Test
  void aReportOverMoreIncidentsThanTheLimitIsRefusedWithTheRemedy(@TempDir Path folder)
      throws Exception {
    new SeededHistory().writeTo(folder.resolve("data"));
    try (Connection database =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/fallgate.db"));
        Statement statement = database.createStatement()) {
      statement.executeUpdate(
          """
          WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 100000)
          INSERT INTO incident
          SELECT i, 'a', 'fall', 'resolved', unixepoch() * 1000 - i, 0, '{}', '{}', 'a', 0 FROM n
          """);
    }
    try (RunningHub crowded =
        new RunningHub(folder, "residents: [{id: a, sensor: {type: network}}]")) {
      for (String route : List.of("/api/v1/report", "/api/v1/report.csv")) {
        HttpResponse<String> answer = crowded.admin().get(route);
        assertThat(answer.statusCode()).isEqualTo(400);
        assertThat(answer.body()).contains("100,000", "shorter period");
      }
    }
  }

  @Test
  void timeOnTheFloorEndsAtTheCloseAndLeavesOutTheTimeWithNoSignal() {
    assertThat(rows("?from=2025-01-01&to=2025-01-02"))
        .extracting(row -> row.getField("seconds_on_floor"))
        .containsExactly("146", "120");
  }

  @Test
  void aCallThatNobodyAnsweredIsCounted() {
    assertThat(hub.json("/api/v1/report" + AUTUMN).path("unanswered").asInt()).isOne();
  }

  @Test
  void someoneWhoHasLeftIsListedAndHasAReportForAnyPeriod() {
    assertThat(hub.json("/api/v1/residents").findValuesAsText("id"))
        .containsExactly("room-1", "room-2", "gone");
    assertThat(hub.json("/api/v1/residents").findValuesAsText("former"))
        .containsExactly("false", "false", "true");
    assertThat(rows(AUTUMN + "&resident=gone")).isEmpty();
  }

  @Test
  void theFileIsNamedAfterTheResidentAndThePeriod() {
    assertThat(
            hub.get("/api/v1/report.csv" + AUTUMN + "&resident=room-2")
                .headers()
                .allValues("Content-Disposition"))
        .containsExactly("attachment; filename=report-room-2-2025-10-25-to-2025-10-26.csv");
  }
}
