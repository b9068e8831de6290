package org.fallgate.gateway.sensor.network;

import io.vertx.core.Future;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.util.List;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One resident's samples from the broker. Each has a connection of its own, because an oversized
 * message ends the connection that it comes on. Owned by the event loop.
 */
public final class MqttInput implements BrokerLink.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(MqttInput.class);
  private static final long LOG_EVERY_NANOS = 60_000_000_000L;

  private final String topic;
  private final @Nullable Secret token;
  private final Intake intake;
  private long loggedNanos = System.nanoTime() - LOG_EVERY_NANOS;

  public MqttInput(String topic, @Nullable Secret token, Intake intake) {
    this.topic = topic;
    this.token = token;
    this.intake = intake;
    intake.link("connecting");
  }

  @Override
  public List<String> topics() {
    return List.of(topic);
  }

  @Override
  public void connected() {
    intake.link("subscribed");
  }

  @Override
  public void disconnected(String reason) {
    intake.link("no broker: " + reason);
  }

  @Override
  public void oversized() {
    intake.refused();
  }

  @Override
  public void received(MqttPublishMessage message) {
    long arrivedNanos = System.nanoTime();
    // A retained message is old motion; every reconnect would play it again.
    if (!message.isRetain()) {
      Future<SensorMessage> decoded =
          Future.succeededFuture(message.payload().getBytes()).map(this::decode);
      intake
          .accept(decoded, arrivedNanos)
          .onComplete(
              count -> log("Warning for the sender", intake.problem()),
              cause -> log("Refused a message", cause.getMessage()));
    }
  }

  private SensorMessage decode(byte[] bytes) {
    SensorMessage message = SensorMessage.decode(bytes);
    if (token != null && (message.token() == null || !token.matches(message.token()))) {
      throw new BadMessageException("wrong token; put this sensor's token in \"token\"");
    }
    return message;
  }

  /** MQTT has no way to answer the sender, so the reason goes to the log. */
  private void log(String what, @Nullable String reason) {
    if (reason != null && System.nanoTime() - loggedNanos >= LOG_EVERY_NANOS) {
      loggedNanos = System.nanoTime();
      LOG.warn("{} on {}: {}", what, topic, reason);
    }
  }
}
