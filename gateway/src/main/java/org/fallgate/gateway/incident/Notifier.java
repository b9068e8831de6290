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

  /** Takes the steps and sends the reminders that are due. Returns whether there were any. */
  boolean escalate(Incident fall) {
    List<String> toldBefore = fall.escalation().told();
    boolean upAgain = fall.urgency() == Urgency.NORMAL;
    Set<String> due = fall.escalation().due(config.get().escalation(), clocks.steadyMs(), upAgain);
    for (String channel : due) {
      boolean reminder = toldBefore.contains(channel);
      if (reminder && outbox.holds(m -> m.channel().equals(channel) && callsFor(fall, m))) {
        continue;
      }
      ObjectNode alert = AlertJson.of(fall.alert());
      MessageWording wording = MessageWording.of(alert, config.get());
      if (fall.urgency() != Urgency.HIGH) {
        wording = wording.and(upAgain ? "They have got up since." : "They have not got up.");
      }
      wording = reminder ? wording.and("Nobody has answered yet.") : wording;
      queue(channel, alert, fall, fall.urgency(), reminder, wording);
    }
    return !due.isEmpty();
  }

  /** Has a first message written again if it was lost to damage, or with its channel. */
  void retell(Incident fall) {
    fall.escalation()
        .retell(channel -> outbox.holds(m -> m.channel().equals(channel) && callsFor(fall, m)));
  }

  private static boolean callsFor(Incident fall, Message message) {
    return fall.id().equals(message.incident()) && message.type().equals(fall.alert().type());
  }

  /** Withdraws the reminders that are waiting. The first message to each channel still goes. */
  void stopReminding(Incident fall) {
    outbox.cancel(m -> m.reminder() && fall.id().equals(m.incident())).forEach(store::remove);
  }

  /** Tells every step at once, whatever the channels list. */
  void callEveryone(Incident fall, ObjectNode alert) {
    tell(
        fall.escalation().everyone(config.get().escalation(), clocks.steadyMs()),
        alert,
        fall,
        true);
  }

  /** Tells those who know of the fall what became of it. */
  void followUp(Incident fall, ObjectNode alert) {
    tell(fall.escalation().told(), alert, fall, false);
  }

  /** Tells the first step of a long lie whose fall was closed before anyone had been told. */
  void callFirstStep(Incident fall, ObjectNode alert) {
    tell(firstStep(), alert, fall, true);
  }

  /** Who hears of a notice: the first step, so that a neighbour is not woken for a battery. */
  List<Config.Channel> audience(String type) {
    List<String> first = firstStep();
    return config.get().channels().stream()
        .filter(channel -> ChannelTypes.wants(channel, type, first.contains(channel.id())))
        .toList();
  }

  /** Who hears that a channel fails: the first step, or all others if it is alone there. */
  List<Config.Channel> audienceWithout(String failing) {
    List<String> first = firstStep().stream().filter(id -> !id.equals(failing)).toList();
    return config.get().channels().stream()
        .filter(channel -> !channel.id().equals(failing))
        .filter(
            channel ->
                ChannelTypes.wants(
                    channel,
                    MessageTypes.CHANNEL_FAILING,
                    first.isEmpty() || first.contains(channel.id())))
        .toList();
  }

  /** Queues one message that is no call for help. */
  void send(String channel, ObjectNode alert, @Nullable Incident nearFall) {
    MessageWording wording = MessageWording.of(alert, config.get());
    queue(channel, alert, nearFall, wording.urgency(), false, wording);
  }

  private List<String> firstStep() {
    List<Config.Step> steps = config.get().escalation().steps();
    return steps.stream()
        .filter(step -> step.after().equals(steps.get(0).after()))
        .flatMap(step -> step.channels().stream())
        .toList();
  }

  private void tell(
      Collection<String> audience, ObjectNode alert, @Nullable Incident incident, boolean insist) {
    MessageWording wording = MessageWording.of(alert, config.get());
    for (Config.Channel channel : config.get().channels()) {
      boolean addressed = audience.contains(channel.id());
      if ((addressed && insist)
          || ChannelTypes.wants(channel, alert.path("type").asText(), addressed)) {
        queue(channel.id(), alert, incident, wording.urgency(), false, wording);
      }
    }
  }

  private void queue(
      String channel,
      ObjectNode alert,
      @Nullable Incident incident,
      Urgency urgency,
      boolean reminder,
      MessageWording wording) {
    Message message =
        new Message(
            Message.newId(),
            channel,
            alert,
            incident == null ? null : incident.id(),
            urgency,
            reminder,
            wording.title(),
            wording.text(),
            incident != null && incident.is(IncidentState.OPEN) ? links.url(incident.id()) : null);
    store.put(message);
    outbox.hold(message);
    commits.afterCommit(() -> outbox.release(message));
  }
}
