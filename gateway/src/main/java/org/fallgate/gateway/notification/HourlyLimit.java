package org.fallgate.gateway.notification;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.clock.Clocks;

/** Five notices of a type for each resident in any hour. Owned by the incident thread. */
final class HourlyLimit {
  private static final long HOUR_MS = 3_600_000;
  private static final int MOST = 5;

  private record Taken(String resident, String type, long ms) {}

  private final List<Taken> taken = new ArrayList<>();
  private final Clocks clocks;

  HourlyLimit(Clocks clocks) {
    this.clocks = clocks;
  }

  /** Counts the alert, unless the limit is used up. */
  boolean take(Alert alert) {
    return !usedUp(alert.resident(), alert.type())
        && taken.add(new Taken(alert.resident(), alert.type(), clocks.steadyMs()));
  }

  /** Leaves no room for its like in the next hour. */
  void useUp(Alert alert) {
    taken.addAll(
        Collections.nCopies(MOST, new Taken(alert.resident(), alert.type(), clocks.steadyMs())));
  }

  boolean usedUp(String resident, String type) {
    return taken(resident, type) >= MOST;
  }

  long taken(String resident, String type) {
    taken.removeIf(it -> clocks.steadyMs() - it.ms > HOUR_MS);
    return taken.stream()
        .filter(it -> it.resident.equals(resident) && it.type.equals(type))
        .count();
  }
}
