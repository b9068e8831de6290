package org.fallgate.gateway.incident;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.ChannelTypes;

/**
 * Keeps notices from using up the messages that a service such as ntfy allows in a day, which falls
 * need. The allowance is the sender's, so channels on one server share it. Owned by the incident
 * thread.
 */
final class NoticeBudget {
  private static final String STATE = "budget";
  private static final long HOUR_MS = 3_600_000;
  private static final long DAY_MS = 24 * HOUR_MS;

  /** A notice that was sent, and when by the clock in use. */
  record Spent(String channel, long ms) {}

  /** On the wall clock. */
  record Saved(List<Spent> spent) {
    Saved {
      spent = List.copyOf(spent);
    }
  }

  private final Supplier<Config> config;
  private final IncidentStore store;
  private final Clocks clocks;
  private final List<Spent> spent = new ArrayList<>();

  NoticeBudget(Supplier<Config> config, IncidentStore store, Clocks clocks) {
    this.config = config;
    this.store = store;
    this.clocks = clocks;
  }

  void recover() {
    Saved saved = store.states(STATE, Saved.class).get(AlertJson.NO_RESIDENT);
    if (saved != null && spent.isEmpty()) {
      saved.spent.forEach(it -> spent.add(new Spent(it.channel, clocks.steadyMsAt(it.ms))));
    }
  }

  /**
   * Takes one message from the budget, if there is one. Any notice may use the first half. The rest
   * is for important ones, and when that has gone too they still get one an hour.
   */
  boolean spend(Config.Channel channel, boolean important) {
    ChannelTypes.Allowance limit = ChannelTypes.allowance(channel).orElse(null);
    if (limit == null) {
      return true;
    }
    long now = clocks.steadyMs();
    spent.removeIf(it -> now - it.ms >= DAY_MS);
    List<Spent> used = spent.stream().filter(it -> sendsTo(it.channel, limit.server())).toList();
    boolean allowed =
        important
            ? used.size() < limit.noticesPerDay()
                || used.stream().allMatch(it -> now - it.ms >= HOUR_MS)
            : used.size() < limit.noticesPerDay() / 2;
    if (allowed) {
      spent.add(new Spent(channel.id(), now));
      List<Spent> byWall =
          spent.stream().map(it -> new Spent(it.channel, clocks.epochMsAt(it.ms))).toList();
      store.putState(AlertJson.NO_RESIDENT, STATE, new Saved(byWall));
    }
    return allowed;
  }

  private boolean sendsTo(String id, Secret server) {
    return config.get().channels().stream()
        .filter(channel -> channel.id().equals(id))
        .flatMap(channel -> ChannelTypes.allowance(channel).stream())
        .anyMatch(limit -> limit.server().equals(server));
  }
}
