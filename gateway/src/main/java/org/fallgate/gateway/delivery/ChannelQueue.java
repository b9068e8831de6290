package org.fallgate.gateway.delivery;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One channel's unsent messages, and when each is tried. Nothing that happened to another message
 * ever holds a call for help back. Owned by the incident thread.
 */
final class ChannelQueue {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelQueue.class);
  private static final long FIRST_RETRY_MS = 1000;

  // Under 15 s and a minute, since the timers are looked at only five times a second.
  private static final long CALL_RETRY_MS = 14_500;
  private static final long THROTTLED_CALL_RETRY_MS = 59_500;

  private static final long OTHER_RETRY_MS = 300_000;

  /** Pushover blocks an address that keeps repeating what it has refused. */
  private static final long FIRST_REFUSED_RETRY_MS = 120_000;

  private static final long REFUSED_RETRY_MS = 900_000;
  private static final long FAILING_AFTER_MS = 60_000;
  private static final long OTHER_EXPIRES_MS = Duration.ofDays(1).toMillis();

  /** A mistaken Retry-After must not silence a channel's notices for days. */
  private static final long LONGEST_PAUSE_MS = Duration.ofHours(1).toMillis();

  private static final int MAX_PENDING = 1000;

  /** Calls for help are tried whatever else is in flight. */
  private static final int MAX_IN_FLIGHT = 4;

  private static final class Entry {
    final long addedMs;
    Message message;
    boolean held = true;
    boolean inFlight;
    boolean withdrawn;
    long triedMs;
    long dueMs;
    int attempts;
    int throttled;
    int refusals;
    @Nullable String failure;

    Entry(Message message, long nowMs) {
      this.message = message;
      addedMs = nowMs;
      dueMs = nowMs;
    }
  }

  private final String id;
  private final Executor owner;
  private final Clock wall;
  private final LongSupplier steadyMs;
  private final Outbox.Listener listener;
  private final List<Entry> entries = new ArrayList<>();
  private Channel channel;
  private long noticesPausedUntilMs;
  private long workedMs;
  private boolean reported;
  private int inFlight;
  private long delivered;
  private long failedAttempts;
  private @Nullable Long abandonedMs;
  private @Nullable String lastFailure;
  private @Nullable String lastDelivered;

  ChannelQueue(
      String id,
      Channel channel,
      Executor owner,
      Clock wall,
      LongSupplier steadyMs,
      Outbox.Listener listener) {
    this.id = id;
    this.channel = channel;
    this.owner = owner;
    this.wall = wall;
    this.steadyMs = steadyMs;
    this.listener = listener;
    workedMs = steadyMs.getAsLong();
    noticesPausedUntilMs = workedMs;
  }

  /**
   * Sends through this channel from now on. If it is another, how the old one fared is forgotten.
   */
  ChannelQueue through(Channel next) {
    if (!next.equals(channel)) {
      channel = next;
      lastDelivered = null;
      entries.forEach(entry -> entry.failure = null);
      tryAllAgain();
    }
    return this;
  }

  private void tryAllAgain() {
    long now = steadyMs.getAsLong();
    noticesPausedUntilMs = now;
    entries.forEach(waiting -> waiting.dueMs = Math.min(waiting.dueMs, now));
    abandonedMs = null;
    lastFailure = null;
  }

  /** The message is held until it is released. */
  void add(Message message) {
    entries.add(new Entry(message, steadyMs.getAsLong()));
    if (entries.size() > MAX_PENDING) {
      giveUp(
          Collections.min(entries, Comparator.comparingInt(ChannelQueue::worth)),
          "too many messages are waiting");
    }
  }

  private static int worth(Entry entry) {
    return !entry.message.callsForHelp() ? 0 : entry.message.reminder() ? 1 : 2;
  }

  void release(Message message) {
    entries.stream()
        .filter(it -> it.message.id().equals(message.id()))
        .forEach(it -> it.held = false);
  }

  boolean holds(Predicate<Message> which) {
    return entries.stream().anyMatch(entry -> !entry.withdrawn && which.test(entry.message));
  }

  List<Message> cancel(Predicate<Message> which) {
    List<Message> cancelled = new ArrayList<>();
    entries.removeIf(entry -> which.test(entry.message) && cancelled.add(entry.message));
    return cancelled;
  }

  void withdraw(Predicate<Message> which) {
    for (Entry entry : List.copyOf(entries)) {
      entry.withdrawn |= which.test(entry.message);
      if (entry.withdrawn && !entry.inFlight && entries.remove(entry)) {
        listener.withdrawn(entry.message);
      }
    }
  }

  void reword(UnaryOperator<Message> change) {
    entries.forEach(entry -> entry.message = change.apply(entry.message));
  }

  /** A message that was given up counts until the channel has taken another. */
  boolean stuck() {
    long since = steadyMs.getAsLong() - FAILING_AFTER_MS;
    return (abandonedMs != null && abandonedMs <= since)
        || (!entries.isEmpty() && entries.get(0).addedMs <= since);
  }

  private void giveUp(Entry entry, String reason) {
    entries.remove(entry);
    abandonedMs = abandonedMs == null ? entry.addedMs : abandonedMs;
    LOG.warn("Gave up a {} message for channel {}: {}", entry.message.type(), id, reason);
    listener.givenUp(entry.message, reason);
  }

  private @Nullable String problem() {
    String known = channel.problem();
    return known == null ? failure() : known;
  }

  /** A channel that takes a test is not well while it refuses a fall. */
  private @Nullable String failure() {
    Stream<@Nullable String> ofCalls =
        entries.stream().filter(it -> it.message.callsForHelp()).map(it -> it.failure);
    return Stream.concat(Stream.of(lastFailure), ofCalls)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  boolean takesCalls() {
    return !channel.down() && failure() == null;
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
    // "Up again" must not overtake its fall, nor a restore any alarm that is on the wire.
    Set<String> behind = new HashSet<>();
    Set<String> beingCalled = new HashSet<>();
    for (Entry entry : List.copyOf(entries)) {
      String incident = entry.message.incident();
      String resident = entry.message.resident();
      boolean first = incident == null || (behind.add(incident) && !beingCalled.contains(resident));
      if (entry.inFlight && entry.message.callsForHelp()) {
        beingCalled.add(resident);
      }
      boolean due = !entry.held && !entry.inFlight && entry.dueMs <= now;
      boolean itsTurn = first && now >= noticesPausedUntilMs && inFlight < MAX_IN_FLIGHT;
      if (due && (entry.message.callsForHelp() || itsTurn)) {
        start(entry, now);
      }
    }
  }

  /** Sends past the queue. Whatever the receiver answers, it pauses nothing. */
  CompletableFuture<Void> tryOnce(Message message) {
    Channel tried = channel;
    return attempt(message).whenCompleteAsync((done, failure) -> note(tried, failure), owner);
  }

  private void start(Entry entry, long now) {
    long cap = entry.message.callsForHelp() ? CALL_RETRY_MS : OTHER_RETRY_MS;
    entry.triedMs = now;
    entry.dueMs = now + Math.min(cap, FIRST_RETRY_MS << Math.min(entry.attempts++, 20));
    entry.inFlight = true;
    inFlight++;
    Channel tried = channel;
    attempt(entry.message)
        .whenCompleteAsync((done, failure) -> ended(entry, tried, failure), owner);
  }

  private CompletableFuture<Void> attempt(Message message) {
    return CompletableFuture.completedFuture(message).thenCompose(channel::send);
  }

  private void ended(Entry entry, Channel tried, @Nullable Throwable failure) {
    entry.inFlight = false;
    inFlight--;
    note(tried, failure);
    if (!entries.contains(entry)) {
      return;
    }
    if (failure == null) {
      entries.remove(entry);
      listener.delivered(entry.message);
      return;
    }
    if (!tried.equals(channel) && !entry.withdrawn) {
      // It has been due at the new address since the change.
      return;
    }
    SendException cause = SendException.of(failure);
    entry.failure = cause.reason();
    slowDown(entry, cause);
    if (cause.permanent()) {
      listener.refused(entry.message);
    }
    if (entry.withdrawn) {
      entries.remove(entry);
      listener.withdrawn(entry.message);
    } else if (cause.gone()) {
      giveUp(entry, cause.reason());
    } else if (entry.attempts == 1) {
      listener.delayed(entry.message, cause.reason());
    }
  }

  private void slowDown(Entry entry, SendException cause) {
    long askedMs = Math.min(cause.retryAfter().toMillis(), LONGEST_PAUSE_MS);
    noticesPausedUntilMs = Math.max(noticesPausedUntilMs, steadyMs.getAsLong() + askedMs);
    if (cause.permanent()) {
      long pauseMs = FIRST_REFUSED_RETRY_MS << Math.min(entry.refusals++, 8);
      entry.dueMs = steadyMs.getAsLong() + Math.min(pauseMs, REFUSED_RETRY_MS);
    } else if (cause.throttled()) {
      // ntfy sends no Retry-After, and bans a client that does not slow down all the same.
      long pauseMs = askedMs > 0 ? askedMs : CALL_RETRY_MS << Math.min(entry.throttled++, 3);
      long dueMs =
          Math.min(steadyMs.getAsLong() + pauseMs, entry.triedMs + THROTTLED_CALL_RETRY_MS);
      entry.dueMs = Math.max(entry.dueMs, dueMs);
    }
  }

  private void note(Channel tried, @Nullable Throwable failure) {
    delivered += failure == null ? 1 : 0;
    failedAttempts += failure == null ? 0 : 1;
    if (!tried.equals(channel)) {
      return;
    }
    if (failure != null) {
      String reason = SendException.of(failure).reason();
      if (!reason.equals(lastFailure)) {
        LOG.warn("Channel {} failed: {}", id, reason);
      }
      lastFailure = reason;

      return;
    }
    if (lastFailure != null) {
      LOG.info("Channel {} works again", id);
      tryAllAgain();
    }
    abandonedMs = null;
    lastDelivered = AlertJson.time(wall.instant());
  }

  ChannelHealth health() {
    return new ChannelHealth(
        id, problem(), entries.size(), delivered, failedAttempts, lastDelivered);
  }
}
