package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.Channel;
import org.fallgate.gateway.delivery.ChannelHealth;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.detection.WearerMemories;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.sensor.Sample;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Incidents, their escalation and their delivery. Any thread may call, and nothing blocks: the work
 * is done in order on the incident thread, and a result is ready once its change is committed, or
 * the disk has had a second to do so.
 */
public final class Incidents implements AutoCloseable {
  public static final String REAL = "real";
  public static final String FALSE = "false";
  public static final List<String> STATES =
      Arrays.stream(IncidentState.values()).map(IncidentState::word).toList();

  private static final Logger LOG = LoggerFactory.getLogger(Incidents.class);
  private static final long TICK_MS = 200;
  private static final long STALLED_NANOS = 60_000_000_000L;
  private static final String WEARER_STATE = "wearer";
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
          && (state.isEmpty() || state.equals(incident.status().state().word()))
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
  private final Wearers wearers;
  private final ScheduledThreadPoolExecutor thread = executor("incidents");
  private final ScheduledThreadPoolExecutor storageThread = executor("storage");
  private final IncidentCoordinator coordinator;
  private final Map<String, WearerMemory> recalled = new ConcurrentHashMap<>();

  /** Alerts from before the start, when their acknowledge links would lead nowhere. */
  private final List<Runnable> early = new ArrayList<>();

  private final List<Runnable> answers = new ArrayList<>();
  private final Runnable settling = new Recurring("commit and send", this::settle);
  private volatile Overview overview = new Overview(List.of(), List.of(), null);
  private volatile boolean reachesPeople = true;
  private volatile long workedNanos = RunningTime.nanos();
  private boolean started;
  private boolean closed;

  /** Nothing is read or sent until {@link #start}. */
  public Incidents(
      Config config,
      Map<String, Channel> channels,
      Wearers wearers,
      AckLinks links,
      Listener listener) {
    this.wearers = wearers;
    IncidentCoordinator.Threads threads = new IncidentCoordinator.Threads(this::run, storageThread);
    coordinator =
        new IncidentCoordinator(config, channels, wearers, links, listener, clocks, threads);
  }

  private static ScheduledThreadPoolExecutor executor(String name) {
    return new ScheduledThreadPoolExecutor(
        1, work -> new Thread(work, name), new ThreadPoolExecutor.DiscardPolicy());
  }

  /** Opens the database, or fails with {@code BadInputException} if its format is too new. */
  public CompletableFuture<?> open() {
    return ask(() -> coordinator.recover().thenApply(done -> recall()));
  }

  /**
   * The same as {@link #open()}.
   *
   * @deprecated {@code practice} is not used
   */
  @Deprecated
  public CompletableFuture<?> open(Duration practice) {
    return open();
  }

  private boolean recall() {
    recalled.putAll(coordinator.store.states(WEARER_STATE, WearerMemory.class));
    return true;
  }

  /** Keeps the wearers' memories in the database. It recalls the latest, from {@link #open} on. */
  @API(status = API.Status.INTERNAL)
  public WearerMemories memories() {
    return new WearerMemories() {
      @Override
      public Optional<WearerMemory> recall(String resident) {
        return Optional.ofNullable(recalled.get(resident));
      }

      @Override
      public void keep(String resident, WearerMemory memory) {
        recalled.put(resident, memory);
        // It begins no commit, so that a fall that follows shares one with it.
        thread.execute(() -> coordinator.store.putState(resident, WEARER_STATE, memory));
      }
    };
  }

