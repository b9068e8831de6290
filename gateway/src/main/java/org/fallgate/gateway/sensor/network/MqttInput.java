package org.fallgate.gateway.sensor.network;

import io.vertx.core.Future;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.SensorId;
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

  /** One of the resident's sensors of this type. */
  public record Sender(SensorId id, @Nullable Secret token) {
    private boolean owns(SensorMessage message) {
      return token != null && message.token() != null && token.matches(message.token());
    }
  }

  private final String topic;
  private final Map<Sender, Intake> intakes = new LinkedHashMap<>();
  private long loggedNanos = System.nanoTime() - LOG_EVERY_NANOS;

  /** A sensor publishes on {@code topic}, or one level below it under its own id. */
  public MqttInput(String topic, List<Sender> senders, Function<SensorId, Intake> intakeOf) {
    this.topic = topic;
    senders.forEach(sender -> intakes.put(sender, intakeOf.apply(sender.id)));
    link("connecting");
  }

  private void link(String state) {
    intakes.values().forEach(intake -> intake.link(state));
  }

  /** A broker's access list may allow the shared topic alone, so a lone sensor needs no other. */
  @Override
  public List<String> topics() {
    Stream<String> own =
        intakes.keySet().stream()
            .filter(it -> !it.id.name().equals(SensorId.MAIN) || intakes.size() > 1)
            .map(this::topicOf);
    return Stream.concat(Stream.of(topic), own).toList();
  }

  private String topicOf(Sender sender) {
    return topic + "/" + sender.id.name();
  }

  @Override
  public void connected() {
    link("subscribed");
  }

  @Override
  public void disconnected(String reason) {
    link("no broker: " + reason);
  }

  @Override
  public void oversized() {
    intakes.values().forEach(Intake::refused);
  }

  @Override
  public void received(MqttPublishMessage message) {
    long arrivedNanos = System.nanoTime();
    // A retained message is old motion; every reconnect would play it again.
    if (message.isRetain()) {
      return;
    }
    Future<SensorMessage> decoded =
        Future.succeededFuture(message.payload().getBytes()).map(SensorMessage::decode);
    Sender sender = sender(message.topicName(), decoded);
    Intake intake = intakes.get(sender);
    if (sender == null || intake == null) {
      intakes.values().forEach(Intake::refused);
      log("Refused a message", "it names no sensor; send its \"token\", or add /ID to the topic");
      return;
    }
    intake
        .accept(decoded.map(it -> checked(it, sender)), arrivedNanos)
        .onComplete(
            count -> log("Warning for the sender", intake.problem()),
            cause -> log("Refused a message", cause.getMessage()));
  }

  private @Nullable Sender sender(String on, Future<SensorMessage> decoded) {
    return intakes.keySet().stream()
        .filter(
            it ->
                on.equals(topic)
                    ? intakes.size() == 1 || (decoded.succeeded() && it.owns(decoded.result()))
                    : on.equals(topicOf(it)))
        .findFirst()
        .orElse(null);
  }

  private static SensorMessage checked(SensorMessage message, Sender sender) {
    if (sender.token != null && !sender.owns(message)) {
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
