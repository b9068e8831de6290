package org.fallgate.gateway.homeassistant;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.fallgate.gateway.situation.ResidentFacts;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each resident's state retained on the broker, announces it to Home Assistant, and listens
 * for its buttons. A subscriber that was away misses an event but not this. Owned by the event
 * loop.
 */
public final class MqttState implements BrokerLink.Listener {
  public static final String STATUS = "status";
  static final String STATE = "state";
  static final String INCIDENT = "incident";
  public static final String ALERT = "alert";

  /** Home Assistant drops an event whose type was not announced, as a site's own are not. */
  public static final String OTHER_EVENT = "other";

  /** What outlasts a reload that keeps the broker. */
  public record Shared(
      BrokerLink link,
      String publisher,
      RetainedStates states,
      IncidentEvents events,
      CareCommands commands) {}

  private final Shared shared;
  private final Config.Mqtt broker;
  private final @Nullable String discoveryPrefix;
  private final Map<String, ObjectNode> discovery;
  private final Map<String, Consumer<String>> commands = new HashMap<>();
  private final Set<String> stateTopics = new HashSet<>();

  /** The config has an MQTT channel, whose {@code discoveryPrefix} is null for no discovery. */
  public MqttState(Shared shared, Config config, @Nullable String discoveryPrefix) {
    this.shared = shared;
    broker = Objects.requireNonNull(config.mqtt());
    this.discoveryPrefix = discoveryPrefix;
    discovery = new HomeAssistantDiscovery(broker, discoveryPrefix).all(config);
    for (Config.Resident resident : config.residents()) {
      stateTopics.add(broker.topic(resident.id(), STATE));
      MqttCommands.of(resident.id(), shared.commands)
          .forEach((name, command) -> commands.put(broker.topic(resident.id(), name), command));
    }
    if (discoveryPrefix != null) {
      // Home Assistant says here that it has restarted.
      commands.put(discoveryPrefix + "/" + STATUS, any -> connected());
    }
  }

  /** What such a config keeps on the broker besides the hub's status, with the states last. */
  public static Set<String> retainedTopics(Config config, @Nullable String discoveryPrefix) {
    Config.Mqtt broker = Objects.requireNonNull(config.mqtt());
    Set<String> topics =
        new LinkedHashSet<>(
            new HomeAssistantDiscovery(broker, discoveryPrefix).all(config).keySet());
    config.residents().forEach(resident -> topics.add(broker.topic(resident.id(), STATE)));
    return topics;
  }

  /** Publishes what has changed. Call it twice a second. */
  public void update(String resident, ResidentFacts facts, long stepsToday) {
    String topic = broker.topic(resident, STATE);
    // The caller may not have heard yet that a resident has left.
    if (stateTopics.contains(topic)) {
      shared.states.set(topic, ResidentState.write(facts, stepsToday, shared.publisher));
      shared.events.update(broker.topic(resident, INCIDENT), facts.care());
    }
  }

  @Override
  public List<String> topics() {
    return Stream.concat(
            commands.keySet().stream(), Stream.of(broker.topic("+", STATE), broker.topic(STATUS)))
        .toList();
  }

  @Override
  public void connected() {
    discovery.forEach((topic, body) -> shared.link.publish(topic, Json.write(body), true));
    shared.states.publishAgain(stateTopics);
  }

  @Override
  public void received(MqttPublishMessage message) {
    String topic = message.topicName();
    String payload = message.payload().toString();
    Consumer<String> command = commands.get(topic);
    if (message.isRetain()) {
      // A retained press is an old one, and must not silence a new fall.
      clearIfLeftOver(topic, payload);
    } else if (command != null && !payload.isEmpty()) {
      command.accept(payload);
    } else if (!topic.equals(broker.topic(STATUS))) {
      shared.states.heard(topic, payload);
    } else if (!payload.equals("online")) {
      // It may be this hub's own last will, come late, so it is no proof of a second hub.
      shared.link.announce();
    }
  }

  /** A resident or a sensor may have left the config while the hub, or the broker, was away. */
  private void clearIfLeftOver(String topic, String payload) {
    String[] levels = topic.split("/");
    String resident = levels[Math.max(0, levels.length - 2)];
    if (topic.equals(broker.topic(resident, STATE))
        && ResidentState.isFrom(shared.publisher, payload)) {
      // The state goes last, so that a hub which is cut off half-way finds it again.
      new HomeAssistantDiscovery(broker, discoveryPrefix)
          .topicsOf(resident, ResidentState.sensorsIn(payload)).stream()
              .filter(it -> !discovery.containsKey(it))
              .forEach(shared.link::clear);
      if (!stateTopics.contains(topic)) {
        shared.link.clear(topic);
      }
    }
  }
}
