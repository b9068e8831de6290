package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.Channel;
import org.fallgate.gateway.delivery.ChannelHealth;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.sensor.Sample;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Incidents, their escalation and their delivery. Any thread may call, and nothing blocks: the work
 * is done in order on the incident thread, and a result is ready once its change is committed.
 */
public final class Incidents implements AutoCloseable {
  public static final String REAL = "real";
  public static final String FALSE = "false";
  public static final List<String> STATES =
      List.of(Incident.OPEN, Incident.ACKNOWLEDGED, Incident.RESOLVED);

  private static final Logger LOG = LoggerFactory.getLogger(Incidents.class);
  private static final long TICK_MS = 200;
  private static final long STALLED_MS = 60_000;
  private static final Set<String> WITH_CLIP =
      Set.of(AlertTypes.FALL, AlertTypes.NEAR_FALL, AlertTypes.LONG_LIE);

  /** Called on the incident thread; must not block. */
  public interface Listener {
    /** The hub has raised an alert of its own, and is delivering it. */
    void raised(Alert alert);

    /** An incident as it now is, without its timeline. */
    void changed(ObjectNode incident);
  }

  /** Which incidents to list. An empty text matches all. */
  public record Query(String resident, String type, String state, long beforeEpochMs, int limit) {
    boolean matches(Incident incident) {
      return (resident.isEmpty() || resident.equals(incident.resident()))
          && (type.isEmpty() || type.equals(incident.type()))
          && (state.isEmpty() || incident.is(state))
          && incident.time().toEpochMilli() < beforeEpochMs;
    }
  }

  /** A fall that is open or acknowledged. */
  public record Unresolved(
      String id, String resident, String state, String urgency, String time, long elapsedSeconds) {}

  /** How things stood after the last piece of work; unresolved falls are oldest first. */
  public record Overview(
      List<Unresolved> unresolved, List<ChannelHealth> channels, @Nullable String storageProblem) {

    public List<Unresolved> of(String resident) {
      return unresolved.stream().filter(fall -> fall.resident().equals(resident)).toList();
    }
  }

  private final Clocks clocks = Clocks.SYSTEM;
  private final Config config;
  private final Wearers wearers;
  private final AckLinks links;
  private final Listener listener;
  private final ScheduledThreadPoolExecutor thread;
  private final Desk desk;
  private volatile Overview overview = new Overview(List.of(), List.of(), null);
  private volatile long workedMs = clocks.steadyMs();
  private boolean closed;

  /** Nothing is read or sent until {@link #start}. */
  public Incidents(
      Config config,
      Map<String, Channel> channels,
      Wearers wearers,
      AckLinks links,
      Listener listener) {
    this.config = config;
    this.wearers = wearers;
    this.links = links;
    this.listener = listener;
    thread =
        new ScheduledThreadPoolExecutor(
            1, work -> new Thread(work, "incidents"), new ThreadPoolExecutor.DiscardPolicy());
    desk =
        new Desk(config, config.dataDir(), channels, wearers, links, listener, clocks, this::run);
  }

  /** Opens the database, or fails with {@code BadInputException} if its format is too new. */
  public CompletableFuture<?> open() {
    return open(Duration.ZERO);
  }

  /** The same, and then takes made-up falls through the code for this long, or else just one. */
  public CompletableFuture<?> open(Duration practice) {
    return CompletableFuture.runAsync(desk::recover, thread)
        .thenRunAsync(() -> Rehearsal.run(config, links, practice), thread);
  }

