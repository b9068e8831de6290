package org.fallgate.cli;

import java.nio.file.Path;
import org.fallgate.cli.option.PlaybackFlags;
import org.fallgate.gateway.setup.NewConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    footer = "%nExample:%n  fallgate init site",
    description = "Writes a commented config with fresh tokens.")
final class InitCommand extends Subcommand {

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "Where to write fallgate.yaml (default: here).")
  private Path place = Path.of("");

  @Option(names = "--config", paramLabel = "FILE", description = "Write this file instead.")
  private @Nullable Path named;

  @Option(names = "--port", paramLabel = "N", description = "The gateway's port (default: 8080).")
  private int port = 8080;

  @Override
  public Integer call() {
    PlaybackFlags.within("--port", port, 1, 65_535);
    boolean isFile = place.toString().matches(".*\\.ya?ml");
    Path file = named != null ? named : isFile ? place : place.resolve(NewConfig.FILE_NAME);
    NewConfig.write(file, port);
    out()
        .printf(
            """
            Wrote %1$s. Its tokens are in it. Add a channel there, and then:
              fallgate doctor --config %1$s
              fallgate test-alert --config %1$s
              fallgate run --config %1$s
            and, in another terminal, to try a fall:
              fallgate simulate --config %1$s --scenario fall
            """,
            file);
    return ExitCode.OK;
  }
}
