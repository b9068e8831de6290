package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each resident's state retained on the broker, announces it to Home Assistant, and listens
 * for its buttons. A subscriber that was away misses an event but not this. Owned by the event
 * loop.
 */
public final class MqttState implements BrokerLink.Listener {
  static final String STATUS = "status";
  static final String STATE = "state";
  static final String ACKNOWLEDGE = "ack";
  static final String RESOLVE = "resolve";

  private final BrokerLink link;
  private final Config.Mqtt broker;
  private final Map<String, ObjectNode> discovery;
  private final Map<String, Runnable> commands = new HashMap<>();
  private final Set<String> stateTopics = new HashSet<>();
  private final RetainedStates states;

  /**
   * The first two are given a resident's id.
   *
   * @param overwritten hears each time that someone else has written a resident's state
   */
  record Handlers(Consumer<String> acknowledge, Consumer<String> resolve, Runnable overwritten) {}

  MqttState(
      BrokerLink link,
      RetainedStates states,
      Config config,
      @Nullable String discoveryPrefix,
      Handlers handlers) {
    this.link = link;
    this.states = states;
    broker = Objects.requireNonNull(config.mqtt());
    discovery =
        discoveryPrefix == null
            ? Map.of()
            : HomeAssistantDiscovery.messages(config, broker, discoveryPrefix);
    for (Config.Resident resident : config.residents()) {
      String id = resident.id();
      stateTopics.add(broker.topic(id, STATE));
      commands.put(broker.topic(id, ACKNOWLEDGE), () -> handlers.acknowledge.accept(id));
      commands.put(broker.topic(id, RESOLVE), () -> handlers.resolve.accept(id));
    }
    if (discoveryPrefix != null) {
      // Home Assistant says here that it has restarted.
      commands.put(discoveryPrefix + "/" + STATUS, this::connected);
    }
  }

  /** Publishes the state if it has changed; {@code incident} is the newest unresolved fall. */
  public void update(
      String resident, @Nullable String incident, boolean connected, @Nullable Integer battery) {
    ObjectNode state = Json.object().put("fall", incident == null ? "OFF" : "ON");
    state.put("incident", incident).put("connected", connected ? "ON" : "OFF");
    String json = Json.write(state.put("battery", battery));
    states.set(broker.topic(resident, STATE), json);
  }

  @Override
  public List<String> topics() {
    return Stream.of(commands.keySet(), stateTopics, Set.of(broker.topic(STATUS)))
        .flatMap(Set::stream)
        .toList();
  }

  @Override
  public void connected() {
    discovery.forEach((topic, body) -> link.publish(topic, Json.write(body), true));
    states.publishAgain(stateTopics);
  }

  @Override
  public void received(MqttPublishMessage message) {
    Runnable command = commands.get(message.topicName());
    // A retained press is an old one, and must not silence a new fall. Clearing it is no press.
    if (command != null && !message.isRetain() && message.payload().length() > 0) {
      command.run();
    } else if (!message.isRetain()) {
      heard(message.topicName(), message.payload().toString());
    }
  }

  private void heard(String topic, String payload) {
    if (!topic.equals(broker.topic(STATUS))) {
      states.heard(topic, payload);
    } else if (!payload.equals("online")) {
      // It may be this hub's own last will, come late, so it is no proof of a second hub.
      link.announce();
    }
  }
}
