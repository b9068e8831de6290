package org.fallgate.gateway.incident;

import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.situation.ReopenCause;

/**
 * Applies events to incidents, so that each change is saved and shown. Incident thread.
 *
 * @param changed hears of each incident that has changed, and how many events that added
 * @param announced hears of each alert that the hub raises itself, for the event stream
 */
record Transitions(
    Supplier<Config> config,
    IncidentStore store,
    Clocks clocks,
    ObjIntConsumer<Incident> changed,
    Consumer<Alert> announced) {

  /** False, with nothing changed, for an event that makes no sense in the present state. */
  boolean apply(Incident incident, IncidentEvent event) {
    boolean accepted = incident.apply(event);
    if (accepted) {
      store.put(incident);
      changed.accept(incident, 1);
    }
    return accepted;
  }

  /**
   * Call it before queuing messages, which wait for the commit that holds all changes up to them.
   */
  void save(Incident incident) {
    store.put(incident);
    changed.accept(incident, 0);
  }

  /** The same for one that has just been opened. */
  void add(Incident incident) {
    store.put(incident);
    changed.accept(incident, incident.timeline().size());
  }

  void reopen(Incident incident, ReopenCause cause) {
    if (apply(incident, new IncidentEvent.Reopened(cause, clocks.now()))) {
      Roster roster = Roster.of(config.get(), incident.resident(), clocks.now());
      incident.escalation().newRound(roster.plan(), clocks.steadyMs());
    }
  }

  /** An alert of the hub's own, as of now. */
  Alert alert(String type, String resident, String detail) {
    return AlertJson.hubAlert(type, resident, clocks.now(), detail);
  }
}
