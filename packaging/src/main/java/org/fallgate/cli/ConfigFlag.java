package org.fallgate.cli;

import java.nio.file.Path;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import picocli.CommandLine.Option;

/** The option of every command that cannot work without a config. */
final class ConfigFlag {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The YAML config.")
  private Path file;

  Path path() {
    return file;
  }

  Config load() {
    return ConfigFile.load(file);
  }
}
