package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Channel;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.delivery.Outbox;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.sensor.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the incident thread owns, and the order of its work: change, commit, then send.
 * It has no thread or clock of its own.
 */
final class Desk implements Outbox.Listener {
  private static final long MINUTE_MS = 60_000;

  final Storage storage;
  final Ledger ledger;
  final Outbox outbox;
  final Responder responder;
  final History history;

  private final Config config;
  private final Wearers wearers;
  private final Clocks clocks;
  private final Incidents.Listener listener;
  private final Notifier notifier;
  private final ClipRecorder clips;
  private final List<Chore> chores = new ArrayList<>();
  private final Map<String, Incident> changed = new LinkedHashMap<>();

  /** Storage raises these in the middle of a write, when nothing may be added to that write. */
  private final Queue<Alert> storageAlerts = new ArrayDeque<>();

  private static final class Chore {
    final long everyMs;
    final Runnable work;
    long dueMs;

    Chore(long dueMs, long everyMs, Runnable work) {
      this.dueMs = dueMs;
      this.everyMs = everyMs;
      this.work = work;
    }
  }

  /**
   * @param dataDir null to keep the database in memory
   * @param owner runs a task on the incident thread and then calls {@link #settle}
   */
  Desk(
      Config config,
      @Nullable Path dataDir,
      Map<String, Channel> channels,
      Wearers wearers,
      AckLinks links,
      Incidents.Listener listener,
      Clocks clocks,
      Executor owner) {
    this.config = config;
    this.wearers = wearers;
    this.clocks = clocks;
    this.listener = listener;
    storage =
        new Storage(
            dataDir,
            clocks,
            (type, detail) ->
                storageAlerts.add(
                    AlertJson.hubAlert(type, AlertJson.NO_RESIDENT, clocks.now(), detail)));
    ledger = new Ledger(storage, clocks);
    history = new History(storage, clocks, config.hub().zone());
    outbox = new Outbox(channels, owner, clocks.wall(), clocks.steady(), this);
    notifier = new Notifier(config, ledger, outbox, links, clocks);
    clips = new ClipRecorder(wearers, ledger, clocks);
    responder =
        new Responder(
            ledger, notifier, clips, clocks, incident -> changed.put(incident.id(), incident));
    every(0, 1000, this::countCoverage);
    every(0, MINUTE_MS / 2, this::saveTimers);
    every(0, MINUTE_MS, storage::checkSpace);
    every(10 * MINUTE_MS, 10 * MINUTE_MS, history::flush);
    every(0, MINUTE_MS, () -> prune(db -> Retention.removeExcess(db, config.retention())));
    // Not at once: a hub with no clock of its own may start in the wrong year.
    every(
        60 * MINUTE_MS,
        60 * MINUTE_MS,
        () -> prune(db -> Retention.removeOld(db, config.retention(), clocks.now())));
  }

  private void every(long firstMs, long everyMs, Runnable work) {
    chores.add(new Chore(clocks.steadyMs() + firstMs, everyMs, work));
  }

  /** Picks up what the database holds from before. */
  void recover() {
    ledger.recover().forEach(outbox::add);
  }

  void alert(Alert alert, List<Sample> motion) {
    responder.alert(alert, motion);
    if (alert.type().equals(AlertTypes.NEAR_FALL)) {
      ledger.commit();
      history
          .rise(alert.resident())
          .map(
              text ->
                  AlertJson.hubAlert(
                      MessageTypes.NEAR_FALL_RISE, alert.resident(), clocks.now(), text))
          .ifPresent(this::raise);
    }
  }

  private void raise(Alert own) {
    listener.raised(own);
    notifier.notice(AlertJson.of(own), null);
  }

  /** Whether a {@link #tick} is needed now, as one is at least every second. Ask more often. */
  boolean needsTick() {
    long now = clocks.steadyMs();
    for (Chore chore : chores) {
      if (now >= chore.dueMs) {
        return true;
      }
    }
    for (Incident fall : ledger.unresolved()) {
      if (fall.is(Incident.OPEN) && fall.escalation().mayBeDue(config.escalation(), now)) {
        return true;
      }
    }
    return clips.anyDone() || outbox.holds(message -> true);
  }

  /** Runs the timers. */
  void tick() {
    recover();
    responder.tick();
    outbox.review();
    clips.collect(false);
    long now = clocks.steadyMs();
    for (Chore chore : chores) {
      if (now >= chore.dueMs) {
        // Keeps the beat, but does not make up for a long pause.
        chore.dueMs = Math.max(chore.dueMs + chore.everyMs, now + chore.everyMs / 2);
        chore.work.run();
      }
    }
  }

  /** Commits, and sends whether or not that worked. Returns the incidents that changed. */
  List<ObjectNode> settle() {
    ledger.commit();
    for (Alert alert = storageAlerts.poll(); alert != null; alert = storageAlerts.poll()) {
      raise(alert);
      ledger.commit();
    }
    outbox.send();
    List<ObjectNode> views = changed.values().stream().map(i -> view(i, false)).toList();
    changed.clear();
    return views;
  }

  ObjectNode view(Incident incident, boolean withTimeline) {
    return incident.view(config.nameOf(incident.resident()), withTimeline);
  }

  boolean erase(String resident) {
    outbox.cancel(message -> message.resident().equals(resident)).forEach(ledger::remove);
    responder.forget(resident);
    history.forget(resident);
    return ledger.erase(resident);
  }

  private void countCoverage() {
    for (Config.Resident resident : config.residents()) {
      if (wearers.covered(resident.id())) {
        history.covered(resident.id(), 1);
      }
    }
  }

  /** Keeps a hub that restarts with its clock set back from losing the time a step has waited. */
  private void saveTimers() {
    List<Config.Step> steps = config.escalation().steps();
    long lastStepMs = steps.isEmpty() ? 0 : steps.get(steps.size() - 1).after().toMillis();
    ledger.unresolved().stream()
        .filter(fall -> fall.is(Incident.OPEN))
        .filter(fall -> fall.escalation().elapsedMs(clocks.steadyMs()) < lastStepMs)
        .forEach(ledger::put);
  }

  /** A transaction that changes nothing writes nothing, so this is free when all is in bounds. */
  private void prune(Database.Work<Integer> removal) {
    storage.read(database -> database.transaction(removal) > 0 ? database.shrink() : 0);
  }

  @Override
  public void delivered(Message message) {
    ledger.remove(message);
    responder.record("delivered", message, "");
  }

  @Override
  public void delayed(Message message, String reason) {
    responder.record("delivery_delayed", message, reason);
  }

  @Override
  public void givenUp(Message message, String reason) {
    ledger.remove(message);
    responder.record("delivery_failed", message, reason);
  }

  @Override
  public void failing(String channel, String reason) {
    String detail = "Alerts are not getting through to '" + channel + "': " + reason + ".";
    Alert alert =
        AlertJson.hubAlert(
            MessageTypes.CHANNEL_FAILING, AlertJson.NO_RESIDENT, clocks.now(), detail);
    listener.raised(alert);
    notifier.channelFails(channel, AlertJson.of(alert));
  }

  void close() {
    clips.collect(true);
    saveTimers();
    ledger.commit();
    history.flush();
    storage.close();
  }
}
