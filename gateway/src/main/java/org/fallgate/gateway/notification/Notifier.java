package org.fallgate.gateway.notification;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Floor;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.Roster;
import org.fallgate.gateway.incident.Subject;
import org.fallgate.gateway.storage.CommitQueue;
import org.fallgate.gateway.storage.IncidentStore;
import org.jspecify.annotations.Nullable;

/** Decides which channels hear of an news, and queues their messages. Incident thread. */
public final class Notifier {
  /** For so long, the reminders of an incident come before those of older ones. */
  private static final long EARLY_MS = Duration.ofMinutes(15).toMillis();

  /** These say that less is needed, which a later call makes untrue. */
  private static final Set<String> REASSURING =
      Set.of(
          AlertTypes.RECOVERED,
          AlertTypes.CANCELLED,
          AlertTypes.ACKNOWLEDGED,
          AlertTypes.ARRIVED,
          AlertTypes.RESOLVED);

  private final Supplier<Config> config;
  private final MessageBudget budget;
  private final IncidentStore store;
  private final CommitQueue commits;
  private final Outbox outbox;
  private final AckLinks links;
  private final Clocks clocks;

  public Notifier(
      Supplier<Config> config,
      IncidentStore store,
      CommitQueue commits,
      Outbox outbox,
      AckLinks links,
      MessageBudget budget,
      Clocks clocks) {
    this.budget = budget;
    this.config = config;
    this.store = store;
    this.commits = commits;
    this.outbox = outbox;
    this.links = links;
    this.clocks = clocks;
  }

  private Roster roster(String resident) {
    return Roster.of(config.get(), resident, clocks.now());
  }

  private Config.Escalation plan(Incident incident) {
    return roster(incident.resident()).plan();
  }

  /** Takes the steps and sends the reminders that are due. Returns whether there were any. */
  public boolean escalate(Incident incident) {
    Escalation escalation = incident.escalation();
    List<String> toldBefore = escalation.told();
    boolean upAgain = incident.urgency() == Urgency.NORMAL;
    Set<String> due = escalation.due(plan(incident), clocks.steadyMs(), upAgain);
    boolean pastLimits = !upAgain && escalation.silentTooLong(clocks.steadyMs());
    MessageBudget.Kind kind =
        escalation.roundMs(clocks.steadyMs()) <= EARLY_MS
            ? MessageBudget.Kind.EARLY_REMINDER
            : MessageBudget.Kind.LATE_REMINDER;
    for (String id : due) {
      Config.Channel channel = channel(id);
      if (!toldBefore.contains(id)) {
        call(channel, incident, MessageBudget.Kind.ESSENTIAL);
      } else if (!onItsWay(incident, id)
          && (pastLimits || escalation.hasRemindersLeft(id, channel.maxReminders()))) {
        call(channel, incident, kind);
      }
    }
    return !due.isEmpty();
  }

  private Config.Channel channel(String id) {
    return config.get().channels().stream()
        .filter(channel -> channel.id().equals(id))
        .findFirst()
        .orElseThrow();
  }

  private void call(Config.Channel channel, Incident incident, MessageBudget.Kind kind) {
    boolean reminder = kind != MessageBudget.Kind.ESSENTIAL;
    if (budget.spend(channel, kind)) {
      boolean down = store.floor(incident.resident()) != Floor.UP;
      MessageWording wording = MessageWording.ofCall(incident, reminder, down, config.get());
      queue(channel, incident.openingNews(), incident, reminder, wording, links.buttons(incident));
    }
  }

  /** Has a first message written again if it was lost to damage, or with its channel. */
  public void retell(Incident incident) {
    incident.escalation().retell(channel -> onItsWay(incident, channel));
  }

  private boolean onItsWay(Incident incident, String channel) {
    return outbox.holds(
        it ->
            it.channel().equals(channel)
                && incident.id().equals(it.incident())
                && it.type().equals(incident.alert().type()));
  }

  /** Withdraws the reminders that are waiting. The first message to each channel still goes. */
  public void stopReminding(Incident incident) {
    outbox.withdraw(it -> it.reminder() && incident.id().equals(it.incident()));
  }

  /**
   * Once someone is there or it is closed, a call that is still waiting would only alarm people.
   */
  public void withdrawCallsIfOver(Incident incident) {
    if (!incident.awaitsSomeone()) {
      outbox.withdraw(it -> it.callsForHelp() && incident.id().equals(it.incident()));
    }
  }

