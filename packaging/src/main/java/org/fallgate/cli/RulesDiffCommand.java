package org.fallgate.cli;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fallgate.cli.option.LocalTimeFlag;
import org.fallgate.cli.option.ReadFlags;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.LastGood;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.storage.StoredClip;
import org.fallgate.rules.Preset;
import org.fallgate.rules.Spelling;
import org.fallgate.simulator.evaluation.rehearsal.RuleDiff;
import org.fallgate.simulator.evaluation.rehearsal.RuleDiff.Change;
import org.fallgate.simulator.recording.RecordingFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "diff",
    footer = "%nExample:%n  fallgate rules diff --config fallgate.yaml --preset quiet",
    description = {
      "Replays the stored clips under old and new rules or models, and shows which alerts would change.",
      "With no change named, it shows what the last edit to the config or its rules did."
    })
final class RulesDiffCommand extends Subcommand {

  @Mixin private ReadFlags reading;

  @Parameters(paramLabel = "FILE", description = "Recordings to replay in place of the clips.")
  private List<Path> files = List.of();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Gives the old rules and the clips (default: the shipped rules, no clips).")
  private @Nullable Path configFile;

  @Option(
      names = "--site-rules",
      paramLabel = "DIR",
      description = "New: these site rules in place of the config's.")
  private @Nullable Path siteRules;