  /** Starts the timers, and sends what was left unsent. */
  public CompletableFuture<?> start() {
    thread.scheduleWithFixedDelay(
        () -> run(coordinator::tick), TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    return run(
        () -> {
          started = true;
          early.forEach(Runnable::run);
          early.clear();
          coordinator.tick();
        });
  }

  /** Takes a new config, and the channels that it names. */
  @API(status = API.Status.INTERNAL)
  public CompletableFuture<?> configure(Config next, Map<String, Channel> channels) {
    return run(() -> coordinator.configure(next, channels));
  }

  public void accept(Alert alert) {
    submit(alert);
  }

  /** Like {@link #accept}, and completes when the alert is saved, or the disk has had its time. */
  @API(status = API.Status.INTERNAL)
  public CompletableFuture<?> submit(Alert alert) {
    List<Sample> motion =
        WITH_CLIP.contains(alert.type()) ? ClipRecorder.motionAround(alert, wearers) : List.of();
    return run(
        () -> {
          if (started) {
            coordinator.alert(alert, motion);
          } else {
            early.add(() -> coordinator.alert(alert, motion));
          }
        });
  }

  /** False while some escalation step has had a message stuck on each channel for a minute. */
  @API(status = API.Status.INTERNAL)
  public boolean reachesPeople() {
    return reachesPeople;
  }

  public Overview overview() {
    return overview;
  }

  /** False when the incident thread is stuck. A disk that hangs does not hold it up. */
  public boolean advancing() {
    return RunningTime.nanos() - workedNanos < STALLED_NANOS;
  }

  /** Newest first, with their timelines. */
  public CompletableFuture<List<ObjectNode>> list(Query query) {
    return ask(
        () ->
            coordinator
                .store
                .list(query)
                .thenApply(all -> all.stream().map(it -> coordinator.view(it, true)).toList()));
  }

  public CompletableFuture<Optional<ObjectNode>> find(String id) {
    return change(id, incident -> {});
  }

  public CompletableFuture<Optional<ObjectNode>> acknowledge(String id, String by) {
    return change(id, fall -> coordinator.responder.acknowledge(fall, by));
  }

  public CompletableFuture<Optional<ObjectNode>> resolve(String id, String by) {
    return change(id, fall -> coordinator.responder.resolve(fall, by));
  }

  /** {@code verdict} is {@link #REAL} or {@link #FALSE}. */
  public CompletableFuture<Optional<ObjectNode>> judge(String id, String verdict, String by) {
    return change(
        id, incident -> coordinator.responder.judge(incident, IncidentJson.judgement(verdict), by));
  }

  public void acknowledgeAll(String resident, String by) {
    run(
        () ->
            coordinator
                .responder
                .unresolved(resident)
                .forEach(f -> coordinator.responder.acknowledge(f, by)));
  }

  public void resolveAll(String resident, String by) {
    run(
        () ->
            coordinator
                .responder
                .unresolved(resident)
                .forEach(f -> coordinator.responder.resolve(f, by)));
  }

  public CompletableFuture<Optional<Clip>> clip(String id) {
    return ask(() -> coordinator.store.clip(id).thenApply(found -> found.map(Clip::decode)));
  }

  /** One entry a day up to today; empty when the database cannot be read. */
  public CompletableFuture<Optional<ArrayNode>> history(String resident, int days) {
    return ask(() -> coordinator.history.json(resident, days));
  }

  /** Completes with false when the disk refused. */
  public CompletableFuture<Boolean> erase(String resident) {
    recalled.remove(resident);
    return ask(() -> coordinator.erase(resident));
  }

  /** Sends a test message to a configured channel, and completes with its failure, if any. */
  public CompletableFuture<Optional<String>> test(String channel) {
    return ask(() -> coordinator.outbox.tryOnce(coordinator.testMessage(channel)));
  }

  private CompletableFuture<Optional<ObjectNode>> change(String id, Consumer<Incident> change) {
    return ask(
        () ->
            coordinator
                .store
                .find(id)
                .thenApply(
                    found -> {
                      found.ifPresent(change);
                      return found.map(incident -> coordinator.view(incident, true));
                    }));
  }

  private CompletableFuture<?> run(Runnable work) {
    return ask(
        () -> {
          work.run();
          return CompletableFuture.completedFuture(true);
        });
  }

  /** {@code work} runs on the incident thread, and so must whatever completes its result. */
  private <T> CompletableFuture<T> ask(Supplier<CompletableFuture<T>> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    thread.execute(
        () -> {
          if (!closed) {
            CompletableFuture.completedFuture(work)
                .thenCompose(Supplier::get)
                .whenComplete((value, failure) -> answer(result, value, failure));
            settling.run();
          }
        });
    return result;
  }

  private <T> void answer(CompletableFuture<T> result, T value, @Nullable Throwable failure) {
    if (failure == null) {
      answers.add(() -> result.complete(value));
      return;
    }
    if (!(failure.getCause() instanceof BadInputException)) {
      LOG.error("Incident work failed", failure);
    }
    result.completeExceptionally(failure);
  }

  /** Nothing is shown or answered before it is saved, or a kill could take back what was seen. */
  private void settle() {
    List<Unresolved> unresolved =
        coordinator.store.unresolved().stream()
            .map(it -> IncidentJson.summary(it, clocks.steadyMs()))
            .toList();
    List<Runnable> ready = List.copyOf(answers);
    answers.clear();
    coordinator.commits.afterCommit(
        () -> {
          overview =
              new Overview(unresolved, coordinator.outbox.health(), coordinator.disk.problem());
          ready.forEach(Runnable::run);
        });
    coordinator.settle();
    if (started) {
      coordinator.outbox.send();
    }
    reachesPeople = coordinator.reachesPeople();
    workedNanos = RunningTime.nanos();
  }

  /** Commits what has been accepted. Messages still on their way are sent again after a start. */
  @Override
  public void close() {
    thread.execute(
        () -> {
          closed = true;
          coordinator.close();
        });
    try {
      for (ScheduledThreadPoolExecutor each : List.of(thread, storageThread)) {
        each.shutdown();
        if (!each.awaitTermination(20, TimeUnit.SECONDS)) {
          LOG.error("The database did not close in time");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
