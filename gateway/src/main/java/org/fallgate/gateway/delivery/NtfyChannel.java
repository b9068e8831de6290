package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.detection.AlertTypes;

/** Pushes to phones through ntfy, in its JSON form, so that no name has to fit in a header. */
record NtfyChannel(HttpSender http, Config.Ntfy target) implements Channel {
  /** ntfy turns a message of over 4,096 bytes into an attachment. */
  private static final int MAX_CHARACTERS = 1000;

  @Override
  public CompletableFuture<Void> send(Message message) {
    String text = message.text();
    ObjectNode body = Json.object().put("topic", target.topic().reveal());
    body.put("title", message.title());
    body.put("message", text.substring(0, Math.min(text.length(), MAX_CHARACTERS)));
    body.put(
        "priority",
        switch (message.urgency()) {
          case LOW -> 2;
          case NORMAL -> 3;
          case HIGH, CRITICAL -> 5;
        });
    if (message.callsForHelp()) {
      body.putArray("tags").add(message.urgency() == Urgency.CRITICAL ? "sos" : "rotating_light");
    }
    if (message.ackUrl() != null) {
      ObjectNode button = body.putArray("actions").addObject();
      button.put("action", "http").put("label", "I'm coming").put("url", message.ackUrl());
      button.put("method", "POST").put("clear", true);
    }
    return http.send(HttpSender.post(target.server(), target.token(), Json.write(body)));
  }

  static final class Type implements ChannelType<Config.Ntfy> {
    @Override
    public String word() {
      return "ntfy";
    }

    @Override
    public List<String> keys() {
      return List.of("url", "token", "notices_per_day");
    }

    @Override
    public Class<Config.Ntfy> settings() {
      return Config.Ntfy.class;
    }

    @Override
    public Config.Ntfy read(ConfigNode channel, ConfigNode root) {
      String url = Addresses.webUrl(channel.get("url")).reveal();
      if (!url.matches("https?://[^?#]+/[-_A-Za-z0-9]{1,64}")) {
        throw channel
            .get("url")
            .refused("names no topic; write it like https://ntfy.sh/your-topic");
      }
      int topicAt = url.lastIndexOf('/') + 1;
      return new Config.Ntfy(
          new Secret(url.substring(0, topicAt)),
          new Secret(url.substring(topicAt)),
          channel.get("token").optional(ConfigNode::token),
          channel
              .get("notices_per_day")
              .or(Config.Ntfy.NOTICES_PER_DAY, it -> it.integer(2, 100_000)));
    }

    @Override
    public Channel open(Config.Ntfy settings, Transports transports) {
      return new NtfyChannel(transports.http(), settings);
    }

    @Override
    public Optional<String> probe(Config.Ntfy settings, Config config) {
      return TcpProbe.problem(settings.server());
    }

    /** A phone is not woken for a stumble. */
    @Override
    public Set<String> spared() {
      return Set.of(AlertTypes.NEAR_FALL);
    }

    @Override
    public Optional<ChannelTypes.Allowance> allowance(Config.Ntfy settings) {
      return Optional.of(new ChannelTypes.Allowance(settings.server(), settings.noticesPerDay()));
    }
  }
}
