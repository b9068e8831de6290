package org.fallgate.gateway.channel.mqtt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.homeassistant.MqttState;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * Publishes messages. A call, or a test of one, is delivered when the broker has a subscriber for
 * it. For anything else the broker's confirmation is enough: a home that reads only the retained
 * state would otherwise collect notices for a day, and lose its heartbeat over them.
 */
public record MqttChannel(BrokerLink link, Config.Mqtt broker, String hubId) implements Channel {

  @Override
  public CompletableFuture<Void> send(Message message) {
    String topic =
        message.resident().isEmpty()
            ? broker.topic(MqttState.ALERT)
            : broker.topic(message.resident(), MqttState.ALERT);
    ObjectNode body = message.body(hubId);
    body.put(
        "event_type",
        AlertTypes.ALL.contains(message.type()) ? message.type() : MqttState.OTHER_EVENT);
    // Whoever may read the topic would hold the links; the broker's own topics answer instead.
    body.remove(List.of("ack_url", "arrived_url", "out_url"));
    if (message.type().equals(AlertTypes.NEAR_FALL)) {
      link.publish(broker.topic(message.resident(), AlertTypes.NEAR_FALL), Json.write(body), false);
    }
    boolean mustBeTaken = message.travelsAsCall();
    return link.offer(topic, Json.write(body))
        .<Void>compose(
            taken -> taken || !mustBeTaken ? Future.succeededFuture() : failed(nobodyOn(topic)),
            cause -> failed(String.valueOf(cause.getMessage())))
        .toCompletionStage()
        .toCompletableFuture();
  }

  private static String nobodyOn(String topic) {
    return "nobody subscribes to %s; start Home Assistant, or whatever should take the calls"
        .formatted(topic);
  }

  private static Future<Void> failed(String reason) {
    return Future.failedFuture(new SendException(reason));
  }

  @Override
  public @Nullable String problem() {
    String problem = link.problem();
    return problem == null ? link.denial(broker.baseTopic()) : "no MQTT broker: " + problem;
  }

  /** Why a link that has made its first attempt is not connected. */
  public static Optional<Diagnosis> login(BrokerLink link) {
    return Optional.ofNullable(link.problem())
        .map(
            problem ->
                problem.equals(BrokerLink.LOGIN_REFUSED)
                    ? problem
                    : "nothing answers as a broker (%s); check mqtt.url, the network, and that it is running"
                        .formatted(problem))
        .map(Diagnosis::failed);
  }
}