  /** Tells every step at once, whatever the channels list. */
  public void callEveryone(Incident fall, News news) {
    tell(fall.escalation().everyone(plan(fall), clocks.steadyMs()), news, fall, true);
  }

  /** The resident calls again, and nobody has answered. A stuck button must not use up ntfy. */
  public void callEveryoneAgain(Incident incident, News news) {
    incident.escalation().newRound(plan(incident), clocks.steadyMs());
    List<String> everyone = incident.escalation().everyone(plan(incident), clocks.steadyMs());
    tell(everyone, news, incident, true, MessageBudget.Kind.EARLY_REMINDER);
  }

  /** Tells those who have been called, and the first step however long its delay is. */
  public void callForHelp(Incident incident, News news) {
    Escalation escalation = incident.escalation();
    List<String> toldBefore = escalation.told();
    escalation.hurryToFirstStep(plan(incident), clocks.steadyMs());
    escalate(incident);
    if (incident.isFall()) {
      tell(escalation.told(), news, incident, true);
    } else if (!toldBefore.isEmpty()) {
      tell(toldBefore, news, incident, true);
    }
  }

  /** Tells those who have been called, and takes the next step now. */
  public void callNextStep(Incident incident, News news) {
    tell(incident.escalation().told(), news, incident, true);
    incident.escalation().hurry(plan(incident), clocks.steadyMs());
    escalate(incident);
  }

  /** Calls those who were called before, as if for the first time, and goes on with the steps. */
  public void callAgain(Incident fall) {
    Escalation escalation = fall.escalation();
    escalation.hurryToFirstStep(plan(fall), clocks.steadyMs());
    config.get().channels().stream()
        .filter(channel -> escalation.told().contains(channel.id()))
        .forEach(channel -> call(channel, fall, MessageBudget.Kind.ESSENTIAL));
    escalate(fall);
  }

  /** Tells those who know of the incident what became of it. */
  public void followUp(Incident incident, News news) {
    tell(incident.escalation().told(), news, incident, false);
  }

  /** The same, but if it was answered before anyone had been told, the first step is told. */
  public void followUpOrCall(Incident fall, News news) {
    if (fall.escalation().told().isEmpty()) {
      tell(fall.escalation().alsoTold(roster(fall.resident()).firstStep()), news, fall, true);
    } else {
      followUp(fall, news);
    }
  }

  /** Who hears of a notice: the first step, so that a neighbour is not woken for a battery. */
  Set<String> audience(String type, String resident) {
    Roster roster = roster(resident);
    List<String> first = roster.firstStep();
    return config.get().channels().stream()
        .filter(channel -> roster.onDuty().contains(channel.id()))
        .filter(channel -> channel.wants(type, first.contains(channel.id())))
        .map(Config.Channel::id)
        .collect(Collectors.toSet());
  }

  /** Who hears that a channel fails: the first step, or all others if it is alone there. */
  Set<String> audienceWithout(String failing) {
    Roster roster = roster(Alert.NO_RESIDENT);
    List<String> first = roster.firstStep().stream().filter(id -> !id.equals(failing)).toList();
    return config.get().channels().stream()
        .filter(channel -> !channel.id().equals(failing) && roster.onDuty().contains(channel.id()))
        .filter(
            channel ->
                channel.wants(
                    AlertTypes.CHANNEL_FAILING, first.isEmpty() || first.contains(channel.id())))
        .map(Config.Channel::id)
        .collect(Collectors.toSet());
  }

  /** Queues one message that is no call for help. False if the channel's budget has no room. */
  boolean notice(
      Config.Channel channel, Alert alert, @Nullable Incident nearFall, boolean important) {
    boolean allowed =
        budget.spend(
            channel, important ? MessageBudget.Kind.IMPORTANT_NOTICE : MessageBudget.Kind.NOTICE);
    if (allowed) {
      queue(channel, News.of(alert), nearFall);
    }
    return allowed;
  }

