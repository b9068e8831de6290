package org.fallgate.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Example;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.SelfTest;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.rules.RuleException;
import org.fallgate.rules.RuleFile;
import org.fallgate.rules.RuleSet;
import org.fallgate.simulator.evaluation.rehearsal.RuleCheck;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    footer = "%nExample:%n  fallgate rules check site-rules",
    description = "Compiles rules, tries them on synthetic motion, and runs their examples.yaml.")
final class RulesCheckCommand extends Subcommand {

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "Site rules, or an edited copy of the shipped ones (default: the config's).")
  private @Nullable Path folder;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Also check each resident's parameters.")
  private @Nullable Path configFile;

  @Option(names = "--alone", description = "Load DIR without the shipped rules, as --rules does.")
  private boolean alone;

  @Option(names = "--models", paramLabel = "DIR", description = "Look for models here first.")
  private @Nullable Path models;

  @Override
  public Integer call() {
    Config config = configFile == null ? null : ConfigFile.load(configFile);
    Sources sources = sources(config);
    try (Detectors detectors = Detectors.open(sources)) {
      Map<SensorId, WearerSetup> residents = config == null ? Map.of() : Tuning.setups(config);
      RuleCheck check = new RuleCheck(detectors);
      (config == null ? profiles(sources) : residents)
          .forEach((name, setup) -> exercise(check, detectors, name.toString(), setup));
      Path own = sources.siteRules() == null ? sources.rules() : sources.siteRules();
      for (Example example : examples(own, residents)) {
        String result = check.passes(example) ? "passed: " : "FAILED: ";
        out().println(result + example.name());
      }
      List<String> errors = new ArrayList<>(check.errors());
      SelfTest selfTest = SelfTest.run(detectors, residents);
      if (!selfTest.passed()) {
        errors.add("The self-test failed. " + selfTest.detail());
      }
      errors.forEach(err()::println);
      if (!errors.isEmpty()) {
        return ExitCode.USAGE;
      }
      out().println("OK");
      return ExitCode.OK;
    } catch (RuleException e) {
      throw config == null ? e : Tuning.located(e, config);
    }
  }

  private Sources sources(@Nullable Config config) {
    Sources sources = config == null ? Sources.installed() : Tuning.sources(config);
    sources = models == null ? sources : sources.withExtraModels(models);
    if (folder == null) {
      return sources;
    }
    if (RuleFile.readAll(folder).isEmpty()
        && !Files.exists(folder.resolve(Example.FILE_NAME))
        && config == null) {
      throw new BadInputException(
          folder + ": holds no .epl files; check the folder, and that no name ends in .epl.txt");
    }
    return alone ? sources.withRules(folder) : sources.withSiteRules(folder);
  }

  /** With no config, a folder is checked with the default profile, and else every profile is. */
  private Map<SensorId, WearerSetup> profiles(Sources sources) {
    Map<SensorId, WearerSetup> setups = new LinkedHashMap<>();
    WearerSetup usual = WearerSetup.DEFAULT;
    for (String name : folder == null ? sources.profiles() : List.of(usual.profile())) {
      setups.put(
          SensorId.parse(name), new WearerSetup(name, usual.preset(), usual.placement(), Map.of()));
    }
    return setups;
  }

  private void exercise(RuleCheck check, Detectors detectors, String name, WearerSetup setup) {
    boolean fell = check.exercise(setup);
    RuleSet rules = detectors.rules(setup.profile());
    out()
        .printf(
            "%s: %d files, %d parameters (%d overridden), version %s%n",
            name,
            rules.files().size(),
            rules.thresholds().size(),
            setup.parameters().size(),
            rules.version());
    if (!fell) {
      out().println("  note: a synthetic fall raised no fall; try real ones with 'rules diff'");
    }
  }

  private static List<Example> examples(Path folder, Map<SensorId, WearerSetup> sensors) {
    Path file = folder.resolve(Example.FILE_NAME);
    Map<String, WearerSetup> byName = new LinkedHashMap<>();
    sensors.forEach(
        (id, setup) ->
            List.of(id.resident(), id.toString()).forEach(name -> byName.putIfAbsent(name, setup)));
    return Files.exists(file) ? Example.load(file, byName) : List.of();
  }
}
