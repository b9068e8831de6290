package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.ChannelTypes;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.delivery.Outbox;
import org.fallgate.gateway.delivery.Urgency;
import org.jspecify.annotations.Nullable;

/** Decides which channels hear of an alert, and queues their messages. Incident thread. */
final class Notifier {
  private final Supplier<Config> config;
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
      Clocks clocks) {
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
    for (String id : due) {
      Config.Channel channel = channel(id);
      boolean reminder = toldBefore.contains(id);
      if (!reminder
          || (!onItsWay(incident, id) && escalation.spendReminder(id, channel.maxReminders()))) {
        call(channel, incident, reminder);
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

  private void call(Config.Channel channel, Incident incident, boolean reminder) {
    MessageWording wording = MessageWording.ofCall(incident, reminder, config.get());
    queue(channel, IncidentJson.openingAlert(incident), incident, reminder, wording);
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
    outbox.cancel(m -> m.reminder() && incident.id().equals(m.incident())).forEach(store::remove);
  }

  /** Tells every step at once, whatever the channels list. */
  void callEveryone(Incident fall, ObjectNode alert) {
    tell(fall.escalation().everyone(plan(fall), clocks.steadyMs()), alert, fall, true);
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
        .forEach(channel -> call(channel, fall, false));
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

  /** Queues one message that is no call for help. */
  void send(Config.Channel channel, ObjectNode alert, @Nullable Incident nearFall) {
    queue(channel, alert, nearFall, false, MessageWording.of(alert, config.get()));
  }

  /** Someone who was called hears what follows even if their hours have ended since. */
  private void tell(
      Collection<String> audience, ObjectNode alert, Incident incident, boolean insist) {
    Set<String> onDuty = roster(incident.resident()).onDuty();
    for (Config.Channel channel : config.get().channels()) {
      boolean addressed = audience.contains(channel.id());
      boolean wanted =
          (addressed || onDuty.contains(channel.id()))
              && ChannelTypes.wants(channel, alert.path("type").asText(), addressed);
      if ((addressed && insist) || wanted) {
        ObjectNode own = channel.notes() ? alert : alert.deepCopy().without("note");
        queue(channel, own, incident, false, MessageWording.of(own, config.get()));
      }
    }
  }

  private void queue(
      Config.Channel channel,
      ObjectNode alert,
      @Nullable Incident incident,
      boolean reminder,
      MessageWording wording) {
    String id = alert.path("resident").asText(AlertJson.NO_RESIDENT);
    Config.Resident resident = config.get().resident(id).orElse(null);
    boolean call = Message.isCall(alert.path("type").asText());
    String location = resident == null ? null : resident.location();
    String notes = resident != null && call && channel.notes() ? resident.notes() : null;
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
            id.isEmpty() ? null : config.get().nameOf(id),
            location,
            notes);
    store.put(message);
    outbox.hold(message);
    commits.afterCommit(() -> outbox.release(message));
  }
}
