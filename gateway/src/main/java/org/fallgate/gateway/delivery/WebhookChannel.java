package org.fallgate.gateway.delivery;

import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Hmac;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.config.Secret;

/** Posts JSON, with the headers of Standard Webhooks (standardwebhooks.com). */
record WebhookChannel(HttpSender http, Config.Webhook target, String hubId) implements Channel {
  private static final String SECRET_PREFIX = "whsec_";

  @Override
  public CompletableFuture<Void> send(Message message) {
    String body = Json.write(message.body(hubId));
    // Receivers refuse an old time stamp, so each retry is signed afresh.
    long seconds = Instant.now().getEpochSecond();
    HttpRequest.Builder request =
        HttpSender.post(target.url(), target.token(), body)
            .header("webhook-id", message.id())
            .header("webhook-timestamp", Long.toString(seconds));
    if (target.secret() != null) {
      request.header("webhook-signature", signature(target.secret(), message.id(), seconds, body));
    }
    return http.send(request);
  }

  static String signature(Secret secret, String id, long epochSeconds, String body) {
    byte[] mac = Hmac.sha256(key(secret), id + "." + epochSeconds + "." + body);
    return "v1," + Base64.getEncoder().encodeToString(mac);
  }

  private static byte[] key(Secret secret) {
    return Base64.getDecoder().decode(secret.reveal().substring(SECRET_PREFIX.length()));
  }

  static final class Type implements ChannelType<Config.Webhook> {
    @Override
    public String word() {
      return "webhook";
    }

    @Override
    public List<String> keys() {
      return List.of("url", "secret", "token");
    }

    @Override
    public Class<Config.Webhook> settings() {
      return Config.Webhook.class;
    }

    @Override
    public Config.Webhook read(ConfigNode channel, ConfigNode root) {
      return new Config.Webhook(
          Addresses.webUrl(channel.get("url")),
          channel.get("secret").optional(Type::signingSecret),
          channel.get("token").optional(ConfigNode::token));
    }

    @Override
    public Channel open(Config.Webhook settings, Transports transports) {
      return new WebhookChannel(transports.http(), settings, transports.config().hub().id());
    }

    @Override
    public Optional<String> probe(Config.Webhook settings, Config config) {
      return TcpProbe.problem(settings.url());
    }

    /** A program that was written for falls is not to be surprised by these. */
    @Override
    public Set<String> spared() {
      return Set.of(MessageTypes.ACKNOWLEDGED, MessageTypes.RESOLVED);
    }

    private static Secret signingSecret(ConfigNode setting) {
      Secret secret = setting.secret();
      String remedy =
          "not a signing secret; use whsec_ and the output of 'openssl rand -base64 32'";
      try {
        if (secret.reveal().startsWith(SECRET_PREFIX) && key(secret).length >= 24) {
          return secret;
        }
      } catch (IllegalArgumentException e) {
        throw setting.refused(remedy);
      }
      throw setting.refused(remedy);
    }
  }
}
