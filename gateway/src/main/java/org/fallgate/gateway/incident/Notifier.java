package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.ChannelTypes;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.delivery.Outbox;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.Urgency;
import org.jspecify.annotations.Nullable;

/** Decides which channels hear of an alert, and queues their messages. Incident thread. */
final class Notifier {
  /** For so long, the reminders of an incident come before those of older ones. */
  private static final long EARLY_MS = Duration.ofMinutes(15).toMillis();

  /** These say that less is needed, which a later call makes untrue. */
  private static final Set<String> REASSURING =
      Set.of(
          AlertTypes.RECOVERED,
          MessageTypes.CANCELLED,
          MessageTypes.ACKNOWLEDGED,
          MessageTypes.ARRIVED,
          MessageTypes.RESOLVED);

  private final Supplier<Config> config;
  private final MessageBudget budget;
  private final IncidentStore store;
  private final CommitQueue commits;
  private final Outbox outbox;
  private final AckLinks links;
  private final Clocks clocks;

  Notifier(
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
  boolean escalate(Incident incident) {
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
      boolean down = store.floor(incident.resident()) != CareState.Floor.UP;
      MessageWording wording = MessageWording.ofCall(incident, reminder, down, config.get());
      queue(channel, IncidentJson.openingAlert(incident), incident, reminder, wording);
    }
  }