  /** Queues a notice that can be answered, unless the channel's budget has no room. */
  void question(Config.Channel channel, Alert alert, boolean reminder, Message.Buttons buttons) {
    if (budget.spend(
        channel, reminder ? MessageBudget.Kind.NOTICE : MessageBudget.Kind.IMPORTANT_NOTICE)) {
      News news = News.of(alert);
      MessageWording wording = MessageWording.of(news, subject(news, null).name(), config.get());
      queue(channel, news, null, reminder, wording, buttons);
    }
  }

  /** Tells an alarm centre that nobody in a zone is waiting any more. */
  void restore(ZoneAlarms.Alarm alarm) {
    boolean unresolved =
        store.inMemory(alarm.incident()).filter(it -> !it.is(IncidentState.RESOLVED)).isPresent();
    String type = unresolved ? AlertTypes.ARRIVED : AlertTypes.RESOLVED;
    News news = News.of(Alert.fromHub(type, alarm.resident(), clocks.now(), ""));
    queue(
        new Message(
            Message.newId(),
            alarm.channel(),
            news,
            alarm.incident(),
            Urgency.LOW,
            false,
            "Restore",
            "Zone " + alarm.zone() + " is restored.",
            Message.Buttons.NONE,
            new Message.Whereabouts(null, null, null, alarm.zone())));
  }

  private void tell(Collection<String> audience, News news, Incident incident, boolean insist) {
    tell(audience, news, incident, insist, MessageBudget.Kind.ESSENTIAL);
  }

  /** Someone who was called hears what follows even if their hours have ended since. */
  private void tell(
      Collection<String> audience,
      News news,
      Incident incident,
      boolean insist,
      MessageBudget.Kind kind) {
    Set<String> onDuty = roster(incident.resident()).onDuty();
    for (Config.Channel channel : config.get().channels()) {
      boolean addressed = audience.contains(channel.id());
      boolean wanted =
          (addressed || onDuty.contains(channel.id()))
              && channel.wants(news.type(), addressed)
              && !ZoneAlarms.keepsFrom(channel, news);
      if (((addressed && insist) || wanted) && budget.spend(channel, kind)) {
        queue(channel, channel.notes() ? news : news.withoutNote(), incident);
      }
    }
  }

  private void queue(Config.Channel channel, News news, @Nullable Incident incident) {
    String name = subject(news, incident).name();
    queue(
        channel,
        news,
        incident,
        false,
        MessageWording.of(news, name, config.get()),
        incident == null ? Message.Buttons.NONE : links.buttons(incident));
  }

  private Subject subject(News news, @Nullable Incident incident) {
    return incident == null
        ? Subject.of(config.get(), news.alert().resident())
        : incident.subject();
  }

  private void queue(
      Config.Channel channel,
      News news,
      @Nullable Incident incident,
      boolean reminder,
      MessageWording wording,
      Message.Buttons buttons) {
    String id = news.alert().resident();
    Subject subject = subject(news, incident);
    boolean call = Message.isCall(news.type());
    String location = subject.locationIn(config.get(), id);
    String notes =
        call && channel.notes()
            ? subject.in(config.get(), id).map(Config.Resident::notes).orElse(null)
            : null;

    Message message =
        new Message(
            Message.newId(),
            channel.id(),
            news,
            incident == null ? null : incident.id(),
            wording.urgency(),
            reminder,
            wording.title(),
            call
                ? wording
                    .withDirections(
                        location, config.get().relay(news.alert().origin().heardBy()), notes)
                    .text()
                : wording.text(),
            buttons,
            id.isEmpty()
                ? Message.Whereabouts.NONE
                : new Message.Whereabouts(subject.name(), location, notes, subject.zone()));
    if (call && incident != null) {
      incident.escalation().calling(channel.id(), reminder, clocks.steadyMs());
      if (!reminder) {
        outbox.withdraw(waiting -> outdates(message, waiting));
      }
    }
    queue(message);
  }

  private static boolean outdates(Message call, Message waiting) {
    boolean repeated =
        waiting.type().equals(call.type()) && Objects.equals(waiting.incident(), call.incident());
    return waiting.channel().equals(call.channel())
        && waiting.resident().equals(call.resident())
        && Objects.equals(waiting.whereabouts().zone(), call.whereabouts().zone())
        && (repeated || REASSURING.contains(waiting.type()));
  }

  private void queue(Message message) {
    store.put(message);
    outbox.hold(message);
    commits.afterCommit(() -> outbox.release(message));
  }
}
