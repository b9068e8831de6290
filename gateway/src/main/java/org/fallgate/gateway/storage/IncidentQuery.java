package org.fallgate.gateway.storage;

import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.incident.Incident;

/** Which incidents to list. An empty text matches all. */
public record IncidentQuery(
    Scope scope, String resident, String type, String state, long beforeEpochMs, int limit) {
  /** As a type: falls and calls for help. */
  public static final String CALLS = "calls";

  boolean matches(Incident incident) {
    return incident.isIn(scope)
        && (resident.isEmpty() || resident.equals(incident.resident()))
        && (type.isEmpty()
            || type.equals(incident.type())
            || (type.equals(CALLS) && !incident.isNearFall()))
        && (state.isEmpty() || state.equals(Json.word(incident.status().state())))
        && incident.time().toEpochMilli() < beforeEpochMs;
  }
}
