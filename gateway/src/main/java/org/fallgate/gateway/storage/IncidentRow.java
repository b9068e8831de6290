package org.fallgate.gateway.storage;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.Origin;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.incident.IncidentEvent;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.IncidentStatus;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.incident.Subject;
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
        Json.word(incident.status().state()),
        incident.time().toEpochMilli(),
        incident.markedFalse(),
        Json.write(IncidentDocument.stored(incident)),
        Json.write(incident.escalation().save(clocks.steadyMs(), clocks.wall().millis())),
        incident.subject().name(),
        incident.status().judgement() == Judgement.TEST);
  }

  static List<IncidentRow> select(Database database, String clauses, @Nullable Object... arguments)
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
      return Optional.of(
              Json.read(document, IncidentDocument.class).toIncident(subject, markedFalse, resumed))
          .filter(it -> it.id().equals(id));
    } catch (RuntimeException damaged) {
      return Optional.empty();
    }
  }

  private Incident rebuilt(Subject subject, Escalation resumed) {
    Decision decision = Decision.plain(type, Double.NaN, "hub", "", "Its record was damaged.");
    Alert alert =
        new Alert(id, resident, Instant.ofEpochMilli(timeMs), decision, 0, null, false, Origin.HUB);
    Incident fresh =
        type.equals(AlertTypes.HELP)
            ? Incident.openedBy(new IncidentEvent.Called(alert, Actor.HUB), subject, resumed)
            : Incident.openedBy(alert, null, subject, resumed);
    IncidentStatus status =
        fresh
            .status()
            .with(Json.tryRead(Json.write(state), IncidentState.class).orElse(IncidentState.OPEN));
    status = markedFalse ? status.with(Judgement.FALSE) : status;
    status = markedTest ? status.with(Judgement.TEST) : status;
    return new Incident(alert, subject, status, fresh.timeline(), resumed, document);
  }

  private String time() {
    return Json.time(Instant.ofEpochMilli(timeMs));
  }
}
