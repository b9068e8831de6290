package org.fallgate.gateway.storage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.incident.Incident;

/**
 * Gathers changes into commits, one at a time, and holds back what should follow a commit until it
 * has ended or a second has passed. While the disk refuses changes they stay here. Owned by the
 * incident thread.
 */
public final class CommitQueue {
  /** Ample for a healthy SD card, and little against the time that help takes to come. */
  static final long WAIT_MS = 1000;

  private static final long RETRY_MS = 2000;

  record StateKey(String resident, String name) {}

  private record Waiter(long commit, long deadlineMs, Runnable action) {}

  final UnsavedValues<String, Incident> incidents = new UnsavedValues<>();
  final UnsavedValues<String, byte[]> clips = new UnsavedValues<>();

  /** Empty for one that has been sent. */
  final UnsavedValues<String, Optional<Message>> messages = new UnsavedValues<>();

  final UnsavedValues<StateKey, String> states = new UnsavedValues<>();

  private final List<UnsavedValues<?, ?>> all = List.of(incidents, clips, messages, states);
  private final Queue<Waiter> waiters = new ArrayDeque<>();
  private final AsyncStorage disk;
  private final Clocks clocks;
  private long begun;
  private long ended;
  private long begunMs;

  public CommitQueue(AsyncStorage disk, Clocks clocks) {
    this.disk = disk;
    this.clocks = clocks;
  }

  /**
   * Runs an action once all changes so far are committed, or the disk has had its time. In order.
   */
  public void afterCommit(Runnable action) {
    long sinceMs = begun > ended ? begunMs : clocks.steadyMs();
    waiters.add(new Waiter(changed() ? begun + 1 : begun, sinceMs + WAIT_MS, action));
  }

  public void advance() {
    while (waiterDue()) {
      waiters.remove().action.run();
    }
    if (commitDue()) {
      commit();
    }
  }

  /** Hands the disk everything now, behind any commit that is under way. For the very end. */
  public void flush() {
    if (unsaved()) {
      Changes changes = gather();
      disk.submit(storage -> storage.commit(changes));
    }
  }

  private boolean waiterDue() {
    Waiter first = waiters.peek();
    return first != null && (ended >= first.commit || clocks.steadyMs() >= first.deadlineMs);
  }

  private boolean commitDue() {
    return begun == ended && (changed() || (unsaved() && clocks.steadyMs() - begunMs >= RETRY_MS));
  }

  private boolean changed() {
    return all.stream().anyMatch(UnsavedValues::changed);
  }

  private boolean unsaved() {
    return all.stream().anyMatch(kind -> !kind.values().isEmpty());
  }

  private void commit() {
    Changes changes = gather();
    all.forEach(UnsavedValues::writing);
    begun++;
    begunMs = clocks.steadyMs();
    disk.submit(storage -> storage.commit(changes))
        .whenComplete(
            (saved, failure) -> {
              ended++;
              if (failure == null && saved) {
                all.forEach(UnsavedValues::written);
              }
            });
  }

  private Changes gather() {
    Map<String, String> unsent = new LinkedHashMap<>();
    List<String> sent = new ArrayList<>();
    messages
        .values()
        .forEach(
            (id, message) ->
                message.ifPresentOrElse(it -> unsent.put(id, Json.write(it)), () -> sent.add(id)));
    return new Changes(
        incidents.values().values().stream().map(it -> IncidentRow.of(it, clocks)).toList(),
        Map.copyOf(clips.values()),
        unsent,
        sent,
        states.values().entrySet().stream()
            .map(it -> new Changes.StateRow(it.getKey().resident, it.getKey().name, it.getValue()))
            .toList());
  }
}
