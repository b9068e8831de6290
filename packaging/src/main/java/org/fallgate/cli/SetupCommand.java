package org.fallgate.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.cli.option.BusFlag;
import org.fallgate.cli.setup.HubSetup;
import org.fallgate.cli.setup.Installation;
import org.fallgate.cli.setup.RelaySetup;
import org.fallgate.cli.setup.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "setup",
    footer = "%nExample:%n  fallgate setup /etc/fallgate",
    description = {
      "Asks its way to a working hub or relay.",
      "Without a terminal, it reads one answer a line from standard input."
    })
final class SetupCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description =
          "Where to write (default: /etc/fallgate if the package is installed, else here).")
  private Path folder = Files.isDirectory(Installation.SYSTEM) ? Installation.SYSTEM : Path.of("");

  @Mixin private BusFlag bus;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Terminal terminal =
        new Terminal(
            new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)),
            out(),
            System.console() != null);
    Installation place = new Installation(folder, terminal);
    place.checkWritable();
    terminal.say("Enter takes the answer in brackets. Ctrl-C stops, and changes nothing.");
    if (terminal
        .oneOf("Is this machine the hub, or a relay for one?", "hub", "relay")
        .equals("relay")) {
      new RelaySetup(place, terminal, bus.address()).run();
      return ExitCode.OK;
    }
    HubSetup hub = new HubSetup(place, terminal, bus.address());
    if (!hub.configure()) {
      return ExitCode.SOFTWARE;
    }
    int health = Main.run(out(), err(), "doctor", "--config", place.config().toString());
    hub.start();
    return health;
  }
}
