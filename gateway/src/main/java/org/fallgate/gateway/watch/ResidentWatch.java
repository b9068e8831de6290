package org.fallgate.gateway.watch;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.clock.Chores;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.history.Cover;
import org.fallgate.gateway.history.History;

/** The parts of this package, as the care loop drives them. */
public final class ResidentWatch {
  public final HealthFilter health;
  public final UnwatchedCalls unwatched;
  public final DayKeeper days;

  private final Supplier<Config> config;
  private final UnwatchedCalls.Parts parts;
  private final History history;
  private final Clocks clocks;
  private final SpareWatch spares;

  /** {@code raise} is given the notices to show, store and send. */
  public ResidentWatch(
      Supplier<Config> config,
      UnwatchedCalls.Parts parts,
      History history,
      Clocks clocks,
      Consumer<Alert> raise) {
    this.config = config;
    this.parts = parts;
    this.history = history;
    this.clocks = clocks;
    health = new HealthFilter(config, parts.store(), parts.wearers(), clocks, raise);
    unwatched = new UnwatchedCalls(config, parts, clocks);
    days = new DayKeeper(config, parts.store(), parts.wearers(), history.days(), clocks);
    spares = new SpareWatch(config, parts.store(), parts.wearers(), parts.pauses(), clocks, raise);
  }

  public void schedule(Chores chores) {
    chores.add("health", 0, 1000, health::tick);
    chores.add("unwatched", 0, 1000, unwatched::tick);
    chores.add("spares", 60_000, 60_000, spares::tick);
    chores.add("coverage", 0, 1000, this::recordCover);
    chores.add("days", 5000, 30_000, days::review);
  }

  private void recordCover() {
    Config now = config.get();
    history.cover().keepOnly(id -> now.resident(id).isPresent());
    for (Config.Resident resident : now.residents()) {
      String id = resident.id();
      ResidentSensors sensors = parts.wearers().sensors(id);
      boolean paused = parts.pauses().of(id).isPresent();
      history.cover().note(id, Cover.of(sensors, paused, now.inOffHours(id, clocks.now())));
      days.count(id, sensors);
      parts.wearers().paused(id, paused);
    }
  }

  /** Picks up what the database holds from before. */
  public void recover() {
    health.recover();
    unwatched.recover();
    spares.recover();
    days.recover();
  }

  /** Drops a resident from memory. */
  public void forget(String resident) {
    health.forget(resident);
    unwatched.forget(resident);
    spares.forget(resident);
  }
}