  /** Has a first message written again if it was lost to damage, or with its channel. */
  void retell(Incident incident) {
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
  void stopReminding(Incident incident) {
    outbox.withdraw(it -> it.reminder() && incident.id().equals(it.incident()));
  }

  /**
   * Once someone is there or it is closed, a call that is still waiting would only alarm people.
   */
  void withdrawCallsIfOver(Incident incident) {
    if (!incident.awaitsSomeone()) {
      outbox.withdraw(it -> it.callsForHelp() && incident.id().equals(it.incident()));
    }
  }

  /** Tells every step at once, whatever the channels list. */
  void callEveryone(Incident fall, ObjectNode alert) {
    tell(fall.escalation().everyone(plan(fall), clocks.steadyMs()), alert, fall, true);
  }

  /** The resident calls again, and nobody has answered. A stuck button must not use up ntfy. */
  void callEveryoneAgain(Incident incident, ObjectNode alert) {
    incident.escalation().newRound(plan(incident), clocks.steadyMs());
    List<String> everyone = incident.escalation().everyone(plan(incident), clocks.steadyMs());
    tell(everyone, alert, incident, true, MessageBudget.Kind.EARLY_REMINDER);
  }

  /** Tells those who have been called, and the first step however long its delay is. */
  void callForHelp(Incident incident, ObjectNode alert) {
    Escalation escalation = incident.escalation();
    List<String> toldBefore = escalation.told();
    escalation.hurryToFirstStep(plan(incident), clocks.steadyMs());
    escalate(incident);
    if (incident.isFall()) {
      tell(escalation.told(), alert, incident, true);
    } else if (!toldBefore.isEmpty()) {
      tell(toldBefore, alert, incident, true);
    }
  }

  /** Tells those who have been called, and takes the next step now. */
  void callNextStep(Incident incident, ObjectNode alert) {
    tell(incident.escalation().told(), alert, incident, true);
    incident.escalation().hurry(plan(incident), clocks.steadyMs());
    escalate(incident);
  }

  /** Calls those who were called before, as if for the first time, and goes on with the steps. */
  void callAgain(Incident fall) {
    Escalation escalation = fall.escalation();
    escalation.hurryToFirstStep(plan(fall), clocks.steadyMs());
    config.get().channels().stream()
        .filter(channel -> escalation.told().contains(channel.id()))
        .forEach(channel -> call(channel, fall, MessageBudget.Kind.ESSENTIAL));
    escalate(fall);
  }

  /** Tells those who know of the incident what became of it. */
  void followUp(Incident incident, ObjectNode alert) {
    tell(incident.escalation().told(), alert, incident, false);
  }

  /** The same, but if it was answered before anyone had been told, the first step is told. */
  void followUpOrCall(Incident fall, ObjectNode alert) {
    if (fall.escalation().told().isEmpty()) {
      tell(fall.escalation().alsoTold(roster(fall.resident()).firstStep()), alert, fall, true);
    } else {
      followUp(fall, alert);
    }
  }

  /** Who hears of a notice: the first step, so that a neighbour is not woken for a battery. */
  List<Config.Channel> audience(String type, String resident) {
    Roster roster = roster(resident);
    List<String> first = roster.firstStep();
    return config.get().channels().stream()
        .filter(channel -> roster.onDuty().contains(channel.id()))
        .filter(channel -> ChannelTypes.wants(channel, type, first.contains(channel.id())))
        .toList();
  }

  /** Who hears that a channel fails: the first step, or all others if it is alone there. */
  List<Config.Channel> audienceWithout(String failing) {
    Roster roster = roster(AlertJson.NO_RESIDENT);
    List<String> first = roster.firstStep().stream().filter(id -> !id.equals(failing)).toList();
    return config.get().channels().stream()
        .filter(channel -> !channel.id().equals(failing) && roster.onDuty().contains(channel.id()))
        .filter(
            channel ->
                ChannelTypes.wants(
                    channel,
                    MessageTypes.CHANNEL_FAILING,
                    first.isEmpty() || first.contains(channel.id())))
        .toList();
  }

  /** Queues one message that is no call for help. False if the channel's budget has no room. */
  boolean notice(
      Config.Channel channel, ObjectNode alert, @Nullable Incident nearFall, boolean important) {
    boolean allowed =
        budget.spend(
            channel, important ? MessageBudget.Kind.IMPORTANT_NOTICE : MessageBudget.Kind.NOTICE);
    if (allowed) {
      queue(channel, alert, nearFall);
    }
    return allowed;
  }

  /** Tells an alarm centre that nobody in a zone is waiting any more. */
  void restore(ZoneAlarms.Alarm alarm) {
    boolean unresolved =
        store.inMemory(alarm.incident()).filter(it -> !it.is(IncidentState.RESOLVED)).isPresent();
    String type = unresolved ? MessageTypes.ARRIVED : MessageTypes.RESOLVED;
    ObjectNode alert = AlertJson.of(AlertJson.hubAlert(type, alarm.resident(), clocks.now(), ""));
    queue(
        new Message(
            Message.newId(),
            alarm.channel(),
            alert,
            alarm.incident(),
            Urgency.LOW,
            false,
            "Restore",
            "Zone " + alarm.zone() + " is restored.",
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            alarm.zone()));
  }

  private void tell(
      Collection<String> audience, ObjectNode alert, Incident incident, boolean insist) {
    tell(audience, alert, incident, insist, MessageBudget.Kind.ESSENTIAL);
  }

  /** Someone who was called hears what follows even if their hours have ended since. */
  private void tell(
      Collection<String> audience,
      ObjectNode alert,
      Incident incident,
      boolean insist,
      MessageBudget.Kind kind) {
    Set<String> onDuty = roster(incident.resident()).onDuty();
    for (Config.Channel channel : config.get().channels()) {
      boolean addressed = audience.contains(channel.id());
      boolean wanted =
          (addressed || onDuty.contains(channel.id()))
              && ChannelTypes.wants(channel, alert.path("type").asText(), addressed)
              && !ZoneAlarms.keepsFrom(channel, alert);
      if (((addressed && insist) || wanted) && budget.spend(channel, kind)) {
        queue(channel, channel.notes() ? alert : alert.deepCopy().without("note"), incident);
      }
    }
  }

  private void queue(Config.Channel channel, ObjectNode alert, @Nullable Incident incident) {
    String name = subject(alert, incident).name();
    queue(channel, alert, incident, false, MessageWording.of(alert, name, config.get()));
  }

  private Subject subject(ObjectNode alert, @Nullable Incident incident) {
    return incident == null
        ? Subject.of(config.get(), alert.path("resident").asText(AlertJson.NO_RESIDENT))
        : incident.subject();
  }

  private void queue(
      Config.Channel channel,
      ObjectNode alert,
      @Nullable Incident incident,
      boolean reminder,
      MessageWording wording) {
    String id = alert.path("resident").asText(AlertJson.NO_RESIDENT);
    Subject subject = subject(alert, incident);
    boolean call = Message.isCall(alert.path("type").asText());
    String location = subject.locationIn(config.get(), id);
    String notes =
        call && channel.notes()
            ? subject.in(config.get(), id).map(Config.Resident::notes).orElse(null)
            : null;
    AckLinks.Buttons buttons = incident == null ? AckLinks.Buttons.NONE : links.buttons(incident);
    Message message =
        new Message(
            Message.newId(),
            channel.id(),
            alert,
            incident == null ? null : incident.id(),
            wording.urgency(),
            reminder,
            wording.title(),
            call ? wording.withDirections(location, notes).text() : wording.text(),
            buttons.ackUrl(),
            buttons.arrivedUrl(),
            buttons.ackReply(),
            buttons.arrivedReply(),
            id.isEmpty() ? null : subject.name(),
            location,
            notes,
            id.isEmpty() ? null : subject.zone());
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
        && Objects.equals(waiting.zone(), call.zone())
        && (repeated || REASSURING.contains(waiting.type()));
  }

  private void queue(Message message) {
    store.put(message);
    outbox.hold(message);
    commits.afterCommit(() -> outbox.release(message));
  }
}
