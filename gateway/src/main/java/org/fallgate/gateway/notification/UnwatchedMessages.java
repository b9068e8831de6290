package org.fallgate.gateway.notification;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Escalation;

/**
 * The messages about a resident whom no sensor watches. They follow the steps as a call does, but
 * are notices: a channel's {@code alerts} can leave them out. Incident thread.
 */
public record UnwatchedMessages(
    Supplier<Config> config, Notifier notifier, Outbox outbox, AckLinks links, Clocks clocks) {

  /** The channels that no step will tell, and that ask for such an alert. */
  public Set<String> outsideSteps(Alert alert) {
    Set<String> others = new TreeSet<>(notifier.audience(alert.type(), alert.resident()));
    config.get().escalation().steps().forEach(step -> step.channels().forEach(others::remove));
    return others;
  }

  /** Those of {@code due} that were told before are sent a reminder, if they have any left. */
  public void ask(Set<String> due, List<String> toldBefore, Alert alert, Escalation escalation) {
    for (Config.Channel channel : channels(due, alert.type())) {
      boolean reminder = toldBefore.contains(channel.id());
      boolean waiting =
          outbox.holds(it -> it.channel().equals(channel.id()) && isAbout(it, alert.resident()));
      if (!waiting
          && (!reminder || escalation.hasRemindersLeft(channel.id(), channel.maxReminders()))) {
        escalation.calling(channel.id(), reminder, clocks.steadyMs());
        notifier.question(channel, alert, reminder, links.unwatchedButtons(alert.id()));
      }
    }
  }

  /** Tells those who heard of it that it is over. */
  public void end(Set<String> told, Alert watchedAgain) {
    channels(told, AlertTypes.UNWATCHED)
        .forEach(it -> notifier.notice(it, watchedAgain, null, true));
  }

  /** Takes back what has not been delivered yet. */
  public void withdraw(String resident) {
    outbox.withdraw(it -> isAbout(it, resident));
  }

  private static boolean isAbout(Message message, String resident) {
    return message.type().equals(AlertTypes.UNWATCHED) && message.resident().equals(resident);
  }

  private List<Config.Channel> channels(Set<String> ids, String type) {
    return config.get().channels().stream()
        .filter(it -> ids.contains(it.id()) && it.wants(type, true))
        .toList();
  }
}
