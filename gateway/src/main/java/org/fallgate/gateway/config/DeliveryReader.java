package org.fallgate.gateway.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.detection.AlertTypes;

/** Reads the keys that say who is told: channels, escalation, actuators and the broker. */
final class DeliveryReader {
  private static final List<? extends ChannelSyntax> TYPES =
      ServiceLoader.load(ChannelSyntax.Table.class, ChannelSyntax.class.getClassLoader())
          .findFirst()
          .orElseThrow()
          .all();

  private static final List<String> COMMON_KEYS =
      List.of("id", "type", "alerts", "residents", "hours", "notes", "max_reminders");

  private final ConfigNode root;

  DeliveryReader(ConfigNode root) {
    this.root = root;
  }

  List<Config.Channel> channels() {
    List<Config.Channel> channels = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    List<String> words = TYPES.stream().map(ChannelSyntax::word).toList();
    for (ConfigNode item : root.get("channels").items()) {
      String id = ConfigReader.uniqueId(item.allow(keysOf(TYPES)), ids);
      ChannelSyntax type = TYPES.get(words.indexOf(item.get("type").oneOf(words)));
      Config.Target target = type.read(item.allow(keysOf(List.of(type))), root);
      channels.add(
          new Config.Channel(
              id,
              target,
              item.get("alerts").optional(this::alertTypes),
              item.get("residents").optional(this::residents),
              item.get("hours").or(DutyHours.ALWAYS, DutyHours::read),
              item.get("notes").or(false, ConfigNode::flag),
              item.get("max_reminders").optional(it -> it.integer(0, 1000))));
    }
    return List.copyOf(channels);
  }

  Set<String> residents(ConfigNode list) {
    List<String> ids = root.get("residents").items().stream().map(it -> it.get("id").id()).toList();
    if (list.items().isEmpty()) {
      throw list.refused("names nobody; list residents' ids, or leave it out for all");
    }
    return list.items().stream().map(id -> id.oneOf(ids)).collect(Collectors.toUnmodifiableSet());
  }

  private static String[] keysOf(List<? extends ChannelSyntax> types) {
    Stream<String> own = types.stream().flatMap(type -> type.keys().stream());
    return Stream.concat(COMMON_KEYS.stream(), own).distinct().toArray(String[]::new);
  }

  private Set<String> alertTypes(ConfigNode list) {
    // Site rules may raise any type, so only a site without them can be checked for spelling.
    boolean siteRules = root.get("rules").get("dir").given();
    Set<String> types = new HashSet<>();
    for (ConfigNode type : list.items()) {
      if (type.text().equals(AlertTypes.PRE_IMPACT)) {
        throw type.refused("a warning is never queued or retried; send it with 'actuators'");
      }
      types.add(siteRules ? type.text() : type.oneOf(MessageTypes.ALL));
    }
    return Set.copyOf(types);
  }

  Config.Escalation escalation(List<Config.Channel> channels) {
    List<String> ids = channels.stream().map(Config.Channel::id).toList();
    List<Config.Step> steps = new ArrayList<>();
    Set<String> named = new HashSet<>();
    for (ConfigNode item : root.get("escalation").items()) {
      ConfigNode notify = item.allow("after", "notify").get("notify");
      List<String> told = notify.items().stream().map(id -> id.oneOf(ids)).toList();
      if (told.isEmpty()) {
        throw notify.refused("names no channel; list at least one channel's id");
      }
      named.addAll(told);
      steps.add(
          new Config.Step(
              item.get("after").or(Duration.ZERO, t -> t.duration(Duration.ZERO)), told));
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
        root.get("repeat_every").or(Duration.ofMinutes(2), t -> t.duration(Duration.ofSeconds(1))),
        atOnce > 0 ? written : List.copyOf(steps));
  }

  List<Config.Actuator> actuators(List<String> residents) {
    List<Config.Actuator> actuators = new ArrayList<>();
    for (ConfigNode item : root.get("actuators").items()) {
      item.allow("type", "host", "port", "residents");
      InetSocketAddress udp = null;
      if (item.get("type").oneOf(List.of("udp", "mqtt")).equals("udp")) {
        udp =
            new InetSocketAddress(
                ConfigReader.ipAddress(item.get("host")), item.get("port").integer(1, 65_535));
      } else {
        Addresses.requireBroker(root, item.allow("type", "residents").get("type"));
      }
      Set<String> served =
          item.get("residents").items().stream()
              .map(id -> id.oneOf(residents))
              .collect(Collectors.toUnmodifiableSet());
      actuators.add(new Config.Actuator(udp, served.isEmpty() ? Set.copyOf(residents) : served));
    }
    return List.copyOf(actuators);
  }

  static Config.Mqtt broker(ConfigNode mqtt, String hubId) {
    mqtt.allow("url", "username", "password", "ca_file", "topic_prefix");
    Endpoint url = Addresses.url(mqtt.get("url"), "mqtt", "mqtt://HOST:1883");
    boolean tls = url.scheme().equals("mqtts");
    if (!tls && mqtt.get("ca_file").given()) {
      throw mqtt.get("ca_file").refused("is used only with TLS; start the url with mqtts://");
    }
    if (mqtt.get("password").given() && !mqtt.get("username").given()) {
      throw mqtt.get("password").refused("needs a user; add mqtt.username");
    }
    return new Config.Mqtt(
        url.host(),
        url.givenPort() > 0 ? url.givenPort() : tls ? 8883 : 1883,
        tls,
        mqtt.get("ca_file").optional(ConfigNode::file),
        mqtt.get("username").optional(ConfigNode::text),
        mqtt.get("password").optional(ConfigNode::secret),
        mqtt.get("topic_prefix").or("fallgate", Addresses::topic) + "/" + hubId);
  }
}
