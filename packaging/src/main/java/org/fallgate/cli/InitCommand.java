package org.fallgate.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.setup.NewConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "init", description = "Writes a commented config with fresh tokens.")
final class InitCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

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
    if (port < 1 || port > 65_535) {
      throw new BadInputException("--port: give a number from 1 to 65535");
    }
    boolean isFile = place.toString().matches(".*\\.ya?ml");
    Path file = named != null ? named : isFile ? place : place.resolve(NewConfig.FILE_NAME);
    NewConfig.write(file, port);
    spec.commandLine()
        .getOut()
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
