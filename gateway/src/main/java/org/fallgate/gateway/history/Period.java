package org.fallgate.gateway.history;

import java.time.LocalDate;
import java.time.ZoneId;
import org.fallgate.gateway.config.Scope;

/**
 * Whole local days, both included.
 *
 * @param resident empty for everyone in the scope
 * @param name which of those who have had this id; empty for all
 */
public record Period(
    Scope scope, String resident, String name, LocalDate from, LocalDate to, ZoneId zone) {
  long startEpochMs() {
    return from.atStartOfDay(zone).toInstant().toEpochMilli();
  }

  long endEpochMs() {
    return to.plusDays(1).atStartOfDay(zone).toInstant().toEpochMilli();
  }

  public boolean includes(String id, String storedName) {
    return scope.includes(id, storedName)
        && (resident.isEmpty() || resident.equals(id))
        && (name.isEmpty() || name.equals(storedName));
  }
}
