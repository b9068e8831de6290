package org.fallgate.gateway.history;

import java.util.function.Supplier;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.storage.AlertTable;
import org.fallgate.gateway.storage.AsyncStorage;
import org.fallgate.gateway.storage.CoverTable;
import org.fallgate.gateway.storage.DayTable;
import org.fallgate.gateway.storage.IncidentStore;
import org.fallgate.gateway.storage.IncidentTable;

/** The ways to ask about the past. Incident thread. */
public record History(
    Archive archive, DailyCounts days, CoverLog cover, AlertLog alerts, IncidentTable table) {
  public static History of(
      Supplier<Config> config, IncidentStore store, AsyncStorage disk, Clocks clocks) {
    IncidentTable incidents = new IncidentTable(disk, config, clocks);
    return new History(
        new Archive(store, incidents, clocks),
        new DailyCounts(config, new DayTable(disk, config), incidents, clocks),
        new CoverLog(config, new CoverTable(disk), clocks),
        new AlertLog(config, new AlertTable(disk)),
        incidents);
  }

  public void flush() {
    days.flush();
    cover.flush();
    alerts.flush();
  }

  /** Drops a resident from memory, and leaves the disk to {@code Housekeeping}. */
  public void forget(String resident) {
    days.forget(resident);
    cover.forget(resident);
    alerts.forget(resident);
  }
}
