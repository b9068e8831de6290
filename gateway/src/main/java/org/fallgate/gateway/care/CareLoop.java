package org.fallgate.gateway.care;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Chores;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.history.History;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentEvent;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.Roster;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.notification.MessageBudget;
import org.fallgate.gateway.notification.Notices;
import org.fallgate.gateway.notification.Notifier;
import org.fallgate.gateway.notification.Outbox;
import org.fallgate.gateway.notification.Pauses;
import org.fallgate.gateway.notification.TestCall;
import org.fallgate.gateway.notification.UnwatchedMessages;
import org.fallgate.gateway.notification.ZoneAlarms;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.AsyncStorage;
import org.fallgate.gateway.storage.CommitQueue;
import org.fallgate.gateway.storage.Housekeeping;
import org.fallgate.gateway.storage.IncidentStore;
import org.fallgate.gateway.watch.ResidentWatch;
import org.fallgate.gateway.watch.UnwatchedCalls;

/**
 * Everything that the incident thread owns, and the order of its work: change, commit, then show
 * and send. It has no thread or clock of its own, and never waits for the disk.
 */
final class CareLoop implements Outbox.Listener {
  private static final long MINUTE_MS = 60_000;

  /**
   * @param incident runs a task on the incident thread and then calls {@link #settle}
   * @param storage the one thread that touches the disk
   */
  record Threads(Executor incident, Executor storage) {}

  final AsyncStorage disk;
  final CommitQueue commits;
  final IncidentStore store;
  final Outbox outbox;
  final AlarmHandler alarms;
  final AnswerHandler answers;
  final IncidentViews views;
  final Pauses pauses;
  final FloorWatch watch;
  final History history;
  final ResidentWatch residents;

  private final Clocks clocks;
  private final CareService.Listener listener;
  private final Notifier notifier;
  private final MessageBudget budget;
  private final ZoneAlarms zoneAlarms;
  private final Downtime downtime;
  private final ClockWatch clockWatch;
  private final AckLinks links;
  private final Notices notices;
  private final ClipRecorder clips;
  private final Housekeeping housekeeping;
  private final FallWitnesses witnesses;
  private final SensorAlerts sensorAlerts;
  private final Chores chores;
  private final Map<String, Incident> changed = new LinkedHashMap<>();
  private Config config;
  private CompletableFuture<?> recovery = CompletableFuture.allOf();

  CareLoop(
      Config config,
      Map<String, Channel> channels,
      Wearers wearers,
      AckLinks links,
      CareService.Listener listener,
      Clocks clocks,
      Threads threads) {
    this.config = config;

    this.clocks = clocks;
    this.listener = listener;
    this.links = links;
    disk =
        new AsyncStorage(
            config.dataDir(),
            clocks,
            threads.storage,
            threads.incident,
            (type, detail) -> raise(type, Alert.NO_RESIDENT, detail));
    commits = new CommitQueue(disk, clocks);
    store = new IncidentStore(this::config, disk, commits, clocks);
    history = History.of(this::config, store, disk, clocks);
    downtime = new Downtime(config.dataDir(), disk, clocks);
    budget = new MessageBudget(this::config, store, clocks);
    housekeeping = new Housekeeping(disk, clocks);
    outbox = new Outbox(channels, threads.incident, clocks.wall(), clocks.steady(), this);
    notifier = new Notifier(this::config, store, commits, outbox, links, budget, clocks);
    zoneAlarms = new ZoneAlarms(this::config, store, notifier);
    pauses = new Pauses(store, clocks);
    watch = new FloorWatch(store, wearers, clocks);
    UnwatchedMessages messages =
        new UnwatchedMessages(this::config, notifier, outbox, links, clocks);
    residents =
        new ResidentWatch(
            this::config,
            new UnwatchedCalls.Parts(store, wearers, pauses, messages, this::announce),
            history,
            clocks,
            this::raise);
    views = new IncidentViews(this::config, store, pauses, residents.unwatched, outbox, clocks);
    notices = new Notices(this::config, notifier, store, wearers, pauses, clocks);
    clips = new ClipRecorder(wearers, store, clocks);
    IncidentUpdater updater =
        new IncidentUpdater(
            this::config,
            store,
            clocks,
            this::changed,
            alert -> commits.afterCommit(() -> listener.raised(alert)));
    clockWatch =
        new ClockWatch(
            updater,
            outbox,
            downtime,
            List.of(history.alerts(), history.days(), history.cover(), pauses));
    alarms = new AlarmHandler(updater, notifier, notices, clips, watch, wearers);
    answers = new AnswerHandler(updater, notifier, watch);
    witnesses = new FallWitnesses(updater, wearers);
    sensorAlerts = new SensorAlerts(witnesses, residents.health, wearers, clocks);
    chores = new Chores(clocks);
    schedule();
  }

