package org.fallgate.gateway.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentEvent;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.incident.ReopenCause;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.incident.Subject;
import org.jspecify.annotations.Nullable;

/** Incidents of past days, put through the real state machine and written to a hub's database. */
public final class SeededHistory {
  private final List<Incident> incidents = new ArrayList<>();
  private final List<DayTable.Day> coverage = new ArrayList<>();

  /** Each step that follows is about this incident, and is so many seconds after its start. */
  public SeededHistory add(String type, String resident, Instant time) {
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

  public SeededHistory answered(int seconds, String carer) {
    return then(
        new IncidentEvent.Answered(
            IncidentState.ACKNOWLEDGED, at(seconds), new Actor("carer", carer), Resolution.NONE));
  }

  public SeededHistory nobodyCame(int seconds) {
    return then(new IncidentEvent.Reopened(ReopenCause.NOT_ARRIVED, at(seconds)));
  }

  public SeededHistory arrived(int seconds, String carer) {
    return then(new IncidentEvent.Arrived(at(seconds), new Actor("carer", carer)));
  }

  public SeededHistory gotUp(int seconds) {
    return then(new IncidentEvent.Raised(Alerts.of("recovered", last().resident(), at(seconds))));
  }

  public SeededHistory silent(int fromSeconds, int toSeconds) {
    String resident = last().resident();
    then(new IncidentEvent.Raised(Alerts.of("signal_lost", resident, at(fromSeconds))));
    return then(new IncidentEvent.Raised(Alerts.of("signal_restored", resident, at(toSeconds))));
  }

  public SeededHistory closed(int seconds, @Nullable String outcome, @Nullable String note) {
    Resolution resolution = new Resolution(outcome, note);
    return then(
        new IncidentEvent.Answered(IncidentState.RESOLVED, at(seconds), Actor.HUB, resolution));
  }

  public SeededHistory markedFalse() {
    return then(new IncidentEvent.Judged(Judgement.FALSE, at(60), Actor.HUB));
  }

  public SeededHistory covered(String resident, LocalDate date, double hours) {
    coverage.add(new DayTable.Day(resident, resident, date, hours * 3600, Mobility.NONE));
    return this;
  }

  /** Watched for 14 hours, and walking at 100 steps a minute. */
  public SeededHistory walked(String resident, LocalDate date, double steps) {
    coverage.add(
        new DayTable.Day(
            resident,
            resident,
            date,
            14 * 3600,
            new Mobility(14 * 3600, steps, steps * 0.6, steps, 120, 3600)));
    return this;
  }

  private Incident last() {
    return incidents.get(incidents.size() - 1);
  }

  private Instant at(int seconds) {
    return last().time().plusSeconds(seconds);
  }

  private SeededHistory then(IncidentEvent event) {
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
    DayTable.add(coverage, database);
    database.script("UPDATE day SET resident_name = NULL");
    return true;
  }
}
