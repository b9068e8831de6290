package org.fallgate.gateway.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fallgate.gateway.alert.AlertTypes;

/** Reads the keys that say who is told: channels, escalation, actuators and the broker. */
final class DeliveryReader {

  private DeliveryReader() {}

  static List<Config.Channel> channels(ConfigNode root, List<ChannelType> types) {
    List<Config.Channel> channels = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    List<String> words = types.stream().map(ChannelType::word).toList();
    for (ConfigNode item : root.get(Keys.CHANNELS).items()) {
      String id = ConfigReader.uniqueId(item.allow(keysOf(types)), Keys.CHANNEL_ID, ids);
      ChannelType type = types.get(words.indexOf(item.get(Keys.CHANNEL_TYPE).oneOf(words)));
      channels.add(
          new Config.Channel(
              id,
              type.word(),
              type.reader().apply(item.allow(keysOf(List.of(type)))),
              item.read(Keys.ALERTS).orElse(null),
              item.read(Keys.CHANNEL_RESIDENTS).orElse(null),
              item.read(Keys.HOURS).orElse(WeeklyHours.ALWAYS),
              item.read(Keys.CHANNEL_NOTES),
              item.read(Keys.MAX_REMINDERS).orElse(null)));
    }
    return List.copyOf(channels);
  }

  private static List<Key<?>> keysOf(List<ChannelType> types) {
    List<Key<?>> keys = new ArrayList<>(Keys.CHANNELS.keys());
    types.forEach(type -> keys.addAll(type.keys().keys()));
    return keys;
  }

  static List<String> channelIds(ConfigNode list) {
    if (list.items().isEmpty()) {
      throw list.refused("names no channel; list at least one channel's id");
    }
    return ConfigReader.references(list, Keys.CHANNELS, Keys.CHANNEL_ID);
  }

  static Set<String> alertTypes(ConfigNode list) {
    // Site rules may raise any type, so only a site without them can be checked for spelling.
    boolean siteRules = list.root().get(Keys.RULES).get(Keys.RULES_DIR).given();
    Set<String> types = new HashSet<>();
    for (ConfigNode type : list.items()) {
      if (type.text().equals(AlertTypes.PRE_IMPACT)) {
        throw type.refused("a warning is never queued or retried; send it with 'actuators'");
      }
      types.add(siteRules ? type.text() : type.oneOf(AlertTypes.ALL));
    }
    return Set.copyOf(types);
  }

  static Config.Escalation escalation(ConfigNode root, List<Config.Channel> channels) {
    List<Config.Step> steps = new ArrayList<>();
    Set<String> named = new HashSet<>();
    for (ConfigNode item : root.get(Keys.ESCALATION).items()) {
      List<String> told = item.allow(Keys.ESCALATION.keys()).read(Keys.NOTIFY);
      named.addAll(told);
      steps.add(new Config.Step(item.read(Keys.AFTER), told));
    }
    List<String> unnamed =
        channels.stream()
            .filter(channel -> !named.contains(channel.id()))
            .filter(c -> c.alerts() == null || c.alerts().contains(AlertTypes.FALL))
            .map(Config.Channel::id)
            .toList();
    steps.sort(Comparator.comparing(Config.Step::after));
    List<Config.Step> written = List.copyOf(steps);
    int atOnce = (int) steps.stream().filter(step -> step.after().isZero()).count();
    if (!unnamed.isEmpty()) {
      steps.add(atOnce, new Config.Step(Duration.ZERO, unnamed));
    }
    return new Config.Escalation(
        List.copyOf(steps),
        root.read(Keys.REPEAT_EVERY),
        atOnce > 0 ? written : List.copyOf(steps));
  }

  static List<Config.Actuator> actuators(ConfigNode root, List<String> residents) {
    List<Config.Actuator> actuators = new ArrayList<>();
    for (ConfigNode item : root.get(Keys.ACTUATORS).items()) {
      InetSocketAddress udp = null;
      if (item.allow(Keys.ACTUATORS.keys()).read(Keys.ACTUATOR_TYPE).equals("udp")) {
        udp = new InetSocketAddress(item.read(Keys.ACTUATOR_HOST), item.read(Keys.ACTUATOR_PORT));
      } else {
        item.allow(List.of(Keys.ACTUATOR_TYPE, Keys.ACTUATOR_RESIDENTS));
        Addresses.requireBroker(item.get(Keys.ACTUATOR_TYPE));
      }
      Set<String> served = item.read(Keys.ACTUATOR_RESIDENTS);
      actuators.add(new Config.Actuator(udp, served.isEmpty() ? Set.copyOf(residents) : served));
    }
    return List.copyOf(actuators);
  }

  static Config.Mqtt broker(ConfigNode root) {
    ConfigNode mqtt = root.read(Keys.MQTT);
    Endpoint url = mqtt.read(Keys.MQTT_URL);
    boolean tls = url.scheme().equals("mqtts");
    if (!tls && mqtt.get(Keys.MQTT_CA_FILE).given()) {
      throw mqtt.get(Keys.MQTT_CA_FILE)
          .refused("is used only with TLS; start the url with mqtts://");
    }
    if (mqtt.get(Keys.MQTT_PASSWORD).given() && !mqtt.get(Keys.MQTT_USERNAME).given()) {
      throw mqtt.get(Keys.MQTT_PASSWORD).refused("needs a user; add mqtt.username");
    }
    return new Config.Mqtt(
        url.host(),
        url.givenPort() > 0 ? url.givenPort() : tls ? 8883 : 1883,
        tls,
        mqtt.read(Keys.MQTT_CA_FILE).orElse(null),
        mqtt.read(Keys.MQTT_USERNAME).orElse(null),
        mqtt.read(Keys.MQTT_PASSWORD).orElse(null),
        mqtt.read(Keys.TOPIC_PREFIX) + "/" + root.get(Keys.HUB).read(Keys.HUB_ID));
  }
}
