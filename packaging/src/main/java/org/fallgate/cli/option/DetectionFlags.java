package org.fallgate.cli.option;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.rules.Preset;
import org.fallgate.rules.Threshold;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that choose rules, models, a profile and a preset, over a config's or the defaults.
 */
public final class DetectionFlags {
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

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      completionCandidates = Profiles.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable String profile;

  @Option(
      names = "--preset",
      paramLabel = "sensitive|balanced|quiet",
      description = "The trade-off between missed falls and false alarms (default: balanced).")
  private @Nullable Preset preset;

  /** The folders in rules/profiles. */
  public static final class Profiles implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Sources.installed().profiles().iterator();
    }
  }

  public Sources sources(Optional<Config> config) {
    Sources sources = config.map(Tuning::sources).orElseGet(Sources::installed);
    sources = rules == null ? sources : sources.withRules(rules);
    sources = siteRules == null ? sources : sources.withSiteRules(siteRules);
    return models == null ? sources : sources.withExtraModels(models);
  }

  public WearerSetup over(WearerSetup base) {
    return new WearerSetup(
        Objects.requireNonNullElse(profile, base.profile()),
        Objects.requireNonNullElse(preset, base.preset()),
        base.placement(),
        base.parameters());
  }

  /** For the top of a page. */
  public static String describe(WearerSetup setup, Detectors detectors) {
    Stream<String> parameters =
        new TreeMap<>(setup.parameters())
            .entrySet().stream().map(it -> it.getKey() + " " + Threshold.plain(it.getValue()));
    return Stream.concat(
            Stream.of(
                "Profile " + setup.profile(),
                "preset " + Json.word(setup.preset()),
                "rules " + detectors.rules(setup.profile()).version()),
            parameters)
        .collect(Collectors.joining(", "));
  }
}
