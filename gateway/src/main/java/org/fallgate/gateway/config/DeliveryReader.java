package org.fallgate.gateway.config;

import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.detection.AlertTypes;

/** Reads the keys that say who is told: channels, escalation, actuators and the broker. */
final class DeliveryReader {
  private static final String SECRET_PREFIX = "whsec_";

  private final ConfigNode root;

  DeliveryReader(ConfigNode root) {
    this.root = root;
  }

  List<Config.Channel> channels() {
    List<Config.Channel> channels = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (ConfigNode item : root.get("channels").items()) {
      item.allow(
          "id",
          "type",
          "alerts",
          "url",
          "secret",
          "token",
          "notices_per_day",
          "discovery",
          "discovery_prefix");
      String id = ConfigReader.uniqueId(item, ids);
      Config.Target target =
          switch (item.get("type").oneOf(List.of("webhook", "ntfy", "mqtt"))) {
            case "webhook" -> webhook(item.allow("id", "type", "alerts", "url", "secret", "token"));
            case "ntfy" ->
                ntfy(item.allow("id", "type", "alerts", "url", "token", "notices_per_day"));
            default -> mqtt(item, channels);
          };
      channels.add(new Config.Channel(id, target, item.get("alerts").optional(this::alertTypes)));
    }
    return List.copyOf(channels);
  }

  private static Config.Target webhook(ConfigNode item) {
    return new Config.Webhook(
        webUrl(item.get("url")),
        item.get("secret").optional(DeliveryReader::signingSecret),
        item.get("token").optional(ConfigNode::token));
  }

  private static Secret signingSecret(ConfigNode setting) {
    Secret secret = setting.secret();
    String remedy = "not a signing secret; use whsec_ and the output of 'openssl rand -base64 32'";
    try {
      if (secret.reveal().startsWith(SECRET_PREFIX)
          && Base64.getDecoder().decode(secret.reveal().substring(SECRET_PREFIX.length())).length
              >= 24) {
        return secret;
      }
    } catch (IllegalArgumentException e) {
      throw setting.refused(remedy);
    }
    throw setting.refused(remedy);
  }

  private static Config.Target ntfy(ConfigNode item) {
    String url = webUrl(item.get("url")).reveal();
    if (!url.matches("https?://[^?#]+/[-_A-Za-z0-9]{1,64}")) {
      throw item.get("url").refused("names no topic; write it like https://ntfy.sh/your-topic");
    }
    int topicAt = url.lastIndexOf('/') + 1;
    return new Config.Ntfy(
        new Secret(url.substring(0, topicAt)),
        new Secret(url.substring(topicAt)),
        item.get("token").optional(ConfigNode::token),
        item.get("notices_per_day").or(Config.Ntfy.NOTICES_PER_DAY, it -> it.integer(2, 100_000)));
  }

  private Config.Target mqtt(ConfigNode item, List<Config.Channel> earlier) {
    requireBroker(root, item.get("type"));
    item.allow("id", "type", "alerts", "discovery", "discovery_prefix");
    if (earlier.stream().anyMatch(channel -> channel.target() instanceof Config.MqttTarget)) {
      throw item.get("type").refused("a second MQTT channel would repeat the first; remove it");
    }
    return new Config.MqttTarget(
        item.get("discovery").or(true, ConfigNode::flag)
            ? item.get("discovery_prefix").or("homeassistant", DeliveryReader::topic)
            : null);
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
        requireBroker(root, item.allow("type", "residents").get("type"));
      }
      Set<String> served =
          item.get("residents").items().stream()
              .map(id -> id.oneOf(residents))
              .collect(Collectors.toUnmodifiableSet());
      actuators.add(new Config.Actuator(udp, served.isEmpty() ? Set.copyOf(residents) : served));
    }
    return List.copyOf(actuators);
  }

  static void requireBroker(ConfigNode root, ConfigNode user) {
    if (!root.get("mqtt").given()) {
      throw user.refused("no broker is set; add 'mqtt: {url: \"mqtt://HOST:1883\"}' at top level");
    }
  }

  static Config.Mqtt broker(ConfigNode mqtt, String hubId) {
    mqtt.allow("url", "username", "password", "ca_file", "topic_prefix");
    URI url = url(mqtt.get("url"), "mqtt", "mqtt://HOST:1883");
    boolean tls = url.getScheme().equals("mqtts");
    if (!tls && mqtt.get("ca_file").given()) {
      throw mqtt.get("ca_file").refused("is used only with TLS; start the url with mqtts://");
    }
    if (mqtt.get("password").given() && !mqtt.get("username").given()) {
      throw mqtt.get("password").refused("needs a user; add mqtt.username");
    }
    return new Config.Mqtt(
        url.getHost(),
        url.getPort() > 0 ? url.getPort() : tls ? 8883 : 1883,
        tls,
        mqtt.get("ca_file").optional(ConfigNode::file),
        mqtt.get("username").optional(ConfigNode::text),
        mqtt.get("password").optional(ConfigNode::secret),
        mqtt.get("topic_prefix").or("fallgate", DeliveryReader::topic) + "/" + hubId);
  }

  private static String topic(ConfigNode setting) {
    if (!setting.text().matches("[\\w-]+(/[\\w-]+)*")) {
      throw setting.refused("not a topic; use letters, digits, '-' and '_', with '/' between");
    }
    return setting.text();
  }

  static Secret webUrl(ConfigNode setting) {
    return new Secret(url(setting, "http", "https://HOST/PATH").toString());
  }

  /** Never quotes the address, since many services keep a key in it. */
  private static URI url(ConfigNode setting, String plainScheme, String example) {
    String remedy = "not a usable address; write it like " + example;
    try {
      URI url = new URI(setting.secret().reveal());
      if (url.getHost() == null
          || url.getPort() > 65_535
          || !String.valueOf(url.getScheme()).matches(plainScheme + "s?")) {
        throw setting.refused(remedy);
      }
      if (url.getUserInfo() != null) {
        throw setting.refused("holds a user name; give credentials in their own keys");
      }
      return url;
    } catch (URISyntaxException e) {
      throw setting.refused(remedy);
    }
  }
}
