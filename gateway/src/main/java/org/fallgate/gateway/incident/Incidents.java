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
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.delivery.Channel;
import org.fallgate.gateway.delivery.ChannelHealth;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.detection.WearerMemories;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.IncidentState;
import org.jspecify.annotations.Nullable;

/**
 * Incidents, their escalation and their delivery. Any thread may call, and nothing blocks: the work
 * is done in order on the incident thread, and a result is ready once its change is committed, or
 * the disk has had a second to do so.
 */
public final class Incidents implements AutoCloseable {
  public static final String REAL = "real";
  public static final String FALSE = "false";
  public static final String TEST = "test";
  public static final List<String> VERDICTS = List.of(REAL, FALSE, TEST);

  /** As a {@link Query}'s type: falls and calls for help. */
  public static final String CALLS = "calls";

  public static final List<String> STATES =
      Arrays.stream(IncidentState.values()).map(IncidentState::word).toList();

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
  public record Query(
      Scope scope, String resident, String type, String state, long beforeEpochMs, int limit) {
    boolean matches(Incident incident) {
      return incident.isIn(scope)
          && (resident.isEmpty() || resident.equals(incident.resident()))
          && (type.isEmpty()
              || type.equals(incident.type())
              || (type.equals(CALLS) && !incident.isNearFall()))
          && (state.isEmpty() || state.equals(incident.status().state().word()))
          && incident.time().toEpochMilli() < beforeEpochMs;
    }
  }

  /**
   * How things stood after the last piece of work.
   *
   * @param care by resident, also one who has left the config; it leaves out those with all well
   */
  public record Overview(
      Map<String, CareState> care, List<ChannelHealth> channels, @Nullable String storageProblem) {

    public CareState careOf(String resident) {
      return care.getOrDefault(resident, CareState.ALL_WELL);
    }
  }

  private final Wearers wearers;
  private final IncidentThread thread = new IncidentThread(this::settle);
  private final IncidentCoordinator coordinator;
  private final ResidentCare residents;
  private final Map<String, WearerMemory> recalled = new ConcurrentHashMap<>();

  /** Alerts from before the start, when their acknowledge links would lead nowhere. */
  private final List<Runnable> early = new ArrayList<>();

  private volatile Overview overview = new Overview(Map.of(), List.of(), null);
  private volatile boolean reachesPeople = true;
  private volatile long workedNanos = RunningTime.nanos();
  private boolean started;

  /** Nothing is read or sent until {@link #start}. */
  public Incidents(
      Config config,
      Map<String, Channel> channels,
      Wearers wearers,
      AckLinks links,
      Listener listener) {
    this.wearers = wearers;
    coordinator =
        new IncidentCoordinator(
            config, channels, wearers, links, listener, Clocks.SYSTEM, thread.threads());
    residents = new ResidentCare(thread, coordinator, links, this::onceStarted);
  }

