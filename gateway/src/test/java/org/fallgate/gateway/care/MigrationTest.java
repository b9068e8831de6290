package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.storage.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Format 2, as the hub wrote it. The release guard tries format 1 with the released hub itself. */
class MigrationTest {
  private static final String ALERT =
      """
      {"id":"%1$s","type":"fall","resident":"%2$s","time":"2025-03-01T02:59:30Z","rule":"fall",\
      "latency_ms":1.5,"t":12.0}""";
  private static final String DOCUMENT =
      """
      {"id":"%1$s","type":"fall","resident":"%2$s","time":"2025-03-01T02:59:30Z","state":"%3$s",\
      "verdict":null,"urgency":"high","alert":%4$s,"timeline":[\
      {"time":"2025-03-01T02:59:30Z","event":"fall","alert":%4$s},\
      {"time":"2025-03-01T02:59:50Z","event":"%3$s","by":"carer"}],"%3$s_at":"2025-03-01T02:59:50Z"}""";
  private static final String ESCALATION =
      """
      {"elapsed_ms":20000,"steps_done_ms":0,"reminded_ms":0,"told":["family"],"stepped_ms":0,\
      "unreached":[],"saved_epoch_ms":1740797990000}""";
  private static final String DATABASE =
      """
      CREATE TABLE incident (
        id TEXT PRIMARY KEY, resident TEXT NOT NULL, type TEXT NOT NULL, state TEXT NOT NULL,
        time_ms INTEGER NOT NULL, marked_false INTEGER NOT NULL,
        document TEXT NOT NULL, escalation TEXT NOT NULL);
      CREATE TABLE clip (
        incident TEXT PRIMARY KEY REFERENCES incident ON DELETE CASCADE, samples BLOB NOT NULL);
      CREATE TABLE outbox (id TEXT PRIMARY KEY, message TEXT NOT NULL);
      CREATE TABLE day (
        resident TEXT NOT NULL, date TEXT NOT NULL,
        covered_seconds REAL NOT NULL DEFAULT 0, rise_told INTEGER NOT NULL DEFAULT 0,
        PRIMARY KEY (resident, date));
      CREATE TABLE state (
        resident TEXT NOT NULL, name TEXT NOT NULL, document TEXT NOT NULL,
        PRIMARY KEY (resident, name));
      CREATE TABLE commits (number INTEGER NOT NULL);
      INSERT INTO commits VALUES (7);
      INSERT INTO incident VALUES
        ('closed', 'room-1', 'fall', 'resolved', 1740797970000, 0, '%1$s', '%3$s'),
        ('answered', 'room-2', 'fall', 'acknowledged', 1740797970000, 0, '%2$s', '%3$s');
      INSERT INTO state VALUES ('room-1', 'down_after', '"closed"'), ('room-2', 'down_after', '""');
      INSERT INTO outbox VALUES ('m', '{"id":"m","channel":"neighbour","alert":%4$s,
        "incident":"answered","urgency":"high","reminder":false,"title":"Fall","text":"Words."}');
      PRAGMA user_version = 2;
      """;

  private static String document(String id, String resident, String state) {
    return DOCUMENT.formatted(id, resident, state, ALERT.formatted(id, resident));
  }

  @Test
  void incidentsMessagesAndWhoIsDownCarryOver(@TempDir Path folder) throws SQLException {
    String closed = document("closed", "room-1", "resolved");
    String answered = document("answered", "room-2", "acknowledged");
    try (Connection old =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve(Sql.FILE_NAME));
        Statement statement = old.createStatement()) {
      statement.executeUpdate(
          DATABASE.formatted(closed, answered, ESCALATION, ALERT.formatted("answered", "room-2")));
    }

    try (CareFixture bench = new CareFixture(folder, yaml -> yaml + "arrive_within: 1m\n")) {
      assertThat(bench.number("PRAGMA user_version")).isEqualTo(6);
      assertThat(bench.texts("SELECT document FROM state ORDER BY resident"))
          .hasToString("[[\"closed\"], []]");
      assertThat(
              Json.read(
                  Json.write(
                      Json.<ObjectNode>tree(IncidentDocument.stored(bench.incident("closed")))
                          .without(List.of("resident_name", "zone"))),
                  JsonNode.class))
          .isEqualTo(Json.read(closed, JsonNode.class));
      assertThat(bench.texts("SELECT resident_name FROM incident ORDER BY resident"))
          .hasToString("[Room 1, Room 2]");
      assertThat(bench.told()).containsExactly("0 neighbour fall");
      assertThat(bench.raised).as("nothing is reported as damaged").isEmpty();

      bench.raise("long_lie");
      assertThat(bench.incident("closed").is(IncidentState.OPEN)).isTrue();
      bench.pass(60);
      assertThat(bench.incident("answered").is(IncidentState.OPEN)).isTrue();
    }
  }
}
