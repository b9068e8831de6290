package org.fallgate.gateway.homeassistant;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.situation.Stage;
import org.jspecify.annotations.Nullable;

/**
 * The messages that make the hub and each resident appear as devices in Home Assistant. Used once.
 */
public final class HomeAssistantDiscovery {
  private final Map<String, ObjectNode> messages = new LinkedHashMap<>();
  private final Config.Mqtt broker;
  private final @Nullable String prefix;

  /** With no prefix, discovery is off and there are no messages. */
  public HomeAssistantDiscovery(Config.Mqtt broker, @Nullable String prefix) {
    this.broker = broker;
    this.prefix = prefix;
  }

  /** Bodies by topic. */
  public Map<String, ObjectNode> all(Config config) {
    hub(config.hub());
    for (Config.Resident resident : config.residents()) {
      List<String> sensors = resident.sensors().stream().map(it -> it.id().name()).toList();
      resident(resident.id(), resident.name(), sensors.size() > 1 ? sensors : List.of());
    }
    return messages;
  }

  Set<String> topicsOf(String resident, List<String> sensors) {
    resident(resident, resident, sensors);
    return messages.keySet();
  }

  private void hub(Config.Hub hub) {
    Device device = new Device(broker.baseTopic(), hub.name());
    ObjectNode online = device.entity("binary_sensor", "online", "Online");
    online.put("device_class", "connectivity").put("state_topic", broker.topic(MqttState.STATUS));
    online.put("payload_on", "online").put("payload_off", "offline").remove("availability_topic");
    device.alerts();
  }

  private void resident(String id, String name, List<String> sensors) {
    Device device = new Device(broker.topic(id), name);
    device.attributes(device.flag("fall", "Fall").put("device_class", "safety"), "incident");
    device.flag("help", "Help").put("device_class", "safety");
    device.flag("on_floor", "On the floor").put("device_class", "safety");
    device.flag("worn", "Worn");
    device.flag("connected", "Sensor").put("device_class", "connectivity");
    asBattery(device.state("sensor", "battery", "Battery"));
    device.flag("watched", "Watched");
    device
        .state("sensor", "steps", "Steps today")
        .put("state_class", "total_increasing")
        .put("unit_of_measurement", "steps");
    device.state("sensor", "reminder", "Reminder");
    for (String sensor : sensors) {
      device.ofSensor(sensor, "binary_sensor", "worn");
      device.ofSensor(sensor, "binary_sensor", "connected").put("device_class", "connectivity");
      asBattery(device.ofSensor(sensor, "sensor", "battery"));
    }
    ObjectNode care = device.state("sensor", "care", "Care").put("device_class", "enum");
    ResidentState.PHASES.forEach(care.putArray("options")::add);
    device.attributes(care, "incident", "asking_until", "carer");
    ObjectNode situation =
        device.state("sensor", "situation", "Situation").put("device_class", "enum");
    Arrays.stream(Stage.values()).map(Json::word).forEach(situation.putArray("options")::add);
    device.attributes(situation, "tone", "headline");
    ObjectNode pause = device.state("switch", "paused", "Pause");
    pause.put("command_topic", broker.topic(id, MqttCommands.PAUSE));
    device.attributes(pause, "pause_reason", "paused_until");
    device.button(MqttCommands.ACKNOWLEDGE, "I'm coming");
    device.button(MqttCommands.ARRIVED, "Arrived");
    device.button(MqttCommands.RESOLVE, "Close incident");
    device.button(MqttCommands.HELP, "Call for help");
    // Left to itself, a new installation would give it the id under which older ones close.
    device
        .button(MqttCommands.CANCEL, "I'm OK")
        .put("default_entity_id", "button." + slug(name + " " + MqttCommands.CANCEL));
    device.event(MqttState.INCIDENT, "Incident", List.of(AlertTypes.FALL, AlertTypes.HELP));
    device.event(AlertTypes.NEAR_FALL, "Near-fall", List.of(AlertTypes.NEAR_FALL));
    device.alerts();
  }

  private static void asBattery(ObjectNode entity) {
    entity.put("device_class", "battery").put("unit_of_measurement", "%");
  }

  /** As Home Assistant makes an id of a name in Latin letters. */
  private static String slug(String name) {
    String bare = Normalizer.normalize(name, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    return bare.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_").replaceFirst("^_", "");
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
      if (prefix != null) {
        messages.put(String.join("/", prefix, component, node, key, "config"), entity);
      }
      return entity;
    }

    ObjectNode state(String component, String key, String label) {
      return entity(component, key, label)
          .put("state_topic", topic + "/" + MqttState.STATE)
          .put("value_template", "{{ value_json." + key + " }}");
    }

    ObjectNode ofSensor(String sensor, String component, String field) {
      return state(component, "sensor_" + sensor + "_" + field, "Sensor " + sensor + " " + field)
          .put("value_template", "{{ value_json.sensors['%s'].%s }}".formatted(sensor, field));
    }

    ObjectNode flag(String key, String label) {
      return state("binary_sensor", key, label);
    }

    /** Only these fields, or every change of battery would count as a change of the entity. */
    void attributes(ObjectNode entity, String... fields) {
      String picked =
          Arrays.stream(fields)
              .map(field -> "'%s': value_json.get('%s')".formatted(field, field))
              .collect(Collectors.joining(", "));
      entity.put("json_attributes_topic", topic + "/" + MqttState.STATE);
      entity.put("json_attributes_template", "{{ {" + picked + "} | tojson }}");
    }

    ObjectNode button(String command, String label) {
      return entity("button", command, label).put("command_topic", topic + "/" + command);
    }

    ObjectNode event(String key, String label, List<String> types) {
      ObjectNode event = entity("event", key, label);
      types.forEach(event.putArray("event_types")::add);
      return event.put("state_topic", topic + "/" + key);
    }

    void alerts() {
      event(MqttState.ALERT, "Alert", AlertTypes.ALL)
          .withArrayProperty("event_types")
          .add(MqttState.OTHER_EVENT);
    }
  }
}
