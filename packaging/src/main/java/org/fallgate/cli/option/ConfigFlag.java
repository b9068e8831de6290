package org.fallgate.cli.option;

import java.nio.file.Path;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import picocli.CommandLine.Option;

/** The option of every command that cannot work without a config. */
public final class ConfigFlag {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The YAML config.")
  private Path file;

  public Path path() {
    return file;
  }

  public Config load() {
    return ConfigFile.load(file);
  }
}
