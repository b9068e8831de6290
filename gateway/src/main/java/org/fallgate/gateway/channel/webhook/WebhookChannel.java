package org.fallgate.gateway.channel.webhook;

import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Hmac;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.HttpSender;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.net.WebRequest;

/**
 * Posts a message's JSON, or a body of the site's own, with the headers of Standard Webhooks
 * (standardwebhooks.com).
 */
record WebhookChannel(HttpSender http, WebhookSettings settings, String hubId) implements Channel {
  static final String SECRET_PREFIX = "whsec_";
  private static final String CALL = "call";

  /** What a template may name: the standard body's fields, and whether it asks someone to come. */
  static final List<String> VALUES =
      List.of(
          """
          title message type urgency call reminder resident resident_name location notes ack_url \
          arrived_url out_url sensor time hub incident message_id id detail by carer outcome rule model confidence \
          unconfirmed degraded stale latency_ms lead_time_ms t impact_t warning_t rules_version \
          model_version incident_type note"""
              .split(" "));

  @Override
  public CompletableFuture<Void> send(Message message) {
    Body own = settings.body();
    String body = own == null ? Json.write(message.body(hubId)) : own.render(values(message));
    // Receivers refuse an old time stamp, so each retry is signed afresh.
    long seconds = Instant.now().getEpochSecond();
    WebRequest request =
        settings
            .request()
            .post(own == null ? HttpSender.JSON : own.contentType(), body)
            .header("webhook-id", message.id())
            .header("webhook-timestamp", Long.toString(seconds));
    if (settings.secret() != null) {
      request.header(
          "webhook-signature", signature(settings.secret(), message.id(), seconds, body));
    }
    settings.headers().forEach((name, value) -> request.header(name, value.reveal()));
    return http.send(request);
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

  static String signature(Secret secret, String id, long epochSeconds, String body) {
    byte[] mac = Hmac.sha256(key(secret), id + "." + epochSeconds + "." + body);
    return "v1," + Base64.getEncoder().encodeToString(mac);
  }

  static byte[] key(Secret secret) {
    return Base64.getDecoder().decode(secret.reveal().substring(SECRET_PREFIX.length()));
  }
}
