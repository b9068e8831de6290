package org.fallgate.gateway.net.mqtt;

import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.messages.MqttPubAckMessage;
import io.vertx.mqtt.messages.codes.MqttPubAckReasonCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection's QoS 1 messages, from being offered until the broker's answer. No more are in
 * flight than the broker allows. Owned by the event loop.
 */
final class PublishWindow {
  private static final Logger LOG = LoggerFactory.getLogger(PublishWindow.class);

  private record Publish(String topic, String payload, boolean retain, Promise<Boolean> done) {}

  private final MqttClient client;
  private final Deque<Publish> waiting = new ArrayDeque<>();

  /** These give way, so that no alert waits behind a ward's discovery messages. */
  private final Deque<Publish> waitingRetained = new ArrayDeque<>();

  private final Map<Integer, Publish> unanswered = new HashMap<>();
  private final Map<String, String> denials;
  private int window = Integer.MAX_VALUE;
  private int inFlight;

  /** {@code denials} is kept holding the reason for each topic whose last message was denied. */
  PublishWindow(MqttClient client, Map<String, String> denials) {
    this.denials = denials;
    this.client = client;
    client.publishAckMessageHandler(this::answered);
    // It follows the other. Only MQTT 5 has reason codes, so under 3.1.1 it is the whole answer.
    client.publishCompletionHandler(this::completed);
  }

  /** {@code receiveMaximum} is what the broker said on connecting, if anything. */
  void allow(@Nullable Integer receiveMaximum) {
    window = receiveMaximum == null || receiveMaximum < 1 ? Integer.MAX_VALUE : receiveMaximum;
  }

  /** {@code done} is given false if the broker says that nobody subscribes. */
  void add(String topic, String payload, boolean retain, Promise<Boolean> done) {
    (retain ? waitingRetained : waiting).add(new Publish(topic, payload, retain, done));
    sendWaiting();
  }

  /** The connection has gone. */
  void fail(String reason) {
    List<Publish> all = new ArrayList<>(unanswered.values());
    all.addAll(waiting);
    all.addAll(waitingRetained);
    unanswered.clear();
    waiting.clear();
    waitingRetained.clear();
    all.forEach(publish -> publish.done.tryFail(reason));
  }

  private void sendWaiting() {
    while (inFlight < window && !(waiting.isEmpty() && waitingRetained.isEmpty())) {
      Publish next = (waiting.isEmpty() ? waitingRetained : waiting).remove();
      inFlight++;
      client
          .publish(
              next.topic, Buffer.buffer(next.payload), MqttQoS.AT_LEAST_ONCE, false, next.retain)
          .onComplete(
              id -> unanswered.put(id, next),
              cause -> {
                inFlight--;
                next.done.tryFail(cause);
              });
    }
  }

  private void answered(MqttPubAckMessage answer) {
    Publish publish = unanswered.get(answer.messageId());
    if (publish == null) {
      return;
    }
    if (answer.code() == null || !answer.code().isError()) {
      denials.remove(publish.topic);
      publish.done.tryComplete(answer.code() != MqttPubAckReasonCode.NO_MATCHING_SUBSCRIBERS);
    } else {
      String why = answer.code().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      String reason =
          "the broker denied a message on %s (%s); check its access list"
              .formatted(publish.topic, why);
      if (denials.put(publish.topic, reason) == null) {
        LOG.warn("MQTT: {}", reason);
      }
      publish.done.tryFail(reason);
    }
  }

  private void completed(int packetId) {
    Publish publish = unanswered.remove(packetId);
    if (publish != null) {
      inFlight--;
      publish.done.tryComplete(true);
      sendWaiting();
    }
  }
}
