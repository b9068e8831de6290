package org.fallgate.gateway.config;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.RuleException;

/** Reads {@code residents}. Used once, by one thread. */
final class ResidentReader {
  private static final Duration MAX_CANCEL_WINDOW = Duration.ofMinutes(10);

  private final SensorReader sensors;
  private final Set<String> ids = new HashSet<>();
  private final Set<Integer> zones = new HashSet<>();

  private final Map<RuleException.Setting, String> places = new HashMap<>();

  ResidentReader(HubTokens tokens) {
    sensors = new SensorReader(tokens);
  }

  List<Config.Resident> read(ConfigNode root) {
    Map<String, Double> site = parameters(root.get(Keys.RULES), Keys.SITE_PARAMETERS);
    ConfigNode list = root.get(Keys.RESIDENTS);
    if (list.items().isEmpty()) {
      throw list.refused(
          "nobody is listed; add one, such as '- {id: ann, sensor: {type: network}}'");
    }
    return list.items().stream().map(it -> resident(Keys.RESIDENTS.valueOf(it), site)).toList();
  }

  /** See {@link Config.Detectors}. */
  Map<RuleException.Setting, String> places() {
    return Map.copyOf(places);
  }

  private Config.Resident resident(ConfigNode item, Map<String, Double> siteParameters) {
    String id = ConfigReader.uniqueId(item, Keys.RESIDENT_ID, ids);
    Map<String, Double> parameters = new HashMap<>(siteParameters);
    parameters.putAll(parameters(item, Keys.RESIDENT_PARAMETERS));
    String profile = item.read(Keys.PROFILE);
    if (item.get(Keys.PROFILE).given()) {
      places.putIfAbsent(new RuleException.Setting(profile, null), item.get(Keys.PROFILE).place());
    }
    Integer zone = item.read(Keys.ZONE).orElse(null);
    if (zone != null && !zones.add(zone)) {
      throw item.get(Keys.ZONE).refused("two residents have this zone; give each their own");
    }
    return new Config.Resident(
        id,
        item.read(Keys.RESIDENT_NAME).orElse(id),
        sensors.read(
            item,
            new WearerSetup(
                profile, item.read(Keys.PRESET), item.read(Keys.PLACEMENT), parameters)),
        item.read(Keys.OFF_HOURS).orElse(WeeklyHours.NEVER),
        item.read(Keys.CANCEL_WINDOW),
        item.read(Keys.LOCATION).orElse(null),
        item.read(Keys.NOTES).orElse(null),
        InputReader.read(item.get(Keys.INPUTS)),
        zone);
  }

  private Map<String, Double> parameters(ConfigNode section, Key<Map<String, Double>> key) {
    section
        .get(key)
        .entries()
        .forEach(
            (name, value) -> {
              places.putIfAbsent(new RuleException.Setting(name, null), value.place());
              places.putIfAbsent(new RuleException.Setting(name, value.number()), value.place());
            });
    return section.read(key);
  }

  static Duration cancelWindow(ConfigNode setting) {
    Duration window = setting.duration(Duration.ZERO);
    if (window.compareTo(MAX_CANCEL_WINDOW) > 0) {
      throw setting.refused(
          "'%s' is too long to lie with nobody called; give at most %dm"
              .formatted(setting.text(), MAX_CANCEL_WINDOW.toMinutes()));
    }
    return window;
  }

  /** A list of residents' ids. */
  static Set<String> ids(ConfigNode list) {
    return Set.copyOf(ConfigReader.references(list, Keys.RESIDENTS, Keys.RESIDENT_ID));
  }

  static Set<String> someIds(ConfigNode list) {
    if (list.items().isEmpty()) {
      throw list.refused("names nobody; list residents' ids, or leave it out for all");
    }
    return ids(list);
  }
}
