package org.fallgate.gateway.care;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.detection.live.WearerMemories;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.history.History;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Closing;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.gateway.storage.IncidentQuery;
import org.jspecify.annotations.Nullable;

/**
 * Incidents, their escalation and their delivery. Any thread may call, and nothing blocks: the work
 * is done in order on the incident thread, and a result is ready once its change is committed, or
 * the disk has had a second to do so.
 */
public final class CareService implements CareCommands, AutoCloseable {
  /** A pause that is forgotten must still end. */
  public static final Duration LONGEST_PAUSE = Duration.ofDays(30);

  private static final long TICK_MS = 200;
  private static final long STALLED_NANOS = 60_000_000_000L;

  private static final Set<String> WITH_CLIP =
      Set.of(AlertTypes.FALL, AlertTypes.NEAR_FALL, AlertTypes.LONG_LIE);

  /** Called on the incident thread; must not block. */
  public interface Listener {
    /** The hub has raised an alert of its own, and is delivering it. */
    void raised(Alert alert);

    /** An incident as it now is, without its timeline. */
    void changed(IncidentView incident);
  }

  private final Wearers wearers;
  private final CareThread thread = new CareThread(this::settle);
  private final CareLoop loop;
  private final AckLinks links;
  private final StoredMemories memories;

  /** Alerts from before the start, when their acknowledge links would lead nowhere. */
  private final List<Runnable> early = new ArrayList<>();

  private volatile CareOverview overview = new CareOverview(Map.of(), List.of(), null, Map.of());
  private volatile boolean reachesPeople = true;
  private volatile long workedNanos = RunningTime.nanos();
  private boolean started;

  /** Nothing is read or sent until {@link #start}. */
  public CareService(
      Config config,
      Map<String, Channel> channels,
      Wearers wearers,
      AckLinks links,
      Listener listener) {
    this.wearers = wearers;
    loop =
        new CareLoop(config, channels, wearers, links, listener, Clocks.SYSTEM, thread.threads());
    this.links = links;
    memories = new StoredMemories(thread, loop.store);
  }

  /** Opens the database, or fails with {@code BadInputException} if its format is too new. */
  public CompletableFuture<?> open() {
    return thread.ask(() -> loop.recover().thenRun(memories::recover));
  }

  /** It recalls the latest, from {@link #open} on. */
  public WearerMemories memories() {
    return memories;
  }

  /** Starts the timers, and sends what was left unsent. */
  public CompletableFuture<?> start() {
    thread.every(TICK_MS, loop::tick);
    return thread.run(
        () -> {
          started = true;
          early.forEach(Runnable::run);
          early.clear();
          loop.tick();
        });
  }

  /** Takes a new config, and the channels that it names. */
  public CompletableFuture<?> configure(Config next, Map<String, Channel> channels) {
    return thread.run(() -> loop.configure(next, channels));
  }

