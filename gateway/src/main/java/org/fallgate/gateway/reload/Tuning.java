package org.fallgate.gateway.reload;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.RuleException;
import org.fallgate.rules.RuleFile;

/**
 * All that an installer can change while the gateway runs.
 *
 * @param files the rule files of each profile in use
 */
public record Tuning(Map<String, List<RuleFile>> files, Map<SensorId, WearerSetup> setups) {

  /** Where a config's rules and models come from. */
  public static Sources sources(Config config) {
    Config.Detectors extra = config.detectors();
    Sources sources = Sources.installed().withProvider(extra.provider());
    if (extra.siteRules() != null) {
      sources = sources.withSiteRules(extra.siteRules());
    }
    return extra.extraModels() == null ? sources : sources.withExtraModels(extra.extraModels());
  }

  public static Map<SensorId, WearerSetup> setups(Config config) {
    Map<SensorId, WearerSetup> setups = new LinkedHashMap<>();
    config.sensors().forEach(sensor -> setups.put(sensor.id(), sensor.setup()));
    return setups;
  }

  /** The sensor's own setup or, if it has left the config, that of its resident's first. */
  public static Optional<WearerSetup> setupOf(SensorId sensor, Map<SensorId, WearerSetup> setups) {
    return setups.entrySet().stream()
        .filter(it -> it.getKey().resident().equals(sensor.resident()))
        .min(Comparator.comparing(it -> !it.getKey().equals(sensor)))
        .map(Map.Entry::getValue);
  }

  /** Reads the files as they are on disk now. */
  public static Tuning read(Sources sources, Map<SensorId, WearerSetup> setups) {
    Map<String, List<RuleFile>> files = new LinkedHashMap<>();
    setups.values().forEach(setup -> files.computeIfAbsent(setup.profile(), sources::ruleFiles));
    return new Tuning(files, setups);
  }

  /** Compiles the files beside the models of {@code base}, and checks every parameter. */
  public Detectors compile(Detectors base) {
    Detectors detectors = base.with(files);
    setups.values().forEach(detectors::values);
    return detectors;
  }

  /** Only the rules can check a parameter or a profile, and only the config knows its line. */
  public static RuntimeException located(RuntimeException problem, Config config) {
    if (problem instanceof RuleException refusal && refusal.setting().isPresent()) {
      RuleException.Setting setting = refusal.setting().get();
      Map<RuleException.Setting, String> places = config.detectors().places();
      String place =
          places.getOrDefault(setting, places.get(new RuleException.Setting(setting.name(), null)));
      if (place != null) {
        return new BadInputException(place + ": " + problem.getMessage());
      }
    }
    return problem;
  }

  /** The same for these sensors; one that this does not know has the default setup. */
  Tuning forSensors(Iterable<SensorId> ids) {
    Map<SensorId, WearerSetup> kept = new LinkedHashMap<>();
    ids.forEach(id -> kept.put(id, setups.getOrDefault(id, WearerSetup.DEFAULT)));
    return new Tuning(files, kept);
  }
}
