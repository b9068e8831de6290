package org.fallgate.gateway.notification;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.ChannelSettings.Allowance;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/**
 * Keeps notices and reminders from using up the messages that a service such as ntfy allows in a
 * day, which the next fall needs. The allowance is the sender's, so channels on one server share
 * it. Owned by the incident thread.
 */
public final class MessageBudget {
  private static final String STATE = "budget";
  private static final long HOUR_MS = 3_600_000;
  private static final long DAY_MS = 24 * HOUR_MS;

  /**
   * Of the service's whole allowance: ntfy.sh's 250, or more if {@code notices_per_day} is raised.
   */
  private static final double REPEATS_SHARE = 0.48;

  private static final double EARLY_REMINDERS_SHARE = 0.72;
  private static final int NTFY_SH_PER_DAY = 250;

  enum Kind {
    /** May use half of the notices' allowance. */
    NOTICE,
    /** May use all of the notices' allowance, and then gets one message an hour. */
    IMPORTANT_NOTICE,
    /** Of a call that has long been unanswered. Beyond its share, one an hour for each channel. */
    LATE_REMINDER,
    /** The same with a larger share, so that old incidents leave a new one its reminders. */
    EARLY_REMINDER,
    /** A first call, or what became of it. Never held back. */
    ESSENTIAL
  }

  /**
   * A message that was sent, and when by the clock in use. Format 4 has only notices, with no kind.
   */
  record Spent(String channel, long ms, @Nullable Kind kind) {
    boolean notice() {
      return kind == null || kind == Kind.NOTICE || kind == Kind.IMPORTANT_NOTICE;
    }
  }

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

  public MessageBudget(Supplier<Config> config, IncidentStore store, Clocks clocks) {
    this.config = config;
    this.store = store;
    this.clocks = clocks;
  }

  public void recover() {
    Saved saved = store.states(STATE, Saved.class).get(Alert.NO_RESIDENT);
    if (saved != null && spent.isEmpty()) {
      saved.spent.forEach(
          it -> spent.add(new Spent(it.channel, clocks.steadyMsAt(it.ms), it.kind)));
    }
  }

  /** Takes one message from the budget, if there is one for its kind. */
  boolean spend(Config.Channel channel, Kind kind) {
    Allowance limit = channel.settings().allowance().orElse(null);
    if (limit == null) {
      return true;
    }
    long now = clocks.steadyMs();
    spent.removeIf(it -> now - it.ms >= DAY_MS);
    boolean allowed = allows(channel.id(), kind, limit);
    if (allowed) {
      spent.add(new Spent(channel.id(), now, kind));
      List<Spent> byWall =
          spent.stream()
              .map(it -> new Spent(it.channel, clocks.epochMsAt(it.ms), it.kind))
              .toList();
      store.putState(Alert.NO_RESIDENT, STATE, new Saved(byWall));
    }
    return allowed;
  }

  private boolean allows(String channel, Kind kind, Allowance limit) {
    Set<String> sharing = sendingTo(limit.server());
    List<Spent> all = spent.stream().filter(it -> sharing.contains(it.channel)).toList();
    List<Spent> notices = all.stream().filter(Spent::notice).toList();
    double share =
        all.size()
            / (NTFY_SH_PER_DAY
                * Math.max(1, (double) limit.noticesPerDay() / Allowance.USUAL_NOTICES_PER_DAY));
    return switch (kind) {
      case NOTICE -> notices.size() < limit.noticesPerDay() / 2 && share < REPEATS_SHARE;
      case IMPORTANT_NOTICE ->
          (notices.size() < limit.noticesPerDay() && share < EARLY_REMINDERS_SHARE)
              || noneThisHour(notices.stream());
      case LATE_REMINDER, EARLY_REMINDER ->
          share < (kind == Kind.LATE_REMINDER ? REPEATS_SHARE : EARLY_REMINDERS_SHARE)
              || noneThisHour(
                  all.stream().filter(it -> !it.notice() && it.channel.equals(channel)));
      case ESSENTIAL -> true;
    };
  }

  private boolean noneThisHour(Stream<Spent> messages) {
    return messages.allMatch(it -> clocks.steadyMs() - it.ms >= HOUR_MS);
  }

  private Set<String> sendingTo(Secret server) {
    return config.get().channels().stream()
        .filter(
            channel ->
                channel.settings().allowance().filter(it -> it.server().equals(server)).isPresent())
        .map(Config.Channel::id)
        .collect(Collectors.toSet());
  }
}
