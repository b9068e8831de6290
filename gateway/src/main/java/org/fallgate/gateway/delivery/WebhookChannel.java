package org.fallgate.gateway.delivery;

import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Hmac;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;

/** Posts JSON, with the headers of Standard Webhooks (standardwebhooks.com). */
record WebhookChannel(HttpSender http, Config.Webhook target, String hubId) implements Channel {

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
    byte[] key = Base64.getDecoder().decode(secret.reveal().substring("whsec_".length()));
    byte[] mac = Hmac.sha256(key, id + "." + epochSeconds + "." + body);
    return "v1," + Base64.getEncoder().encodeToString(mac);
  }
}
