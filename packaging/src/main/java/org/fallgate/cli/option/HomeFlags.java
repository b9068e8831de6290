package org.fallgate.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that take the rules and the set-up from a hub's config. */
public final class HomeFlags {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Take the rules, models and set-up from this hub.")
  private @Nullable Path file;

  @Option(
      names = "--resident",
      paramLabel = "ID",
      description = "Whose, if the config has several.")
  private @Nullable String resident;

  @Option(
      names = "--sensor",
      paramLabel = "ID",
      description = "Which of their sensors, if not the first.")
  private @Nullable String sensor;

  public Optional<Config> config() {
    if (file == null && (resident != null || sensor != null)) {
      throw new BadInputException("--resident and --sensor come from a config; add --config FILE");
    }
    return Optional.ofNullable(file).map(ConfigFile::load);
  }

  /** The one that is named, or else all. */
  public List<Config.Resident> residents(Config config) {
    String id = resident;
    if (id == null) {
      return config.residents();
    }
    List<String> ids = config.residents().stream().map(Config.Resident::id).toList();
    return List.of(
        config
            .resident(id)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--resident: '" + id + "' is not known; " + Spelling.advice(id, ids))));
  }

  /** The one that is named, or else all of the resident's. */
  public List<Config.Sensor> sensors(Config.Resident wearer) {
    return sensor == null ? wearer.sensors() : List.of(SensorFlag.among(wearer, sensor));
  }

  public WearerSetup setup(Config config) {
    List<Config.Resident> chosen = residents(config);
    if (chosen.size() > 1) {
      throw new BadInputException(
          "--resident: name one of "
              + chosen.stream().map(Config.Resident::id).collect(Collectors.joining(", ")));
    }
    return sensors(chosen.get(0)).get(0).setup();
  }
}
