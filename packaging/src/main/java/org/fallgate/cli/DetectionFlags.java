package org.fallgate.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Preset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose rules, models and thresholds where there is no config file. */
final class DetectionFlags {
  @Option(
      names = "--rules",
      paramLabel = "DIR",
      description = "Use these .epl files in place of the shipped ones.")
  private @Nullable Path rules;

  @Option(
      names = "--site-rules",
      paramLabel = "DIR",
      description = "Load these .epl files after the shipped ones.")
  private @Nullable Path siteRules;

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "Look for models here before the shipped ones.")
  private @Nullable Path models;

  @Option(names = "--profile", paramLabel = "NAME", description = "A folder in rules/profiles.")
  private String profile = WearerSetup.DEFAULT_PROFILE;

  @Option(
      names = "--preset",
      paramLabel = "sensitive|balanced|quiet",
      description = "The trade-off between missed falls and false alarms (default: balanced).")
  private Preset preset = Preset.BALANCED;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Override a rule parameter.")
  private Map<String, Double> parameters = new LinkedHashMap<>();

  Sources sources() {
    Sources sources = Sources.installed();
    sources = rules == null ? sources : sources.withRules(rules);
    sources = siteRules == null ? sources : sources.withSiteRules(siteRules);
    return models == null ? sources : sources.withExtraModels(models);
  }

  WearerSetup setup() {
    return new WearerSetup(profile, preset, Placement.WAIST, parameters);
  }
}