  /** Opens the database, or fails with {@code BadInputException} if its format is too new. */
  public CompletableFuture<?> open() {
    return thread.ask(() -> coordinator.recover().thenApply(done -> recall()));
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
        thread.runUnsettled(() -> coordinator.store.putState(resident, WEARER_STATE, memory));
      }
    };
  }

  /** Starts the timers, and sends what was left unsent. */
  public CompletableFuture<?> start() {
    thread.every(TICK_MS, coordinator::tick);
    return thread.run(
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
    return thread.run(() -> coordinator.configure(next, channels));
  }

  public void accept(Alert alert) {
    submit(alert);
  }

  /** Like {@link #accept}, and completes when the alert is saved, or the disk has had its time. */
  @API(status = API.Status.INTERNAL)
  public CompletableFuture<?> submit(Alert alert) {
    List<Sample> motion =
        WITH_CLIP.contains(alert.type()) ? ClipRecorder.motionAround(alert, wearers) : List.of();
    return onceStarted(() -> coordinator.alert(alert, motion));
  }

  private CompletableFuture<?> onceStarted(Runnable work) {
    return thread.run(
        () -> {
          if (started) {
            work.run();
          } else {
            early.add(work);
          }
        });
  }

  /**
   * False with nobody to call, and while some escalation step has had a message stuck on each
   * channel for a minute.
   */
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
    return thread.ask(
        () ->
            coordinator
                .store
                .list(query)
                .thenApply(
                    all -> all.stream().map(it -> coordinator.views.json(it, true)).toList()));
  }

  public CompletableFuture<Optional<ObjectNode>> find(String id) {
    return change(id, incident -> {});
  }

  public CompletableFuture<Optional<ObjectNode>> acknowledge(String id, String by) {
    return acknowledgeAs(id, Actor.unnamed(by));
  }

  @API(status = API.Status.INTERNAL)
  public CompletableFuture<Optional<ObjectNode>> acknowledgeAs(String id, Actor actor) {
    return change(id, incident -> coordinator.answers.acknowledge(incident, actor));
  }

  /** Someone is with the resident. */
  @API(status = API.Status.INTERNAL)
  public CompletableFuture<Optional<ObjectNode>> arrived(String id, Actor actor) {
    return change(id, incident -> coordinator.answers.arrived(incident, actor));
  }

  /** Fails with {@link Closing.ClosedAlreadyException} if that would undo someone else's close. */
  public CompletableFuture<Optional<ObjectNode>> close(String id, Actor actor, Closing closing) {
    return change(id, incident -> coordinator.answers.close(incident, actor, closing));
  }

  /** Whether there is such an incident, and it is about someone in the scope. */
  public CompletableFuture<Boolean> isIn(Scope scope, String id) {
    return thread.ask(
        () ->
            coordinator
                .store
                .find(id)
                .thenApply(found -> found.filter(it -> it.isIn(scope)).isPresent()));
  }

  /**
   * What a link's button says, for all that the incident's resident is waiting on.
   *
   * @param shown the {@link CareState#opening} that the page with the button showed, if one did
   */
  public CompletableFuture<Optional<ObjectNode>> answerByLink(
      String id, boolean here, @Nullable String shown) {
    return change(
        id,
        incident -> {
          String opening = coordinator.views.care(incident.resident()).opening();
          if (shown == null || shown.equals(opening)) {
            coordinator.answers.answerAll(incident, here, shown != null, Actor.unnamed("link"));
          }
        });
  }

  /** {@code verdict} is one of {@link #VERDICTS}. */
  public CompletableFuture<Optional<ObjectNode>> judge(String id, String verdict, String by) {
    return judgeAs(id, verdict, Actor.unnamed(by));
  }

  @API(status = API.Status.INTERNAL)
  public CompletableFuture<Optional<ObjectNode>> judgeAs(String id, String verdict, Actor actor) {
    return change(id, it -> coordinator.answers.judge(it, IncidentJson.judgement(verdict), actor));
  }

  public void acknowledgeAll(String resident, String by) {
    residents.acknowledge(resident, by);
  }

  public void resolveAll(String resident, String by) {
    residents.resolve(resident, by);
  }

  @API(status = API.Status.INTERNAL)
  public ResidentCare residents() {
    return residents;
  }

  @API(status = API.Status.INTERNAL)
  public Archive archive() {
    return new Archive(thread, coordinator, Clocks.SYSTEM);
  }

  public CompletableFuture<Optional<Clip>> clip(String id) {
    return thread.ask(() -> coordinator.store.clip(id).thenApply(found -> found.map(Clip::decode)));
  }

  /** One entry a day up to today; empty when the database cannot be read. */
  public CompletableFuture<Optional<ArrayNode>> history(String resident, int days) {
    return thread.ask(() -> coordinator.history.json(resident, days));
  }

  /** Completes with false when the disk refused. */
  public CompletableFuture<Boolean> erase(String resident) {
    recalled.remove(resident);
    return thread.ask(() -> coordinator.erase(resident));
  }

  /** Sends a test message to a configured channel, and completes with its failure, if any. */
  public CompletableFuture<Optional<String>> test(String channel) {
    return thread.ask(() -> coordinator.outbox.tryOnce(coordinator.testMessage(channel)));
  }

  private CompletableFuture<Optional<ObjectNode>> change(String id, Consumer<Incident> change) {
    return thread.ask(
        () ->
            coordinator
                .store
                .find(id)
                .thenApply(
                    found -> {
                      found.ifPresent(change);
                      return found.map(incident -> coordinator.views.json(incident, true));
                    }));
  }

  /** Nothing is shown or answered before it is saved, or a kill could take back what was seen. */
  private void settle(Runnable answer) {
    // First, so that a fall's commit neither starts nor is told of behind a ward's overview.
    coordinator.commits.advance();

    Map<String, CareState> care = coordinator.views.care();
    coordinator.commits.afterCommit(
        () -> {
          overview = new Overview(care, coordinator.outbox.health(), coordinator.disk.problem());
          answer.run();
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
    thread.close(coordinator::close);
  }
}
