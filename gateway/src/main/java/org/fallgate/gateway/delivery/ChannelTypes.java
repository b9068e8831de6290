package org.fallgate.gateway.delivery;

import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.channel.Allowance;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelType;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.mqtt.MqttChannel;
import org.fallgate.gateway.channel.ntfy.NtfyChannel;
import org.fallgate.gateway.channel.sia.SiaChannel;
import org.fallgate.gateway.channel.webhook.WebhookChannel;
import org.fallgate.gateway.config.Config;

/** The table of channel types, and what other packages ask of a configured channel's type. */
public final class ChannelTypes {
  private static final List<ChannelType<?>> ALL =
      List.of(
          new WebhookChannel.Type(),
          new NtfyChannel.Type(),
          new MqttChannel.Type(),
          new SiaChannel.Type());

  private ChannelTypes() {}

  /** Whether a channel is to be sent a type of message that is {@code addressed} to it, or not. */
  public static boolean wants(Config.Channel channel, String messageType, boolean addressed) {
    ChannelType<?> type = typeOf(channel);
    return channel.alerts() != null
        ? channel.alerts().contains(messageType)
        : (addressed || type.wakesNobody()) && !type.spares(messageType);
  }

  /** See {@link ChannelType#latchesAlarms}. */
  public static boolean latchesAlarms(Config.Channel channel) {
    return typeOf(channel).latchesAlarms();
  }

  /** See {@link ChannelType#handsOutLinks}. */
  public static boolean handsOutLinks(Config.Channel channel) {
    return handsOutLinks(typeOf(channel), channel.target());
  }

  static List<Diagnosis> probe(Config.Channel channel, ChannelType.Transports transports) {
    return probe(typeOf(channel), channel.target(), transports);
  }

  public static Optional<Allowance> allowance(Config.Channel channel) {
    return allowance(typeOf(channel), channel.target());
  }

  static Channel open(Config.Channel channel, ChannelType.Transports transports) {
    return open(typeOf(channel), channel.target(), transports);
  }

  private static ChannelType<?> typeOf(Config.Channel channel) {
    return ALL.stream()
        .filter(type -> type.settings().isInstance(channel.target()))
        .findFirst()
        .orElseThrow();
  }

  private static <T extends Config.Target> boolean handsOutLinks(
      ChannelType<T> type, Config.Target target) {
    return type.handsOutLinks(type.settings().cast(target));
  }

  private static <T extends Config.Target> List<Diagnosis> probe(
      ChannelType<T> type, Config.Target target, ChannelType.Transports transports) {
    return type.probe(type.settings().cast(target), transports);
  }

  private static <T extends Config.Target> Optional<Allowance> allowance(
      ChannelType<T> type, Config.Target target) {
    return type.allowance(type.settings().cast(target));
  }

  private static <T extends Config.Target> Channel open(
      ChannelType<T> type, Config.Target target, ChannelType.Transports transports) {
    return type.open(type.settings().cast(target), transports);
  }
}
