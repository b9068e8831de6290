package org.fallgate.gateway.config;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.rules.Preset;
import org.fallgate.rules.Threshold;
import org.jspecify.annotations.Nullable;

/** Checks a whole config file and turns it into a {@link Config}. Used once, by one thread. */
final class ConfigReader {
  private static final int MIN_TOKEN_LENGTH = 16;
  private static final Duration USUAL_ARRIVE_WITHIN = Duration.ofMinutes(10);
  private static final Duration MAX_CANCEL_WINDOW = Duration.ofMinutes(10);

  private final ConfigNode root;
  private final Set<Secret> tokens = new HashSet<>();
  private final Set<String> addresses = new HashSet<>();
  private final Map<String, String> places = new HashMap<>();

  private ConfigReader(ConfigNode root) {
    this.root = root;
  }

  static Config read(ConfigNode root) {
    root.allow(
        "data_dir",
        "hub",
        "http",
        "residents",
        "channels",
        "carers",
        "escalation",
        "arrive_within",
        "repeat_every",
        "actuators",
        "mqtt",
        "ble",
        "rules",
        "models",
        "retention",
        "heartbeat");
    return new ConfigReader(root).config();
  }

  private Config config() {
    Config.Hub hub = hub(root.get("hub").allow("id", "name", "timezone"));
    Config.Http http = http(root.get("http"));
    ConfigNode rules = root.get("rules").allow("dir", "parameters");
    ConfigNode models = root.get("models").allow("dir", "provider");
    ConfigNode ble = root.get("ble").allow("backend", "bus");
    ConfigNode retention = root.get("retention").allow("days", "max_megabytes");
    List<Config.Resident> residents = residents(parameters(rules.get("parameters")));
    List<Config.Carer> carers = carers(residents);
    DeliveryReader delivery = new DeliveryReader(root);
    List<Config.Channel> channels = delivery.channels();
    Config.Escalation escalation = delivery.escalation(channels);
    DutyCheck.refuseGaps(root, residents, channels, escalation);
    return new Config(
        root.source(),
        root.get("data_dir").path("data"),
        hub,
        http,
        residents,
        channels,
        escalation,
        delivery.actuators(residents.stream().map(Config.Resident::id).toList()),
        root.get("mqtt").optional(broker -> DeliveryReader.broker(broker, hub.id())),
        new Config.Ble(
            ble.get("backend").or(BleBackend.BLUEZ, word -> word.constant(BleBackend.class)),
            ble.get("bus").optional(ConfigNode::text)),
        new Config.Detectors(
            rules.get("dir").optional(ConfigNode::folder),
            models.get("dir").optional(ConfigNode::folder),
            models.get("provider").or("cpu", ConfigNode::id),
            Map.copyOf(places)),
        new Config.Retention(
            retention.get("days").or(365, days -> days.integer(1, 36_500)),
            (long) retention.get("max_megabytes").or(200, size -> size.integer(1, 100_000)) << 20),
        root.get("heartbeat").optional(ConfigReader::heartbeat),
        carers,
        arriveWithin(root.get("arrive_within")),
        root.get("channels").isList() && channels.isEmpty());
  }

  private static @Nullable Duration arriveWithin(ConfigNode setting) {
    if (!setting.given()) {
      return USUAL_ARRIVE_WITHIN;
    }
    return setting.text().equals("never") ? null : setting.duration(Duration.ofSeconds(1));
  }

  private List<Config.Carer> carers(List<Config.Resident> residents) {
    List<Config.Carer> carers = new ArrayList<>();
    for (ConfigNode item : root.get("carers").items()) {
      item.allow("name", "token", "residents");
      // A list whose last entry was deleted must not come to mean everyone.
      ConfigNode list = item.get("residents");
      Scope scope = list.written() ? scope(list, residents) : Scope.EVERYONE;
      carers.add(new Config.Carer(item.get("name").text(), webToken(item.get("token")), scope));
    }
    return List.copyOf(carers);
  }

  private Scope scope(ConfigNode list, List<Config.Resident> residents) {
    Set<String> ids = new DeliveryReader(root).residents(list);
    return new Scope(
        residents.stream()
            .filter(it -> ids.contains(it.id()))
            .collect(Collectors.toUnmodifiableMap(Config.Resident::id, Config.Resident::name)));
  }

  private static Config.Hub hub(ConfigNode hub) {
    ConfigNode zone = hub.get("timezone");
    try {
      return new Config.Hub(
          hub.get("id").or("home", ConfigNode::id),
          hub.get("name").or("Fallgate", ConfigNode::text),
          zone.or(ZoneId.systemDefault(), name -> ZoneId.of(name.text())));
    } catch (DateTimeException e) {
      throw zone.refused("unknown time zone '" + zone.text() + "'; write it like Europe/Berlin");
    }
  }

  private Config.Http http(ConfigNode http) {
    http.allow("bind", "port", "admin_token", "carer_tokens", "public_url", "tls");
    ConfigNode bind = http.get("bind");
    InetAddress address = bind.or(InetAddress.getLoopbackAddress(), ConfigReader::ipAddress);
    if (!address.isLoopbackAddress() && !http.get("admin_token").given()) {
      throw bind.refused("other machines can reach " + bind.text() + "; set http.admin_token");
    }
    ConfigNode tls = http.get("tls").allow("certificate", "key");
    return new Config.Http(
        address,
        http.get("port").or(8080, port -> port.integer(0, 65_535)),
        http.get("admin_token").optional(this::token),
        http.get("carer_tokens").items().stream().map(this::webToken).toList(),
        http.get("public_url")
            .optional(url -> Addresses.webUrl(url).reveal().replaceAll("/+$", "")),
        tls.optional(pem -> new Config.Tls(pem.get("certificate").file(), pem.get("key").file())));
  }