  private void schedule() {
    chores.add("clock", 0, 0, clockWatch::look);
    chores.add("escalation", 0, 0, alarms::tick);
    chores.add("outbox", 0, 0, outbox::review);
    chores.add("clips", 0, 0, () -> clips.collect(false));
    chores.add("disk", 0, 1000, disk::watch);
    chores.add("recovery", 0, 1000, this::recover);
    chores.add("alive", 0, Downtime.STAMP_EVERY_MS, downtime::stamp);
    chores.add("downtime", 0, 1000, this::tellOfDowntime);
    chores.add("notices", 0, 1000, notices::tick);
    chores.add("pauses", 0, 1000, () -> pauses.due().forEach(this::endPause));
    chores.add("pause timers", 10 * MINUTE_MS, 10 * MINUTE_MS, pauses::saveTimers);
    chores.add("unwatched timers", 10 * MINUTE_MS, 10 * MINUTE_MS, residents.unwatched::saveTimers);
    chores.add("attended falls", 0, 1000, witnesses::forgetAttendedFalls);
    residents.schedule(chores);
    chores.add("timers", 0, MINUTE_MS / 2, this::saveTimers);
    chores.add("alert log", 0, 2000, history.alerts()::flushIfIdle);
    chores.add("history", 10 * MINUTE_MS, 10 * MINUTE_MS, history::flush);
    // Not at once: a hub with no clock of its own may start in the wrong year.
    chores.add("age", 60 * MINUTE_MS, 60 * MINUTE_MS, housekeeping::includeAge);
    chores.add("housekeeping", 0, MINUTE_MS, this::keepHouse);
  }

  Config config() {
    return config;
  }

  private void changed(Incident incident, int events) {
    changed.put(incident.id(), incident);
    clockWatch.changed(incident, events);
  }

  private void tellOfDowntime() {
    downtime.untold(config).ifPresent(it -> raise(AlertTypes.HUB_WAS_OFF, Alert.NO_RESIDENT, it));
  }

  private void keepHouse() {
    if (!clockWatch.correcting()) {
      housekeeping.round(config.retention());
    }
  }

  /**
   * Open incidents and unsent messages carry on, under the new steps and through the new channels.
   */
  void configure(Config next, Map<String, Channel> channels) {
    config = next;
    outbox.configure(channels);
    retell();
  }

  private void retell() {
    store.unresolved().stream()
        .filter(fall -> fall.is(IncidentState.OPEN))
        .forEach(notifier::retell);
  }

  /** Picks up what the database holds from before, whenever a file has been newly opened. */
  CompletableFuture<?> recover() {
    downtime.recover();
    if (recovery.isDone()) {
      recovery = store.recover().thenAccept(found -> found.ifPresent(this::carryOn));
    }
    return recovery;
  }

  private void carryOn(List<Message> unsent) {
    unsent.forEach(this::resume);
    retell();
    budget.recover();
    zoneAlarms.recover();
    notices.recover();
    pauses.recover();
    watch.recover();
    residents.recover();
    housekeeping.nameOldRows(config);
  }

  /** A stored call may be about an incident that is over. */
  private void resume(Message message) {
    outbox.hold(message);
    String incident = message.callsForHelp() ? message.incident() : null;
    CompletableFuture<Optional<Incident>> about =
        incident == null
            ? CompletableFuture.completedFuture(Optional.empty())
            : store.find(incident);
    about.thenAccept(
        found -> {
          found.ifPresent(notifier::withdrawCallsIfOver);
          outbox.release(message);
        });
  }

  void endPause(String resident) {
    if (pauses.end(resident)) {
      notices.pauseEnded(resident);
    }
  }

  CompletableFuture<Void> reply(AckLinks.Reply reply, Actor actor) {
    if (List.of(AckLinks.Reply.CHECK, AckLinks.Reply.OUT).contains(reply.action())) {
      residents.unwatched.answer(
          reply.incident(), reply.action().equals(AckLinks.Reply.OUT), actor);
      return CompletableFuture.allOf();
    }
    return store
        .find(reply.incident())
        .thenAccept(found -> found.ifPresent(it -> answers.reply(it, reply, actor)));
  }