  @Option(
      names = "--models",
      paramLabel = "DIR",
      description = "New: look for models here, in place of the config's, before the shipped ones.")
  private @Nullable Path models;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "New: this parameter.")
  private Map<String, Double> parameters = new LinkedHashMap<>();

  @Option(names = "--preset", paramLabel = "sensitive|balanced|quiet", description = "New: this.")
  private @Nullable Preset preset;

  @Option(names = "--resident", paramLabel = "ID", description = "Only this resident.")
  private @Nullable String resident;

  @Option(
      names = "--at",
      paramLabel = "HH:MM",
      converter = LocalTimeFlag.class,
      description = "The local time at which each recording starts.")
  private @Nullable LocalDateTime at;

  @Option(names = "--json", description = "Print each change as a line of JSON.")
  private boolean json;

  private final List<Change> changes = new ArrayList<>();
  private int played;
  private int changed;
  private int unjudged;

  record Entry(
      String recording, String type, String rule, @Nullable Double oldT, @Nullable Double newT) {}

  @Override
  public Integer call() {
    Config config = configFile == null ? null : ConfigFile.load(configFile);
    if (config == null && files.isEmpty()) {
      throw new BadInputException(
          "rules diff: nothing to replay; give --config FILE or recordings");
    }
    Sources sources = config == null ? Sources.installed() : Tuning.sources(config);
    Map<SensorId, WearerSetup> setups =
        config == null ? Map.of(SensorId.parse(""), WearerSetup.DEFAULT) : Tuning.setups(config);
    List<String> known = setups.keySet().stream().map(SensorId::resident).distinct().toList();
    if (resident != null && !known.contains(resident)) {
      String advice = config == null ? "add --config" : Spelling.advice(resident, known);
      throw new BadInputException("--resident: '" + resident + "' is not known; " + advice);
    }
    boolean anyBad = false;
    try (Detectors base = Detectors.open(sources);
        Detectors newModels = models == null ? null : Detectors.open(withModels(sources, models))) {
      RuleDiff diff = diff(base, newModels, sources, setups, config);
      diff.switchedOff().forEach(it -> (json ? err() : out()).println("Note: " + it + "."));
      if (config != null && files.isEmpty()) {
        StoredClip.forEach(config.dataDir(), clip -> compare(diff, clip, config.hub().zone()));
      }
      for (Path file : files) {
        anyBad |= !compare(diff, file);
      }
      diff.problems().forEach(err()::println);
      anyBad |= !diff.problems().isEmpty();
    }
    (json ? err() : out()).println(summary());
    return anyBad ? ExitCode.USAGE : ExitCode.OK;
  }

  private static Sources withModels(Sources sources, Path folder) {
    String[] files = folder.toFile().list((parent, name) -> name.endsWith(".onnx"));
    if (files == null || files.length == 0) {
      throw new BadInputException(
          "--models: " + folder + " holds no .onnx file; name one that does");
    }
    return sources.withExtraModels(folder);
  }

  private RuleDiff diff(
      Detectors base,
      @Nullable Detectors newModels,
      Sources sources,
      Map<SensorId, WearerSetup> setups,
      @Nullable Config config) {
    Tuning onDisk = Tuning.read(sources, setups);
    if (siteRules == null && newModels == null && parameters.isEmpty() && preset == null) {
      Tuning old =
          config == null ? null : new LastGood(config.dataDir()).before(onDisk).orElse(null);
      if (old == null) {
        throw new BadInputException(
            "rules diff: no earlier rules to compare with; name a change with --set, --preset,"
                + " --site-rules or --models");
      }
      return new RuleDiff(base, old, null, onDisk);
    }
    Map<SensorId, WearerSetup> edited = new LinkedHashMap<>();
    setups.forEach((id, setup) -> edited.put(id, edit(setup)));
    Tuning proposed =
        Tuning.read(siteRules == null ? sources : sources.withSiteRules(siteRules), edited);
    return new RuleDiff(base, onDisk, newModels, proposed);
  }

  private WearerSetup edit(WearerSetup setup) {
    return new WearerSetup(
            setup.profile(),
            preset == null ? setup.preset() : preset,
            setup.placement(),
            setup.parameters())
        .with(parameters);
  }

  private void compare(RuleDiff diff, StoredClip clip, ZoneId zone) {
    if (resident == null || resident.equals(clip.resident())) {
      Optional<List<Change>> found = diff.of(clip, zone);
      if (found.isEmpty()) {
        unjudged++;
        (json ? err() : out())
            .println(
                clip.title(zone)
                    + "\n  does not reproduce its own alert, so it cannot show a change");
      } else {
        show(json ? clip.incident() : clip.title(zone), found.get());
      }
    }
  }

  private boolean compare(RuleDiff diff, Path file) {
    try {
      show(
          file.toString(),
          diff.of(
              RecordingFile.open(file, reading.options()),
              resident == null ? null : SensorId.parse(resident),
              at));
      return true;
    } catch (BadInputException e) {
      err().println(e.getMessage());
      return false;
    }
  }

  private void show(String name, List<Change> found) {
    played++;
    changed += found.isEmpty() ? 0 : 1;
    changes.addAll(found);
    if (!json && !found.isEmpty()) {
      out().println(name);
    }
    for (Change it : found) {
      Entry entry = new Entry(name, it.type(), it.rule(), it.oldT(), it.newT());
      out().println(json ? JsonLines.line(entry) : line(it));
    }
  }

  private static String line(Change it) {
    if (it.oldT() != null && it.newT() != null) {
      return String.format(
          Locale.ROOT, "  moved %-12s from %.2f s to %.2f s", it.type(), it.oldT(), it.newT());
    }
    return String.format(
        Locale.ROOT,
        "  %-5s %-12s at %.2f s, rule %s",
        it.newT() == null ? "lost" : "new",
        it.type(),
        it.newT() == null ? it.oldT() : it.newT(),
        it.rule());
  }

  private String summary() {
    if (played + unjudged == 0) {
      return files.isEmpty()
          ? "No clips are stored yet; name recordings to replay instead."
          : "No recording could be read.";
    }
    long lost = changes.stream().filter(it -> it.newT() == null).count();
    long added = changes.stream().filter(it -> it.oldT() == null).count();
    return "%d of %d would change: %d alerts lost, %d new, %d moved."
            .formatted(changed, played, lost, added, changes.size() - lost - added)
        + (unjudged == 0 ? "" : " " + unjudged + " more could not be judged.");
  }
}
