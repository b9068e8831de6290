package org.fallgate.gateway.incident;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Times how long a resident stays down after a close or a cancel. The time is the rules' {@code
 * long_lie_s}. It runs on the steady clock, so that it needs no samples, and also on the wearer's,
 * so that an upload decides as a live run would. Owned by the incident thread.
 */
final class FloorWatch {
  private static final String STATE = "floor_watch";

  /** {@code due} is null once the watch has ended. */
  record Saved(@Nullable Countdown due) {}

  /** {@code dueT} is on the wearer's clock, which does not survive a restart. */
  private record Timer(long dueMs, double dueT) {}

  private final IncidentStore store;
  private final Wearers wearers;
  private final Clocks clocks;
  private final Map<String, Timer> timers = new HashMap<>();

  FloorWatch(IncidentStore store, Wearers wearers, Clocks clocks) {
    this.store = store;
    this.wearers = wearers;
    this.clocks = clocks;
  }

  void recover() {
    store
        .states(STATE, Saved.class)
        .forEach(
            (resident, saved) -> {
              if (saved.due != null) {
                timers.putIfAbsent(resident, new Timer(saved.due.steadyMs(clocks), Double.NaN));
              }
            });
  }

  void startAfresh(String resident) {
    long lengthMs = wearers.longLie(resident).toMillis();
    double dueT = wearers.seconds(resident) + lengthMs / 1000.0;
    timers.put(resident, new Timer(clocks.steadyMs() + lengthMs, dueT));
    save(resident);
  }

  void stop(String resident) {
    if (timers.remove(resident) != null) {
      store.putState(resident, STATE, new Saved(null));
    }
  }

  boolean running(String resident) {
    return timers.containsKey(resident);
  }

  /** The residents whose time has run out. Their watches end. */
  List<String> expire() {
    List<String> due =
        timers.entrySet().stream()
            .filter(
                it ->
                    clocks.steadyMs() >= it.getValue().dueMs
                        || wearers.seconds(it.getKey()) >= it.getValue().dueT)
            .map(Map.Entry::getKey)
            .toList();
    due.forEach(this::stop);
    return due;
  }

  void saveTimers() {
    timers.keySet().forEach(this::save);
  }

  private void save(String resident) {
    long dueMs = Objects.requireNonNull(timers.get(resident)).dueMs;
    store.putState(resident, STATE, new Saved(Countdown.until(dueMs, clocks)));
  }
}
