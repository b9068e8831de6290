package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.Decision;
import org.fallgate.gateway.situation.IncidentState;
import org.jspecify.annotations.Nullable;

/**
 * An incident as the database holds it. The columns repeat the most important facts of the two JSON
 * documents, so an incident whose JSON is damaged can be rebuilt from them.
 *
 * @param residentName null in a row of format 4 that has not been given its name yet
 */
record IncidentRow(
    String id,
    String resident,
    String type,
    String state,
    long timeMs,
    boolean markedFalse,
    String document,
    String escalation,
    @Nullable String residentName,
    boolean markedTest) {

  static IncidentRow of(Incident incident, Clocks clocks) {
    return new IncidentRow(
        incident.id(),
        incident.resident(),
        incident.type(),
        incident.status().state().word(),
        incident.time().toEpochMilli(),
        incident.markedFalse(),
        Json.write(IncidentJson.stored(incident)),
        Json.write(incident.escalation().save(clocks.steadyMs(), clocks.wall().millis())),
        incident.subject().name(),
        incident.status().judgement() == IncidentEvent.Judgement.TEST);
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
                row.getString("escalation"),
                row.getString("resident_name"),
                row.getBoolean("marked_test")),
        "SELECT * FROM incident " + clauses,
        arguments);
  }

  void write(Database database) throws SQLException {
    database.update(
        """
        INSERT INTO incident VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET
          state = excluded.state, marked_false = excluded.marked_false,
          document = excluded.document, escalation = excluded.escalation, time_ms = excluded.time_ms,
          resident_name = excluded.resident_name, marked_test = excluded.marked_test
        """,
        id,
        resident,
        type,
        state,
        timeMs,
        markedFalse,
        document,
        escalation,
        residentName,
        markedTest);
  }

  /** Never fails: {@code lost} hears of each part that had to be made afresh. */
  Incident read(Config config, Clocks clocks, Consumer<String> lost) {
    Subject now = Subject.of(config, resident);
    String name = Objects.requireNonNullElse(residentName, now.name());
    Subject subject = name.equals(now.name()) ? now : new Subject(name, null, now.zone());
    String which = " of the %s of %s at %s".formatted(type.replace('_', '-'), resident, time());
    Escalation resumed;
    try {
      Escalation.Saved saved = Json.read(escalation, Escalation.Saved.class);
      resumed = Escalation.resume(saved, clocks.steadyMs(), clocks.wall().millis());
    } catch (RuntimeException damaged) {
      lost.accept("who has been told" + which);
      resumed = Escalation.startingAt(clocks.steadyMs());
    }
    Optional<Incident> whole = parsed(subject, resumed);
    if (whole.isEmpty()) {
      lost.accept("the timeline and details" + which);
    }
    return whole.isPresent() ? whole.get() : rebuilt(subject, resumed);
  }

  private Optional<Incident> parsed(Subject subject, Escalation resumed) {
    try {
      JsonNode json = Json.read(document, ObjectNode.class);
      return Optional.of(IncidentJson.read(json, subject, markedFalse, resumed))
          .filter(it -> it.id().equals(id));
    } catch (RuntimeException damaged) {
      return Optional.empty();
    }
  }

  private Incident rebuilt(Subject subject, Escalation resumed) {
    Decision decision = Decision.plain(type, Double.NaN, "hub", "", "Its record was damaged.");
    Alert alert = new Alert(id, resident, Instant.ofEpochMilli(timeMs), decision, 0, null, false);
    Incident fresh =
        type.equals(MessageTypes.HELP)
            ? Incident.openedBy(new IncidentEvent.Called(alert, Actor.HUB), subject, resumed)
            : Incident.openedBy(alert, null, subject, resumed);
    IncidentStatus status =
        fresh.status().with(IncidentState.named(state).orElse(IncidentState.OPEN));
    status = markedFalse ? status.with(IncidentEvent.Judgement.FALSE) : status;
    status = markedTest ? status.with(IncidentEvent.Judgement.TEST) : status;
    return new Incident(alert, subject, status, fresh.timeline(), resumed, document);
  }

  private String time() {
    return AlertJson.time(Instant.ofEpochMilli(timeMs));
  }
}
