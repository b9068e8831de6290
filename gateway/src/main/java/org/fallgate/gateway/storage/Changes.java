package org.fallgate.gateway.storage;

import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What one commit writes, as plain rows, which any thread may hold. Writing it twice does no harm.
 *
 * @param messages JSON by id
 * @param sent the ids of messages to remove
 */
record Changes(
    List<IncidentRow> incidents,
    Map<String, byte[]> clips,
    Map<String, String> messages,
    List<String> sent,
    List<StateRow> states) {

  Changes {
    Stream.of(incidents, clips, messages, sent, states).forEach(Objects::requireNonNull);
  }

  /** A named JSON document about a resident, or with an empty {@code resident}, about the hub. */
  record StateRow(String resident, String name, String document) {}

  /** All that the hub needs of a database in order to carry on: no history, and no clips. */
  static Changes current(Database database) throws SQLException {
    Map<String, String> messages = new LinkedHashMap<>();
    database
        .query(
            row -> Map.entry(row.getString(1), row.getString(2)),
            "SELECT id, message FROM outbox ORDER BY rowid")
        .forEach(it -> messages.put(it.getKey(), it.getValue()));
    return new Changes(
        IncidentRow.select(database, "WHERE state <> 'resolved' ORDER BY rowid"),
        Map.of(),
        messages,
        List.of(),
        database.query(
            row -> new StateRow(row.getString(1), row.getString(2), row.getString(3)),
            "SELECT resident, name, document FROM state"));
  }

  Changes withoutClips() {
    return new Changes(incidents, Map.of(), messages, sent, states);
  }

  void write(Database database) throws SQLException {
    for (IncidentRow incident : incidents) {
      incident.write(database);
    }
    for (Map.Entry<String, byte[]> clip : clips.entrySet()) {
      database.update(
          "INSERT OR REPLACE INTO clip SELECT id, ? FROM incident WHERE id = ?",
          clip.getValue(),
          clip.getKey());
    }
    for (Map.Entry<String, String> message : messages.entrySet()) {
      database.update(
          "INSERT INTO outbox VALUES (?, ?) ON CONFLICT DO UPDATE SET message = excluded.message",
          message.getKey(),
          message.getValue());
    }
    for (String id : sent) {
      database.update("DELETE FROM outbox WHERE id = ?", id);
    }
    for (StateRow state : states) {
      database.update(
          "INSERT OR REPLACE INTO state VALUES (?, ?, ?)",
          state.resident,
          state.name,
          state.document);
    }
  }
}
