package org.fallgate.gateway.delivery;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Retries each message until its channel takes it. Channels have separate queues and sending never
 * blocks, so a dead one delays no other. Owned by the incident thread, which stores the messages.
 */
public final class Outbox {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final long FIRST_RETRY_MS = 1000;
  private static final long FALL_RETRY_MS = 15_000;
  private static final long OTHER_RETRY_MS = 300_000;
  private static final long FAILING_AFTER_MS = 60_000;
  private static final long OTHER_EXPIRES_MS = Duration.ofDays(1).toMillis();

  /** A mistaken Retry-After must not silence a channel for days. */
  private static final Duration LONGEST_PAUSE = Duration.ofHours(1);

  private static final int MAX_PENDING = 1000;
  private static final int MAX_IN_FLIGHT = 4;

  /** Called on the incident thread. */
  public interface Listener {
    void delivered(Message message);

    /** The first attempt failed; there will be more. */
    void delayed(Message message, String reason);

    void givenUp(Message message, String reason);

    /** Called once when a channel has not worked for a minute. */
    void failing(String channel, String reason);
  }

  private static final class Entry {
    final Message message;
    final long addedMs;
    long dueMs;
    int attempts;
    boolean inFlight;

    Entry(Message message, long nowMs) {
      this.message = message;
      addedMs = nowMs;
      dueMs = nowMs;
    }
  }

  private final Map<String, Lane> lanes = new LinkedHashMap<>();
  private final Executor owner;
  private final Clock wall;
  private final LongSupplier steadyMs;
  private final Listener listener;

  public Outbox(
      Map<String, Channel> channels,
      Executor owner,
      Clock wall,
      LongSupplier steadyMs,
      Listener listener) {
    this.owner = owner;
    this.wall = wall;
    this.steadyMs = steadyMs;
    this.listener = listener;
    channels.forEach((id, channel) -> lanes.put(id, new Lane(id, channel)));
  }

  /** Queues a message for the next {@link #send}. */
  public void add(Message message) {
    Lane lane = lanes.get(message.channel());
    if (lane == null) {
      listener.givenUp(message, "the channel is no longer in the config");
    } else {
      lane.add(message);
    }
  }

  public boolean holds(Predicate<Message> which) {
    return lanes.values().stream()
        .flatMap(lane -> lane.entries.stream())
        .anyMatch(entry -> which.test(entry.message));
  }

  /** Takes messages out unsent, and returns them. */
  public List<Message> cancel(Predicate<Message> which) {
    List<Message> cancelled = new ArrayList<>();
    for (Lane lane : lanes.values()) {
      lane.entries.removeIf(entry -> which.test(entry.message) && cancelled.add(entry.message));
    }
    return cancelled;
  }

  /** Reports the channels that are failing and drops what has expired. */
  public void review() {
    lanes.values().forEach(Lane::review);
  }

  /** Starts every attempt that is due. */
  public void send() {
    lanes.values().forEach(Lane::send);
  }

  /** Sends once, past the queue, and completes with the failure, if any. */
  public CompletableFuture<Optional<String>> tryOnce(Message message) {
    Lane lane = Objects.requireNonNull(lanes.get(message.channel()));
    return TestAlert.failure(
        lane.attempt(message).whenCompleteAsync((done, failure) -> lane.note(failure), owner));
  }

  public List<ChannelHealth> health() {
    return lanes.values().stream().map(Lane::health).toList();
  }

  private final class Lane {
    final String id;
    final Channel channel;
    final List<Entry> entries = new ArrayList<>();
    long pausedUntilMs = steadyMs.getAsLong();
    long workedMs = steadyMs.getAsLong();
    boolean reported;
    int inFlight;
    long delivered;
    long failedAttempts;
    @Nullable String lastFailure;
    @Nullable String lastDelivered;

    Lane(String id, Channel channel) {
      this.id = id;
      this.channel = channel;
    }

