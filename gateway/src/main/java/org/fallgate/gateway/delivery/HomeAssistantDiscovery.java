package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.detection.AlertTypes;

/** The messages that make the hub and each resident appear as devices in Home Assistant. */
final class HomeAssistantDiscovery {
  private final Map<String, ObjectNode> messages = new LinkedHashMap<>();
  private final Config.Mqtt broker;
  private final String prefix;

  private HomeAssistantDiscovery(Config.Mqtt broker, String prefix) {
    this.broker = broker;
    this.prefix = prefix;
  }

  /** Bodies by topic. */
  static Map<String, ObjectNode> messages(Config config, Config.Mqtt broker, String prefix) {
    HomeAssistantDiscovery discovery = new HomeAssistantDiscovery(broker, prefix);
    discovery.hub(config.hub());
    config.residents().forEach(discovery::resident);
    return discovery.messages;
  }

  private void hub(Config.Hub hub) {
    Device device = new Device(broker.baseTopic(), hub.name());
    ObjectNode online = device.entity("binary_sensor", "online", "Online");
    online.put("device_class", "connectivity").put("state_topic", broker.topic(MqttState.STATUS));
    online.put("payload_on", "online").put("payload_off", "offline").remove("availability_topic");
    device.alerts();
  }

  private void resident(Config.Resident resident) {
    Device device = new Device(broker.topic(resident.id()), resident.name());
    device.state("binary_sensor", "fall", "Fall", "safety");
    device.state("binary_sensor", "connected", "Sensor", "connectivity");
    device.state("sensor", "battery", "Battery", "battery").put("unit_of_measurement", "%");
    device.button(MqttState.ACKNOWLEDGE, "I'm coming");
    device.button(MqttState.RESOLVE, "I'm OK");
    device.event(AlertTypes.NEAR_FALL, "Near-fall", List.of(AlertTypes.NEAR_FALL));
    device.alerts();
  }

  private final class Device {
    private final String topic;
    private final String name;

    Device(String topic, String name) {
      this.topic = topic;
      this.name = name;
    }

    ObjectNode entity(String component, String key, String label) {
      ObjectNode entity = Json.object().put("name", label).put("unique_id", topic + "/" + key);
      entity.put("availability_topic", broker.topic(MqttState.STATUS)).put("qos", 1);
      ObjectNode device = entity.putObject("device").put("name", name).put("model", "Fallgate");
      device.putArray("identifiers").add(topic);
      entity.putObject("origin").put("name", "Fallgate");
      // A node id has no slash. Escaping keeps hub "a_b" apart from hub "a" with resident "b".
      String node = topic.replace("_", "_u").replace("/", "__");
      messages.put(String.join("/", prefix, component, node, key, "config"), entity);
      return entity;
    }

    ObjectNode state(String component, String key, String label, String deviceClass) {
      return entity(component, key, label)
          .put("device_class", deviceClass)
          .put("state_topic", topic + "/" + MqttState.STATE)
          .put("value_template", "{{ value_json." + key + " }}");
    }

    void button(String command, String label) {
      entity("button", command, label).put("command_topic", topic + "/" + command);
    }

    ObjectNode event(String key, String label, List<String> types) {
      ObjectNode event = entity("event", key, label);
      types.forEach(event.putArray("event_types")::add);
      return event.put("state_topic", topic + "/" + key);
    }

    void alerts() {
      event(MqttChannel.ALERT, "Alert", MessageTypes.ALL)
          .withArrayProperty("event_types")
          .add(MqttChannel.OTHER_EVENT);
    }
  }
}
