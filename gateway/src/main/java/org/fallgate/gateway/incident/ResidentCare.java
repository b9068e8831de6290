package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.fallgate.gateway.delivery.CareCommands;

/**
 * What is said of a resident, and not of one incident. Any thread may call, and nothing blocks; a
 * result is ready when its change is committed, as in {@link Incidents}.
 */
@API(status = API.Status.INTERNAL)
public final class ResidentCare implements CareCommands {
  /** A pause that is forgotten must still end. */
  public static final Duration LONGEST_PAUSE = Duration.ofDays(30);

  private final IncidentThread thread;
  private final IncidentCoordinator coordinator;
  private final AckLinks links;

  /** A wearable can call before the hub listens, when its links would lead nowhere. */
  private final Executor onceStarted;

  ResidentCare(
      IncidentThread thread,
      IncidentCoordinator coordinator,
      AckLinks links,
      Executor onceStarted) {
    this.onceStarted = onceStarted;
    this.thread = thread;
    this.coordinator = coordinator;
    this.links = links;
  }

  /** Completes with the incident that the call opened or joined. */
  public CompletableFuture<ObjectNode> help(String resident, Actor actor) {
    return thread.get(
        () -> coordinator.views.json(coordinator.responder.help(resident, actor), true));
  }

  @Override
  public void help(String resident, String by) {
    onceStarted.execute(() -> coordinator.responder.help(resident, Actor.unnamed(by)));
  }

  /** Completes with false if the resident had nothing to cancel. */
  public CompletableFuture<Boolean> cancel(String resident, Actor actor) {
    return thread.get(
        () -> {
          boolean any =
              coordinator.store.unresolved(resident).stream().anyMatch(Incident::awaitsSomeone);
          coordinator.answers.cancel(resident, actor);
          return any;
        });
  }

  @Override
  public void cancel(String resident, String by) {
    cancel(resident, Actor.unnamed(by));
  }

  /** A length beyond {@link #LONGEST_PAUSE} is cut to that. */
  public CompletableFuture<?> pause(String resident, String reason, Duration length, Actor actor) {
    Duration kept = length.compareTo(LONGEST_PAUSE) > 0 ? LONGEST_PAUSE : length;
    return thread.run(() -> coordinator.pauses.start(resident, reason, kept, actor));
  }

  @Override
  public void pause(String resident, String reason, Duration length, String by) {
    pause(resident, reason, length, Actor.unnamed(by));
  }

  public CompletableFuture<?> resume(String resident) {
    return thread.run(() -> coordinator.endPause(resident));
  }

  @Override
  public void resume(String resident, String by) {
    resume(resident);
  }

  @Override
  public void acknowledge(String resident, String by) {
    forEach(resident, it -> coordinator.answers.acknowledge(it, Actor.unnamed(by)));
  }

  @Override
  public void arrived(String resident, String by) {
    thread.run(() -> coordinator.answers.arrived(resident, Actor.unnamed(by)));
  }

  @Override
  public void resolve(String resident, String by) {
    forEach(resident, it -> coordinator.answers.resolve(it, Actor.unnamed(by), Report.NONE));
  }

  @Override
  public void reply(String text, String by) {
    links
        .verified(text)
        .ifPresent(reply -> thread.ask(() -> coordinator.reply(reply, Actor.unnamed(by))));
  }

  private void forEach(String resident, Consumer<Incident> answer) {
    thread.run(() -> coordinator.store.unresolved(resident).forEach(answer));
  }
}
