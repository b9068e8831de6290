package org.fallgate.gateway.config;

import java.net.InetAddress;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks a whole config file and turns it into a {@link Config}. */
public final class ConfigReader {
  private ConfigReader() {}

  public static Config read(ConfigNode root, List<ChannelType> channelTypes) {
    root.allow(Keys.ROOT.keys());
    HubTokens tokens = new HubTokens();
    Config.Hub hub = hub(root.read(Keys.HUB));
    Config.Http http = http(root.read(Keys.HTTP), tokens);
    ConfigNode rules = root.read(Keys.RULES);
    ConfigNode models = root.read(Keys.MODELS);
    ConfigNode ble = root.read(Keys.BLE);
    ConfigNode retention = root.read(Keys.RETENTION);
    ResidentReader residentReader = new ResidentReader(tokens);
    List<Config.Resident> residents = residentReader.read(root);
    List<Config.Carer> carers =
        root.get(Keys.CARERS).items().stream().map(it -> carer(it, residents, tokens)).toList();
    List<Config.Channel> channels = DeliveryReader.channels(root, channelTypes);
    Config.Escalation escalation = DeliveryReader.escalation(root, channels);
    DutyCheck.refuseGaps(root.get(Keys.CHANNELS), residents, channels, escalation);
    return new Config(
        root.source(),
        root.read(Keys.DATA_DIR),
        hub,
        http,
        residents,
        channels,
        escalation,
        DeliveryReader.actuators(root, residents.stream().map(Config.Resident::id).toList()),
        root.get(Keys.MQTT).given() ? DeliveryReader.broker(root) : null,
        new Config.Ble(ble.read(Keys.BLE_BACKEND), ble.read(Keys.BLE_BUS).orElse(null)),
        new Config.Detectors(
            rules.read(Keys.RULES_DIR).orElse(null),
            models.read(Keys.MODELS_DIR).orElse(null),
            models.read(Keys.PROVIDER),
            residentReader.places()),
        new Config.Retention(
            retention.read(Keys.DAYS), (long) retention.read(Keys.MAX_MEGABYTES) << 20),
        root.read(Keys.HEARTBEAT).optional(ConfigReader::heartbeat),
        carers,
        relays(root, tokens),
        root.read(Keys.ARRIVE_WITHIN).orElse(null),
        root.read(Keys.UNWATCHED_AFTER).orElse(null),
        root.get(Keys.CHANNELS).isList() && channels.isEmpty());
  }

  private static Config.Hub hub(ConfigNode hub) {
    ZoneId zone = hub.read(Keys.TIMEZONE).orElseGet(ZoneId::systemDefault);
    return new Config.Hub(hub.read(Keys.HUB_ID), hub.read(Keys.HUB_NAME), zone);
  }

  private static Config.Http http(ConfigNode http, HubTokens tokens) {
    ConfigNode bind = http.get(Keys.BIND);
    InetAddress address = http.read(Keys.BIND);
    if (!address.isLoopbackAddress() && !http.get(Keys.ADMIN_TOKEN).given()) {
      throw bind.refused("other machines can reach " + bind.text() + "; set http.admin_token");
    }
    Secret admin = http.read(Keys.ADMIN_TOKEN).orElse(null);
    List<Secret> carers = http.read(Keys.CARER_TOKENS);
    tokens.claim(http.get(Keys.ADMIN_TOKEN));
    http.get(Keys.CARER_TOKENS).items().forEach(tokens::claimForWeb);
    return new Config.Http(
        address,
        http.read(Keys.PORT),
        admin,
        carers,
        http.read(Keys.PUBLIC_URL).map(url -> url.reveal().replaceAll("/+$", "")).orElse(null),
        http.read(Keys.TLS)
            .optional(it -> new Config.Tls(it.read(Keys.TLS_CERTIFICATE), it.read(Keys.TLS_KEY))));
  }

  private static Config.Carer carer(ConfigNode item, List<Config.Resident> all, HubTokens tokens) {
    item.allow(Keys.CARERS.keys());
    Scope scope =
        item.read(Keys.CARER_RESIDENTS).map(ids -> scope(ids, all)).orElse(Scope.EVERYONE);
    Config.Carer carer =
        new Config.Carer(item.read(Keys.CARER_NAME), item.read(Keys.CARER_TOKEN), scope);
    tokens.claimForWeb(item.get(Keys.CARER_TOKEN));
    return carer;
  }

  private static List<Config.Relay> relays(ConfigNode root, HubTokens tokens) {
    Set<String> ids = new HashSet<>();
    List<Config.Relay> relays = new ArrayList<>();
    for (ConfigNode item : root.get(Keys.RELAYS).items()) {
      item.allow(Keys.RELAYS.keys());
      String id = uniqueId(item, Keys.RELAY_ID, ids);
      relays.add(
          new Config.Relay(id, item.read(Keys.RELAY_NAME).orElse(id), item.read(Keys.RELAY_TOKEN)));
      tokens.claim(item.get(Keys.RELAY_TOKEN));
    }
    return List.copyOf(relays);
  }

  private static Scope scope(Set<String> ids, List<Config.Resident> residents) {
    return new Scope(
        residents.stream()
            .filter(it -> ids.contains(it.id()))
            .collect(Collectors.toUnmodifiableMap(Config.Resident::id, Config.Resident::name)));
  }

  private static Config.Heartbeat heartbeat(ConfigNode it) {
    return new Config.Heartbeat(it.read(Keys.HEARTBEAT_URL), it.read(Keys.HEARTBEAT_EVERY));
  }

  static String uniqueId(ConfigNode item, Key<String> key, Set<String> taken) {
    String id = item.read(key);
    if (!taken.add(id)) {
      throw item.get(key).refused("'" + id + "' is used twice; give each its own id");
    }
    return id;
  }

  /** A list of ids, each of which must be that of an item in a top-level list. */
  static List<String> references(ConfigNode list, Section items, Key<String> id) {
    List<String> known = list.root().get(items).items().stream().map(it -> it.read(id)).toList();
    return list.items().stream().map(it -> it.oneOf(known)).toList();
  }
}
