package org.fallgate.gateway.channel.webhook;

import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Hmac;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelType;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.HttpSender;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.config.WebhookOptions;
import org.fallgate.gateway.net.WebRequest;

/**
 * Posts a message's JSON, or a body of the site's own, with the headers of Standard Webhooks
 * (standardwebhooks.com).
 */
public record WebhookChannel(HttpSender http, Config.Webhook target, String hubId)
    implements Channel {
  private static final String SECRET_PREFIX = "whsec_";
  private static final String CALL = "call";

  /** What a template may name: the standard body's fields, and whether it asks someone to come. */
  private static final List<String> VALUES =
      List.of(
          """
          title message type urgency call reminder resident resident_name location notes ack_url \
          arrived_url time hub incident message_id id detail by carer outcome rule model confidence \
          unconfirmed degraded stale latency_ms lead_time_ms t impact_t warning_t rules_version \
          model_version incident_type note"""
              .split(" "));

  @Override
  public CompletableFuture<Void> send(Message message) {
    WebhookOptions.Body own = target.options().body();
    String body = own == null ? Json.write(message.body(hubId)) : own.render(values(message));
    // Receivers refuse an old time stamp, so each retry is signed afresh.
    long seconds = Instant.now().getEpochSecond();
    WebRequest request =
        request(target)
            .post(own == null ? HttpSender.JSON : own.contentType(), body)
            .header("webhook-id", message.id())
            .header("webhook-timestamp", Long.toString(seconds));
    if (target.secret() != null) {
      request.header("webhook-signature", signature(target.secret(), message.id(), seconds, body));
    }
    target.options().headers().forEach((name, value) -> request.header(name, value.reveal()));
    return http.send(request);
  }

  private static WebRequest request(Config.Webhook target) {
    return new WebRequest(target.url(), target.options().access(), target.token());
  }

  private Map<String, Object> values(Message message) {
    Map<String, Object> values = new HashMap<>(Map.of(CALL, message.travelsAsCall()));
    message
        .body(hubId)
        .forEachEntry(
            (name, value) ->
                values.put(name, value.isBoolean() ? value.asBoolean() : value.asText("")));
    return values;
  }

  public static String signature(Secret secret, String id, long epochSeconds, String body) {
    byte[] mac = Hmac.sha256(key(secret), id + "." + epochSeconds + "." + body);
    return "v1," + Base64.getEncoder().encodeToString(mac);
  }

  private static byte[] key(Secret secret) {
    return Base64.getDecoder().decode(secret.reveal().substring(SECRET_PREFIX.length()));
  }

  public static final class Type implements ChannelType<Config.Webhook> {
    private static final String OWN_HEADERS =
        "host|connection|content-length|transfer-encoding|upgrade|expect"
            + "|webhook-(id|timestamp|signature)";

    /** A program that was written for falls is not to be surprised by these. */
    private static final Set<String> SPARED =
        Set.of(AlertTypes.ACKNOWLEDGED, AlertTypes.ARRIVED, AlertTypes.RESOLVED);

    @Override
    public String word() {
      return "webhook";
    }

    @Override
    public List<String> keys() {
      return List.of(
          "url", "secret", "token", "username", "password", "ca_file", "headers", "json", "form");
    }

    @Override
    public Class<Config.Webhook> settings() {
      return Config.Webhook.class;
    }

    @Override
    public Config.Webhook read(ConfigNode channel, ConfigNode root) {
      Secret url = Addresses.webUrl(channel.get("url"));
      return new Config.Webhook(
          url,
          channel.get("secret").optional(Type::signingSecret),
          channel.get("token").optional(ConfigNode::token),
          new WebhookOptions(
              HttpAccess.read(channel, url), headers(channel), Bodies.read(channel, VALUES)));
    }

    private static Map<String, Secret> headers(ConfigNode channel) {
      boolean logsIn = channel.get("token").given() || channel.get("username").given();
      Map<String, Secret> headers = new HashMap<>();
      for (Map.Entry<String, ConfigNode> header : channel.get("headers").entries().entrySet()) {
        String name = header.getKey().toLowerCase(Locale.ROOT);
        ConfigNode value = header.getValue();
        if (!name.matches("[\\w!#$%&'*+.^`|~-]+")) {
          // What follows a colon with no space is the value, and may be a secret.
          throw channel
              .get("headers")
              .refused("holds a name that no header can have; write them like {X-Key: value}");
        } else if (name.matches(OWN_HEADERS)) {
          throw value.refused("the hub sets this header itself; remove it");
        } else if (name.equals("authorization") && logsIn) {
          throw value.refused("only one login can be sent; remove this, or 'token' or 'username'");
        } else if (headers.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
          throw value.refused("given twice; remove one");
        } else if (value.token().reveal().contains("{{")) {
          throw value.refused("a header is sent as it is; use templates in 'json' or 'form'");
        }
        headers.put(header.getKey(), value.token());
      }
      return Map.copyOf(headers);
    }

    @Override
    public Channel open(Config.Webhook settings, Transports transports) {
      return new WebhookChannel(transports.http(), settings, transports.config().hub().id());
    }

    @Override
    public List<Diagnosis> probe(Config.Webhook settings, Transports transports) {
      return Diagnosis.of(transports.http().reach(request(settings))).stream().toList();
    }

    @Override
    public boolean spares(String messageType) {
      return SPARED.contains(messageType);
    }

    @Override
    public boolean handsOutLinks(Config.Webhook settings) {
      WebhookOptions.Body own = settings.options().body();
      return own == null || own.uses("ack_url") || own.uses("arrived_url");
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
