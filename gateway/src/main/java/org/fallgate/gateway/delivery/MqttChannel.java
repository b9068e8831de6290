package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Future;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/** Publishes messages. One counts as delivered when the broker has confirmed that it took it. */
record MqttChannel(BrokerLink link, Config.Mqtt broker, String hubId) implements Channel {
  static final String ALERT = "alert";

  /** Home Assistant drops an event whose type was not announced, as a site's own are not. */
  static final String OTHER_EVENT = "other";

  @Override
  public CompletableFuture<Void> send(Message message) {
    String topic =
        message.resident().isEmpty()
            ? broker.topic(ALERT)
            : broker.topic(message.resident(), ALERT);
    ObjectNode body = message.body(hubId);
    body.put(
        "event_type", MessageTypes.ALL.contains(message.type()) ? message.type() : OTHER_EVENT);
    // Whoever may read the topic would hold the link; the broker's own topics acknowledge instead.
    body.remove("ack_url");
    if (message.type().equals(AlertTypes.NEAR_FALL)) {
      link.publish(broker.topic(message.resident(), AlertTypes.NEAR_FALL), Json.write(body), false);
    }
    return link.publish(topic, Json.write(body), false)
        .recover(
            cause -> Future.failedFuture(new SendException(String.valueOf(cause.getMessage()))))
        .toCompletionStage()
        .toCompletableFuture();
  }

  @Override
  public @Nullable String problem() {
    String problem = link.problem();
    return problem == null ? link.denial(broker.baseTopic()) : "no MQTT broker: " + problem;
  }
}