  /** False if it is no news of the resident, as when another of their sensors has said the same. */
  boolean alert(Alert alert, List<Sample> motion) {
    if (!sensorAlerts.admit(alert)) {
      return false;
    }
    alarms.alert(alert, motion);
    history.alerts().add(alert);

    return true;
  }

  private void raise(String type, String resident, String detail) {
    raise(Alert.fromHub(type, resident, clocks.now(), detail));
  }

  private void raise(Alert own) {
    announce(own);
    alarms.alert(own, List.of());
  }

  private void announce(Alert own) {
    listener.raised(own);
    history.alerts().add(own);
  }

  void tick() {
    chores.runDue();
  }

  /** Begins a commit, and lets go of what no longer waits for one. */
  void settle() {
    List.copyOf(changed.values()).forEach(notifier::withdrawCallsIfOver);
    zoneAlarms.review();
    List<IncidentView> shown = changed.values().stream().map(it -> views.of(it, false)).toList();
    changed.clear();
    if (!shown.isEmpty()) {
      commits.afterCommit(() -> shown.forEach(listener::changed));
    }
    commits.advance();
  }

  Message testMessage(String channel) {
    return TestCall.to(channel, config, links.baseUrl(), clocks.now());
  }

  /**
   * False with nobody to call, and while some step has a message stuck on every channel that is on
   * duty for a resident.
   */
  boolean reachesPeople() {
    if (config.nobodyToCall()) {
      return false;
    }
    return config.channels().stream().noneMatch(channel -> outbox.stuck(channel.id()))
        || config.residents().stream()
            .flatMap(
                it -> Roster.of(config, it.id(), clocks.now()).plan().essentialSteps().stream())
            .noneMatch(step -> step.channels().stream().allMatch(outbox::stuck));
  }

  /** Completes with false when the disk refused. */
  CompletableFuture<Boolean> erase(String resident) {
    outbox.cancel(message -> message.resident().equals(resident)).forEach(store::remove);
    alarms.forget(resident);
    residents.forget(resident);
    pauses.end(resident);
    history.forget(resident);

    store.forget(resident);
    CompletableFuture<Void> committed = new CompletableFuture<>();
    commits.afterCommit(() -> committed.complete(null));
    return committed.thenCompose(done -> housekeeping.erase(resident));
  }

  /** Keeps a hub that restarts with its clock set back from losing the time that it has waited. */
  private void saveTimers() {
    store.unresolved().stream().filter(this::waitsOnATimer).forEach(store::put);
    watch.saveTimers();
  }

  private boolean waitsOnATimer(Incident incident) {
    Escalation escalation = incident.escalation();
    return incident.is(IncidentState.OPEN)
        ? escalation.stepsLeft(Roster.of(config, incident.resident(), clocks.now()).plan())
        : incident.awaitsSomeone() && config.arriveWithin() != null;
  }

  @Override
  public void delivered(Message message) {
    residents.unwatched.delivered(message);
    store.remove(message);
    alarms.record(IncidentEvent.Result.DELIVERED, message, null);
  }

  @Override
  public void delayed(Message message, String reason) {
    alarms.record(IncidentEvent.Result.DELIVERY_DELAYED, message, reason);
  }

  @Override
  public void refused(Message message) {
    String incident = message.incident();
    if (incident != null && message.callsForHelp()) {
      store.inMemory(incident).ifPresent(it -> it.escalation().refusedBy(message.channel()));
    }
  }

  @Override
  public void withdrawn(Message message) {
    store.remove(message);
    if (message.callsForHelp() && !message.reminder()) {
      alarms.record(
          IncidentEvent.Result.DELIVERY_FAILED, message, "withdrawn, since it was out of date");
    }
  }

  @Override
  public void givenUp(Message message, String reason) {
    store.remove(message);
    alarms.record(IncidentEvent.Result.DELIVERY_FAILED, message, reason);
  }

  @Override
  public void failing(String channel, String reason) {
    String detail = "Alerts are not getting through to '" + channel + "': " + reason + ".";
    Alert alert =
        Alert.fromHub(AlertTypes.CHANNEL_FAILING, Alert.NO_RESIDENT, clocks.now(), detail);
    announce(alert);
    notices.channelFails(channel, alert);
  }

  /** Hands the storage thread its last work. */
  void close() {
    downtime.stamp();
    clips.collect(true);
    saveTimers();
    residents.unwatched.saveTimers();
    pauses.saveTimers();
    commits.flush();
    history.flush();

    disk.close();
  }
}
