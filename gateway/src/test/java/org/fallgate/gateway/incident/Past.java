package org.fallgate.gateway.incident;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.ReopenCause;
import org.jspecify.annotations.Nullable;

/** Incidents of past days, put through the real state machine and written to a hub's database. */
public final class Past {
  private final List<Incident> incidents = new ArrayList<>();
  private final List<Archive.Coverage> coverage = new ArrayList<>();

  /** Each step that follows is about this incident, and is so many seconds after its start. */
  public Past add(String type, String resident, Instant time) {
    Escalation escalation = Escalation.startingAt(Clocks.SYSTEM.steadyMs());
    Subject unknown = new Subject(resident, null, 0);
    incidents.add(
        type.equals("help")
            ? Incident.openedBy(
                new IncidentEvent.Called(Alerts.of(type, resident, time), Actor.unnamed("sensor")),
                unknown,
                escalation)
            : Incident.openedBy(Alerts.of(type, resident, time), null, unknown, escalation));
    return this;
  }

  public Past answered(int seconds, String carer) {
    return then(
        new IncidentEvent.Answered(
            IncidentState.ACKNOWLEDGED, at(seconds), new Actor("carer", carer), Report.NONE));
  }

  public Past nobodyCame(int seconds) {
    return then(new IncidentEvent.Reopened(ReopenCause.NOT_ARRIVED, at(seconds)));
  }

  public Past arrived(int seconds, String carer) {
    return then(new IncidentEvent.Arrived(at(seconds), new Actor("carer", carer)));
  }

  public Past gotUp(int seconds) {
    return then(new IncidentEvent.Raised(Alerts.of("recovered", last().resident(), at(seconds))));
  }

  public Past silent(int fromSeconds, int toSeconds) {
    String resident = last().resident();
    then(new IncidentEvent.Raised(Alerts.of("signal_lost", resident, at(fromSeconds))));
    return then(new IncidentEvent.Raised(Alerts.of("signal_restored", resident, at(toSeconds))));
  }

  public Past closed(int seconds, @Nullable String outcome, @Nullable String note) {
    Report report = new Report(outcome, note);
    return then(new IncidentEvent.Answered(IncidentState.RESOLVED, at(seconds), Actor.HUB, report));
  }

  public Past markedFalse() {
    return then(new IncidentEvent.Judged(IncidentEvent.Judgement.FALSE, at(60), Actor.HUB));
  }

  public Past covered(String resident, LocalDate date, double hours) {
    coverage.add(new Archive.Coverage(resident, resident, date, hours));
    return this;
  }

  private Incident last() {
    return incidents.get(incidents.size() - 1);
  }

  private Instant at(int seconds) {
    return last().time().plusSeconds(seconds);
  }

  private Past then(IncidentEvent event) {
    if (!last().apply(event)) {
      throw new IllegalStateException("the incident cannot take " + event);
    }
    return this;
  }

  /** Before the hub starts. The rows have no names, as after an upgrade, and take the config's. */
  public void writeTo(Path dataDir) throws IOException, SQLException {
    Path file = Files.createDirectories(dataDir).resolve(Database.FILE_NAME);
    try (Database database = Database.open(file)) {
      database.transaction(this::write);
    }
  }

  private boolean write(Database database) throws SQLException {
    for (Incident incident : incidents) {
      IncidentRow.of(incident, Clocks.SYSTEM).write(database);
    }
    database.script("UPDATE incident SET resident_name = NULL");
    for (Archive.Coverage day : coverage) {
      database.update(
          "INSERT INTO day VALUES (?, ?, ?, 0, NULL)",
          day.resident(),
          day.date().toString(),
          day.hours() * 3600);
    }
    return true;
  }
}