  /**
   * Completes when the alert is saved, or the disk has had its time: with false if it is no news.
   */
  public CompletableFuture<Boolean> submit(Alert alert) {
    List<Sample> motion =
        WITH_CLIP.contains(alert.type()) ? ClipRecorder.motionAround(alert, wearers) : List.of();
    AtomicBoolean news = new AtomicBoolean(true);
    return onceStarted(() -> news.set(loop.alert(alert, motion))).thenApply(done -> news.get());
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
  public boolean reachesPeople() {
    return reachesPeople;
  }

  public CareOverview overview() {
    return overview;
  }

  /** False when the incident thread is stuck. A disk that hangs does not hold it up. */
  public boolean advancing() {
    return RunningTime.nanos() - workedNanos < STALLED_NANOS;
  }

  /** Newest first, with their timelines. */
  public CompletableFuture<List<IncidentView>> list(IncidentQuery query) {
    return thread.ask(
        () ->
            loop.store
                .list(query)
                .thenApply(all -> all.stream().map(it -> loop.views.of(it, true)).toList()));
  }

  public CompletableFuture<Optional<IncidentView>> find(String id) {
    return change(id, incident -> {});
  }

  /** Whether there is such an incident, and it is about someone in the scope. */
  public CompletableFuture<Boolean> isIn(Scope scope, String id) {
    return thread.ask(
        () ->
            loop.store.find(id).thenApply(found -> found.filter(it -> it.isIn(scope)).isPresent()));
  }

  public CompletableFuture<Optional<Clip>> clip(String id) {
    return thread.ask(() -> loop.store.clip(id));
  }

  /** Puts a question about the past on the incident thread. */
  public <T> CompletableFuture<T> ask(Function<History, CompletableFuture<T>> question) {
    return thread.ask(() -> question.apply(loop.history));
  }

  /** "I'm coming". */
  public CompletableFuture<Optional<IncidentView>> acknowledge(String id, Actor actor) {
    return change(id, incident -> loop.answers.acknowledge(incident, actor));
  }

  /** "I'm here". */
  public CompletableFuture<Optional<IncidentView>> arrived(String id, Actor actor) {
    return change(id, incident -> loop.answers.arrived(incident, actor));
  }

  /** Fails with {@link Closing.ClosedAlreadyException} if that would undo someone else's close. */
  public CompletableFuture<Optional<IncidentView>> resolve(
      String id, Actor actor, Closing closing) {
    return change(id, incident -> loop.answers.close(incident, actor, closing));
  }

  public CompletableFuture<Optional<IncidentView>> judge(
      String id, Judgement verdict, Actor actor) {
    return change(id, incident -> loop.answers.judge(incident, verdict, actor));
  }

  /**
   * What a link's button says, for all that the incident's resident is waiting on.
   *
   * @param shown the {@link CareState#opening} that the page with the button showed, if one did
   */
  public CompletableFuture<Optional<IncidentView>> answerByLink(
      String id, boolean here, @Nullable String shown) {
    return change(
        id,
        incident -> {
          String opening = loop.views.care(incident.resident()).opening();
          if (shown == null || shown.equals(opening)) {
            loop.answers.answerAll(incident, here, shown != null, Actor.unnamed("link"));
          }
        });
  }

  /** "I'll check", of a resident who is unwatched. */
  public CompletableFuture<?> check(String resident, Actor actor) {
    return thread.run(() -> loop.residents.unwatched.check(resident, actor));
  }

  /** "I'll check" or "They are out", from the link in the message about this alert. */
  public CompletableFuture<?> answerUnwatched(String alert, boolean out) {
    return thread.run(() -> loop.residents.unwatched.answer(alert, out, Actor.unnamed("link")));
  }

  /** Completes with the incident that the call opened or joined. */
  public CompletableFuture<IncidentView> help(String resident, Actor actor) {
    return thread.get(() -> loop.views.of(loop.alarms.help(resident, actor), true));
  }

  /** Completes with false if the resident had nothing to cancel. */
  public CompletableFuture<Boolean> cancel(String resident, Actor actor) {
    return thread.get(
        () -> {
          boolean any = loop.store.unresolved(resident).stream().anyMatch(Incident::awaitsSomeone);
          loop.answers.cancel(resident, actor);
          return any;
        });
  }

  /** A length beyond {@link #LONGEST_PAUSE} is cut to that. */
  public CompletableFuture<?> pause(String resident, String reason, Duration length, Actor actor) {
    Duration kept = length.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : length;
    return thread.run(() -> loop.pauses.start(resident, reason, kept, actor));
  }

  @Override
  public CompletableFuture<?> resume(String resident) {
    return thread.run(() -> loop.endPause(resident));
  }

  /** A wearable can call before the hub listens, when its links would lead nowhere. */
  @Override
  public void help(String resident, String by) {
    onceStarted(() -> loop.alarms.help(resident, Actor.unnamed(by)));
  }

  @Override
  public void cancel(String resident, String by) {
    cancel(resident, Actor.unnamed(by));
  }

  @Override
  public void pause(String resident, String reason, Duration length, String by) {
    pause(resident, reason, length, Actor.unnamed(by));
  }

  @Override
  public void acknowledgeAll(String resident, String by) {
    forEach(resident, it -> loop.answers.acknowledge(it, Actor.unnamed(by)));
    check(resident, Actor.unnamed(by));
  }

  @Override
  public void arrivedAt(String resident, String by) {
    thread.run(() -> loop.answers.arrived(resident, Actor.unnamed(by)));
  }

  @Override
  public void resolveAll(String resident, String by) {
    forEach(resident, it -> loop.answers.resolve(it, Actor.unnamed(by), Resolution.NONE));
  }

  @Override
  public void reply(String text, String by) {
    links.verified(text).ifPresent(reply -> thread.ask(() -> loop.reply(reply, Actor.unnamed(by))));
  }

  private void forEach(String resident, Consumer<Incident> answer) {
    thread.run(() -> loop.store.unresolved(resident).forEach(answer));
  }

  /** Completes with false when the disk refused. */
  public CompletableFuture<Boolean> erase(String resident) {
    memories.forget(resident);
    return thread.ask(() -> loop.erase(resident));
  }

  /** Sends a test message to a configured channel, and completes with its failure, if any. */
  public CompletableFuture<Optional<String>> test(String channel) {
    return thread.ask(() -> loop.outbox.tryOnce(loop.testMessage(channel)));
  }

  private CompletableFuture<Optional<IncidentView>> change(String id, Consumer<Incident> change) {
    return thread.ask(
        () ->
            loop.store
                .find(id)
                .thenApply(
                    found -> {
                      found.ifPresent(change);
                      return found.map(incident -> loop.views.of(incident, true));
                    }));
  }

  /** Nothing is shown or answered before it is saved, or a kill could take back what was seen. */
  private void settle(Runnable answer) {
    // First, so that a fall's commit neither starts nor is told of behind a ward's overview.
    loop.commits.advance();

    Map<String, CareState> care = loop.views.care();
    loop.commits.afterCommit(
        () -> {
          overview =
              new CareOverview(
                  care,
                  loop.outbox.health(),
                  loop.disk.problem(),
                  loop.residents.days.stepsToday());
          answer.run();
        });
    loop.settle();
    if (started) {
      loop.outbox.send();
    }
    reachesPeople = loop.reachesPeople();
    workedNanos = RunningTime.nanos();
  }

  /** Commits what has been accepted. Messages still on their way are sent again after a start. */
  @Override
  public void close() {
    thread.close(loop::close);
  }
}