  /** Only literal addresses, so that a start never waits on a name server. */
  static InetAddress ipAddress(ConfigNode setting) {
    String text = setting.text();
    String remedy = "'" + text + "' is not an IP address; write it like 127.0.0.1";
    String octet = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    if (!text.matches(
        "localhost|(" + octet + "\\.){3}" + octet + "|\\p{XDigit}*:[\\p{XDigit}:.]+")) {
      throw setting.refused(remedy);
    }
    try {
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw setting.refused(remedy);
    }
  }

  private Secret token(ConfigNode setting) {
    Secret token = setting.token();
    if (token.reveal().length() < MIN_TOKEN_LENGTH) {
      throw setting.refused(
          "too short; use at least 16 characters, such as the output of 'openssl rand -hex 16'");
    }
    if (!tokens.add(token)) {
      throw setting.refused("this token is already in use; give each holder their own");
    }
    return token;
  }

  private List<Config.Resident> residents(Map<String, Double> siteParameters) {
    List<Config.Resident> residents = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    Set<Integer> zones = new HashSet<>();
    for (ConfigNode item : root.get("residents").items()) {
      item.allow(
          "id",
          "name",
          "sensor",
          "profile",
          "preset",
          "placement",
          "parameters",
          "cancel_window",
          "location",
          "notes",
          "inputs",
          "zone");
      String id = uniqueId(item, ids);
      Map<String, Double> parameters = new HashMap<>(siteParameters);
      parameters.putAll(parameters(item.get("parameters")));
      String profile = item.get("profile").or(WearerSetup.DEFAULT_PROFILE, ConfigNode::id);
      if (item.get("profile").given()) {
        places.putIfAbsent(profile, item.get("profile").place());
      }
      WearerSetup setup =
          new WearerSetup(
              profile,
              item.get("preset").or(Preset.BALANCED, word -> word.constant(Preset.class)),
              item.get("placement").or(Placement.WAIST, word -> word.constant(Placement.class)),
              parameters);
      String name = item.get("name").or(id, ConfigNode::text);
      residents.add(
          new Config.Resident(
              id,
              name,
              sensor(item.get("sensor")),
              setup,
              item.get("cancel_window").or(Duration.ZERO, ConfigReader::cancelWindow),
              item.get("location").optional(text -> text.text().strip()),
              item.get("notes").optional(text -> text.text().strip()),
              InputReader.read(item.get("inputs"), root),
              item.get("zone").optional(zone -> uniqueZone(zone, zones))));
    }
    if (residents.isEmpty()) {
      throw root.get("residents")
          .refused("nobody is listed; add one, such as '- {id: ann, sensor: {type: network}}'");
    }
    return List.copyOf(residents);
  }

  static String uniqueId(ConfigNode item, Set<String> taken) {
    String id = item.get("id").id();
    if (!taken.add(id)) {
      throw item.get("id").refused("'" + id + "' is used twice; give each its own id");
    }
    return id;
  }

  private static Duration cancelWindow(ConfigNode setting) {
    Duration window = setting.duration(Duration.ZERO);
    if (window.compareTo(MAX_CANCEL_WINDOW) > 0) {
      throw setting.refused(
          "'%s' is too long to lie with nobody called; give at most %dm"
              .formatted(setting.text(), MAX_CANCEL_WINDOW.toMinutes()));
    }
    return window;
  }

  private static int uniqueZone(ConfigNode setting, Set<Integer> taken) {
    int zone = setting.integer(1, 9999);
    if (!taken.add(zone)) {
      throw setting.refused("two residents have this zone; give each their own");
    }
    return zone;
  }

  /** A token that only the web server checks. */
  private Secret webToken(ConfigNode setting) {
    Secret token = token(setting);
    if (!root.get("http").get("admin_token").given()) {
      throw setting.refused("no token is checked unless http.admin_token is set; set it");
    }
    return token;
  }

  private Config.Sensor sensor(ConfigNode sensor) {
    ConfigNode type = sensor.allow("type", "token", "address", "codec").get("type");
    String kind = type.oneOf(List.of("network", "mqtt", "ble"));
    if (kind.equals("ble")) {
      return bleSensor(sensor);
    }
    ConfigNode token = sensor.allow("type", "token").get("token");
    if (kind.equals("mqtt")) {
      Addresses.requireBroker(root, type);
      return new Config.MqttSensor(token.optional(this::token));
    }
    return new Config.NetworkSensor(token.optional(this::webToken));
  }

  private Config.Sensor bleSensor(ConfigNode sensor) {
    BleDevice device;
    try {
      device = new BleDevice(sensor.get("address").text(), sensor.get("codec").text());
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      throw sensor.get(message.contains("not a codec") ? "codec" : "address").refused(message);
    }
    if (!addresses.add(device.address())) {
      throw sensor.get("address").refused("two residents have this sensor; give each their own");
    }
    return new Config.BleSensor(device, sensor.get("token").optional(this::webToken));
  }

  private Map<String, Double> parameters(ConfigNode parameters) {
    Map<String, Double> values = new HashMap<>();
    parameters
        .entries()
        .forEach(
            (name, value) -> {
              values.put(name, value.number());
              places.putIfAbsent(name, value.place());
              places.putIfAbsent(name + "=" + Threshold.plain(value.number()), value.place());
            });
    return values;
  }

  private static Config.Heartbeat heartbeat(ConfigNode heartbeat) {
    heartbeat.allow("url", "every");
    return new Config.Heartbeat(
        Addresses.webUrl(heartbeat.get("url")),
        heartbeat.get("every").or(Duration.ofMinutes(1), t -> t.duration(Duration.ofSeconds(1))));
  }
}