    void add(Message message) {
      entries.add(new Entry(message, steadyMs.getAsLong()));
      if (entries.size() > MAX_PENDING) {
        Entry oldest =
            entries.stream()
                .filter(e -> !e.message.callsForHelp())
                .findFirst()
                .orElse(entries.get(0));
        giveUp(oldest, "too many messages are waiting");
      }
    }

    void giveUp(Entry entry, String reason) {
      entries.remove(entry);
      LOG.warn("Gave up a {} message for channel {}: {}", entry.message.type(), id, reason);
      listener.givenUp(entry.message, reason);
    }

    @Nullable String problem() {
      String known = channel.problem();
      return known != null ? known : lastFailure;
    }

    void review() {
      long now = steadyMs.getAsLong();
      String problem = problem();
      if (problem == null) {
        workedMs = now;
        reported = false;
      } else if (!reported && now - workedMs >= FAILING_AFTER_MS) {
        reported = true;
        listener.failing(id, problem);
      }
      for (Entry entry : List.copyOf(entries)) {
        if (!entry.message.callsForHelp() && now - entry.addedMs > OTHER_EXPIRES_MS) {
          giveUp(entry, "not delivered in a day");
        }
      }
    }

    void send() {
      long now = steadyMs.getAsLong();
      if (now < pausedUntilMs) {
        return;
      }
      // "Up again" must not overtake its fall, but nothing may hold a call for help back.
      Set<String> behind = new HashSet<>();
      List<Entry> due = new ArrayList<>();
      for (Entry entry : entries) {
        boolean first = entry.message.incident() == null || behind.add(entry.message.incident());
        if (!entry.inFlight && entry.dueMs <= now && (first || entry.message.callsForHelp())) {
          due.add(entry);
        }
      }
      for (Entry entry : due) {
        boolean help = entry.message.callsForHelp();
        int limit = !help ? MAX_IN_FLIGHT : entry.attempts == 0 ? MAX_PENDING : 4 * MAX_IN_FLIGHT;
        if (inFlight < limit) {
          start(entry, now);
        }
      }
    }

    void start(Entry entry, long now) {
      long cap = entry.message.callsForHelp() ? FALL_RETRY_MS : OTHER_RETRY_MS;
      entry.dueMs = now + Math.min(cap, FIRST_RETRY_MS << Math.min(entry.attempts++, 20));
      entry.inFlight = true;
      inFlight++;
      attempt(entry.message).whenCompleteAsync((done, failure) -> ended(entry, failure), owner);
    }

    CompletableFuture<Void> attempt(Message message) {
      return CompletableFuture.completedFuture(message).thenCompose(channel::send);
    }

    void ended(Entry entry, @Nullable Throwable failure) {
      entry.inFlight = false;
      inFlight--;
      note(failure);
      if (!entries.contains(entry)) {
        return;
      }
      if (failure == null) {
        entries.remove(entry);
        listener.delivered(entry.message);
      } else if (SendException.of(failure).gone()) {
        giveUp(entry, SendException.of(failure).reason());
      } else if (entry.attempts == 1) {
        listener.delayed(entry.message, SendException.of(failure).reason());
      }
    }

    void note(@Nullable Throwable failure) {
      long now = steadyMs.getAsLong();
      if (failure == null) {
        if (lastFailure != null) {
          LOG.info("Channel {} works again", id);
          entries.forEach(waiting -> waiting.dueMs = Math.min(waiting.dueMs, now));
        }
        lastFailure = null;
        lastDelivered = AlertJson.time(wall.instant());
        delivered++;
        return;
      }
      SendException cause = SendException.of(failure);
      if (!cause.reason().equals(lastFailure)) {
        LOG.warn("Channel {} failed: {}", id, cause.reason());
      }
      lastFailure = cause.reason();
      failedAttempts++;
      long pauseMs = Math.min(cause.retryAfter().toMillis(), LONGEST_PAUSE.toMillis());
      pausedUntilMs = Math.max(pausedUntilMs, now + pauseMs);
    }

    ChannelHealth health() {
      return new ChannelHealth(
          id, problem(), entries.size(), delivered, failedAttempts, lastDelivered);
    }
  }
}