  /** Starts the timers, and sends what was left unsent. */
  public CompletableFuture<?> start() {
    thread.scheduleWithFixedDelay(this::tickIfNeeded, TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    return run(desk::tick);
  }

  private void tickIfNeeded() {
    if (desk.needsTick()) {
      run(desk::tick);
    }
  }

  public void accept(Alert alert) {
    List<Sample> motion =
        WITH_CLIP.contains(alert.type()) ? ClipRecorder.motionAround(alert, wearers) : List.of();
    run(() -> desk.alert(alert, motion));
  }

  public Overview overview() {
    return overview;
  }

  /** False when the incident thread is stuck, as on a disk that has stopped answering. */
  public boolean advancing() {
    return clocks.steadyMs() - workedMs < STALLED_MS;
  }

  /** Newest first, with their timelines. */
  public CompletableFuture<List<ObjectNode>> list(Query query) {
    return ask(() -> desk.ledger.list(query).stream().map(i -> desk.view(i, true)).toList());
  }

  public CompletableFuture<Optional<ObjectNode>> find(String id) {
    return change(id, incident -> {});
  }

  public CompletableFuture<Optional<ObjectNode>> acknowledge(String id, String by) {
    return change(id, fall -> desk.responder.acknowledge(fall, by));
  }

  public CompletableFuture<Optional<ObjectNode>> resolve(String id, String by) {
    return change(id, fall -> desk.responder.resolve(fall, by));
  }

  /** {@code verdict} is {@link #REAL} or {@link #FALSE}. */
  public CompletableFuture<Optional<ObjectNode>> judge(String id, String verdict, String by) {
    return change(id, incident -> desk.responder.judge(incident, verdict, by));
  }

  public void acknowledgeAll(String resident, String by) {
    run(() -> desk.responder.unresolved(resident).forEach(f -> desk.responder.acknowledge(f, by)));
  }

  public void resolveAll(String resident, String by) {
    run(() -> desk.responder.unresolved(resident).forEach(f -> desk.responder.resolve(f, by)));
  }

  public CompletableFuture<Optional<Clip>> clip(String id) {
    return ask(() -> desk.ledger.clip(id).map(Clip::decode));
  }

  /** One entry a day up to today; empty when the database cannot be read. */
  public CompletableFuture<Optional<ArrayNode>> history(String resident, int days) {
    return ask(() -> desk.history.json(resident, days));
  }

  /** Completes with false when the disk refused. */
  public CompletableFuture<Boolean> erase(String resident) {
    return ask(() -> desk.erase(resident));
  }

  /** Sends a test message to a configured channel, and completes with its failure, if any. */
  public CompletableFuture<Optional<String>> test(String channel) {
    return ask(() -> desk.outbox.tryOnce(Message.test(config.hub(), channel)))
        .thenCompose(sent -> sent)
        .thenCompose(failure -> ask(() -> failure));
  }

  private CompletableFuture<Optional<ObjectNode>> change(String id, Consumer<Incident> change) {
    return ask(
        () -> {
          Optional<Incident> incident = desk.ledger.find(id);
          incident.ifPresent(change);
          return incident.map(changed -> desk.view(changed, true));
        });
  }

  private CompletableFuture<?> run(Runnable work) {
    return ask(
        () -> {
          work.run();
          return true;
        });
  }

  private <T> CompletableFuture<T> ask(Supplier<T> work) {
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(
            () -> {
              try {
                return work.get();
              } finally {
                settle();
              }
            },
            task -> thread.execute(() -> unlessClosed(task)));
    result.exceptionally(Incidents::logged);
    return result;
  }

  private void unlessClosed(Runnable task) {
    if (!closed) {
      task.run();
    }
  }

  private static <T> @Nullable T logged(Throwable failure) {
    LOG.error("Incident work failed", failure);
    return null;
  }

  private void settle() {
    List<ObjectNode> changed = desk.settle();
    List<Unresolved> unresolved =
        desk.ledger.unresolved().stream().map(fall -> fall.summary(clocks.steadyMs())).toList();
    overview = new Overview(unresolved, desk.outbox.health(), desk.storage.problem());
    workedMs = clocks.steadyMs();
    changed.forEach(listener::changed);
  }

  /** Commits what has been accepted. Messages still on their way are sent again after a start. */
  @Override
  public void close() {
    thread.execute(
        () -> {
          closed = true;
          desk.close();
        });
    thread.shutdown();
    try {
      if (!thread.awaitTermination(20, TimeUnit.SECONDS)) {
        LOG.error("The database did not close in time");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
