package org.fallgate.gateway.net.mqtt;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.messages.MqttSubAckMessage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection's subscriptions. One that the broker refuses is asked for again, so that a
 * corrected access list takes effect. Owned by the event loop.
 */
final class Subscriptions {
  private static final Logger LOG = LoggerFactory.getLogger(Subscriptions.class);
  private static final int FIRST_REFUSAL_CODE = 0x80;
  private static final long RETRY_MS = 5000;

  private record Request(List<String> topics, Promise<Void> answered) {}

  private final Vertx vertx;
  private final MqttClient client;
  private final Map<Integer, Request> unanswered = new HashMap<>();
  private final Set<String> refused = new HashSet<>();
  private long retry = -1;

  Subscriptions(Vertx vertx, MqttClient client) {
    this.vertx = vertx;
    this.client = client;
    client.subscribeCompletionHandler(this::answered);
  }

  /** Completes when the broker has answered, whether or not it granted them. */
  Future<Void> add(List<String> topics) {
    if (topics.isEmpty()) {
      return Future.succeededFuture();
    }
    Map<String, Integer> withQos = new LinkedHashMap<>();
    topics.forEach(topic -> withQos.put(topic, 1));
    Request request = new Request(List.copyOf(withQos.keySet()), Promise.promise());
    client
        .subscribe(withQos)
        .onComplete(id -> unanswered.put(id, request), request.answered::tryFail);
    return request.answered.future();
  }

  boolean isRefused(String topic) {
    return refused.contains(topic);
  }

  private void answered(MqttSubAckMessage answer) {
    Request request = unanswered.remove(answer.messageId());
    if (request == null) {
      return;
    }
    List<Integer> codes = answer.grantedQoSLevels();
    List<String> news = new ArrayList<>();
    for (int i = 0; i < Math.min(codes.size(), request.topics.size()); i++) {
      String topic = request.topics.get(i);
      if (codes.get(i) < FIRST_REFUSAL_CODE) {
        refused.remove(topic);
      } else if (refused.add(topic)) {
        news.add(topic);
      }
    }
    if (!news.isEmpty()) {
      LOG.warn("The broker refused the subscription to {}; check its access list", news);
    }
    vertx.cancelTimer(retry);
    if (!refused.isEmpty()) {
      retry = vertx.setTimer(RETRY_MS, id -> askAgain());
    }
    request.answered.tryComplete();
  }

  private void askAgain() {
    if (client.isConnected()) {
      add(List.copyOf(refused));
    }
  }
}
