package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.delivery.AlertJson;

/**
 * An incident as the database holds it. The columns repeat the most important facts of the two JSON
 * documents, so an incident whose JSON is damaged can be rebuilt from them.
 */
record IncidentRow(
    String id,
    String resident,
    String type,
    String state,
    long timeMs,
    boolean markedFalse,
    String document,
    String escalation) {

  static IncidentRow of(Incident incident, Clocks clocks) {
    return new IncidentRow(
        incident.id(),
        incident.resident(),
        incident.type(),
        incident.state(),
        incident.time().toEpochMilli(),
        incident.markedFalse(),
        Json.write(incident.stored()),
        Json.write(incident.escalation().save(clocks.steadyMs(), clocks.wall().millis())));
  }

  static List<IncidentRow> select(Database database, String clauses, Object... arguments)
      throws SQLException {
    return database.query(
        row ->
            new IncidentRow(
                row.getString("id"),
                row.getString("resident"),
                row.getString("type"),
                row.getString("state"),
                row.getLong("time_ms"),
                row.getBoolean("marked_false"),
                row.getString("document"),
                row.getString("escalation")),
        "SELECT * FROM incident " + clauses,
        arguments);
  }

  void write(Database database) throws SQLException {
    database.update(
        """
        INSERT INTO incident VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET
          state = excluded.state, marked_false = excluded.marked_false,
          document = excluded.document, escalation = excluded.escalation
        """,
        id,
        resident,
        type,
        state,
        timeMs,
        markedFalse,
        document,
        escalation);
  }

  /** Never fails: {@code lost} hears of each part that had to be made afresh. */
  Incident read(Clocks clocks, Consumer<String> lost) {
    String which = " of the %s of %s at %s".formatted(type.replace('_', '-'), resident, time());
    Escalation resumed;
    try {
      Escalation.Saved saved = Json.read(escalation, Escalation.Saved.class);
      resumed = Escalation.resume(saved, clocks.steadyMs(), clocks.wall().millis());
    } catch (RuntimeException damaged) {
      lost.accept("who has been told" + which);
      resumed = Escalation.startingAt(clocks.steadyMs());
    }
    try {
      return Incident.read(id, document, resumed);
    } catch (RuntimeException damaged) {
      lost.accept("the timeline and details" + which);
      return rebuilt(resumed);
    }
  }

  private Incident rebuilt(Escalation resumed) {
    ObjectNode alert = Json.object().put("id", id).put("type", type).put("resident", resident);
    alert.put("time", time()).put("rule", "hub").put("detail", "Its record was damaged.");
    return Incident.rebuilt(alert, state, markedFalse, document, resumed);
  }

  private String time() {
    return AlertJson.time(Instant.ofEpochMilli(timeMs));
  }
}
