package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;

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
}
