package org.fallgate.gateway.reload;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.BadInputException;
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
 * @param setups by resident id
 */
public record Tuning(Map<String, List<RuleFile>> files, Map<String, WearerSetup> setups) {

  /** Where a config's rules and models come from. */
  public static Sources sources(Config config) {
    Config.Detectors extra = config.detectors();
    Sources sources = Sources.installed().withProvider(extra.provider());
    if (extra.siteRules() != null) {
      sources = sources.withSiteRules(extra.siteRules());
    }
    return extra.extraModels() == null ? sources : sources.withExtraModels(extra.extraModels());
  }

  public static Map<String, WearerSetup> setups(Config config) {
    Map<String, WearerSetup> setups = new LinkedHashMap<>();
    config.residents().forEach(resident -> setups.put(resident.id(), resident.setup()));
    return setups;
  }

  /** Reads the files as they are on disk now. */
  public static Tuning read(Sources sources, Map<String, WearerSetup> setups) {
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

  /** The same for these residents; one that this does not know has the default setup. */
  Tuning forResidents(Iterable<String> ids) {
    Map<String, WearerSetup> kept = new LinkedHashMap<>();
    ids.forEach(id -> kept.put(id, setups.getOrDefault(id, WearerSetup.DEFAULT)));
    return new Tuning(files, kept);
  }
}
