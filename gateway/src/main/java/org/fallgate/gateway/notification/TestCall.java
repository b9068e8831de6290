package org.fallgate.gateway.notification;

import java.time.Instant;
import java.util.Comparator;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.config.Config;

/**
 * The message that tries a channel. It is as loud and as long as the channel's longest call, with
 * the same notes and links, so that a service that would refuse or cut a call does so now.
 */
public final class TestCall {
  /** As long as a fall's text with every sentence that can be added to it. */
  private static final String TEXT =
      "This is a test from %s. Nobody has fallen, and nobody needs to come. The test is as loud and as long as a real call about %s, so that it fails wherever a real call would fail. If you can read or hear all of it, then calls reach you too. Its buttons change nothing.";

  private TestCall() {}

  /** {@code hubUrl} is where people reach the hub. */
  public static Message to(String channelId, Config config, String hubUrl, Instant now) {
    Config.Channel channel =
        config.channels().stream()
            .filter(it -> it.id().equals(channelId))
            .findFirst()
            .orElseThrow();
    return config.residents().stream()
        .filter(resident -> channel.serves(resident.id()))
        .map(resident -> about(resident, channel, config, hubUrl, now))
        .max(Comparator.comparingInt(message -> message.text().length()))
        .orElseThrow();
  }

  private static Message about(
      Config.Resident resident, Config.Channel channel, Config config, String hubUrl, Instant now) {
    String text = TEXT.formatted(config.hub().name(), resident.name());
    String notes = channel.notes() ? resident.notes() : null;
    MessageWording wording =
        new MessageWording("Test", text, Urgency.HIGH)
            .withDirections(
                resident.location(),
                config.relays().stream().max(Comparator.comparingInt(it -> it.name().length())),
                notes);

    return new Message(
        Message.newId(),
        channel.id(),
        News.of(Alert.fromHub(AlertTypes.TEST, Alert.NO_RESIDENT, now, text)),
        null,
        wording.urgency(),
        false,
        wording.title(),
        wording.text(),
        AckLinks.testButtons(hubUrl),
        new Message.Whereabouts(resident.name(), resident.location(), notes, null));
  }
}
