package org.fallgate.gateway.notification;

import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;

/**
 * Retries each message until its channel takes it. Channels have separate queues and sending never
 * blocks, so a dead one delays no other. Owned by the incident thread, which stores the messages.
 */
public final class Outbox {
  private static final String GONE = "the channel is no longer in the config";

  /** Called on the incident thread. */
  public interface Listener {
    void delivered(Message message);

    /** The first attempt failed; there will be more. */
    void delayed(Message message, String reason);

    /** The receiver will not take it until someone changes something. It may be tried again. */
    void refused(Message message);

    void givenUp(Message message, String reason);

    /** It was {@link Outbox#withdraw withdrawn}, and has not been delivered. */
    void withdrawn(Message message);

    /** Called once when a channel has not worked for a minute. */
    void failing(String channel, String reason);
  }

  private final Map<String, ChannelQueue> queues = new LinkedHashMap<>();
  private final BiFunction<String, Channel, ChannelQueue> newQueue;
  private final Listener listener;

  public Outbox(
      Map<String, Channel> channels,
      Executor owner,
      Clock wall,
      LongSupplier steadyMs,
      Listener listener) {
    this.listener = listener;
    newQueue = (id, channel) -> new ChannelQueue(id, channel, owner, wall, steadyMs, listener);
    configure(channels);
  }

  /** A channel that keeps its id keeps its messages. Those of one that has gone are given up. */
  public void configure(Map<String, Channel> channels) {
    Map<String, ChannelQueue> old = new HashMap<>(queues);
    queues.clear();
    channels.forEach(
        (id, channel) -> {
          ChannelQueue kept = old.remove(id);
          queues.put(id, kept == null ? newQueue.apply(id, channel) : kept.through(channel));
        });
    for (ChannelQueue gone : old.values()) {
      gone.cancel(message -> true).forEach(message -> listener.givenUp(message, GONE));
    }
  }

  /** Queues a message that is not to be sent until it is released. */
  public void hold(Message message) {
    ChannelQueue queue = queues.get(message.channel());
    if (queue == null) {
      listener.givenUp(message, GONE);
    } else {
      queue.add(message);
    }
  }

  public void release(Message message) {
    queues.values().forEach(queue -> queue.release(message));
  }

  boolean holds(Predicate<Message> which) {
    return queues.values().stream().anyMatch(queue -> queue.holds(which));
  }

  /** Whether a channel has left a message untaken for a minute. Tests do not count. */
  public boolean stuck(String channel) {
    ChannelQueue queue = queues.get(channel);
    return queue != null && queue.stuck();
  }

  /** False if the channel is known to fail, or its last attempt did. */
  public boolean takesCalls(String channel) {
    ChannelQueue queue = queues.get(channel);
    return queue != null && queue.takesCalls();
  }

  /** Tries these messages no more. An attempt that is under way may still deliver one. */
  void withdraw(Predicate<Message> which) {
    queues.values().forEach(queue -> queue.withdraw(which));
  }

  /** Changes the words of the waiting messages, and not their turns. */
  public void reword(UnaryOperator<Message> change) {
    queues.values().forEach(queue -> queue.reword(change));
  }

  /** Takes messages out unsent, and returns them. */
  public List<Message> cancel(Predicate<Message> which) {
    return queues.values().stream().flatMap(queue -> queue.cancel(which).stream()).toList();
  }

  /** Reports the channels that are failing and drops what has expired. */
  public void review() {
    queues.values().forEach(ChannelQueue::review);
  }

  /** Starts every attempt that is due. */
  public void send() {
    queues.values().forEach(ChannelQueue::send);
  }

  /** Sends once, past the queue, and completes with the failure, if any. */
  public CompletableFuture<Optional<String>> tryOnce(Message message) {
    ChannelQueue queue = queues.get(message.channel());
    return queue == null
        ? CompletableFuture.completedFuture(Optional.of(GONE))
        : SendException.reasonOf(queue.tryOnce(message));
  }

  public List<ChannelHealth> health() {
    return queues.values().stream().map(ChannelQueue::health).toList();
  }
}
