package org.fallgate.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.setup.Check;
import org.fallgate.gateway.setup.Doctor;
import org.fallgate.gateway.setup.NewConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "doctor",
    footer = "%nExample:%n  fallgate doctor --config fallgate.yaml",
    description =
        "Checks Java, Bluetooth, permissions, rules, models, self-test, disk, clock, channels, heartbeat, zones, answers and relays.")
final class DoctorCommand extends Subcommand {

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The YAML config (default: fallgate.yaml here, if there is one).")
  private @Nullable Path named;

  @Option(names = "--json", description = "Print each check as a line of JSON.")
  private boolean json;

  private boolean anyFailed;

  @Override
  public Integer call() throws InterruptedException {
    Path file = named == null ? Path.of(NewConfig.FILE_NAME) : named;
    Doctor doctor = new Doctor(this::show);
    if (named == null && !Files.exists(file)) {
      doctor.examine();
    } else {
      Config config = ConfigFile.load(file);
      doctor.examine(config, file);
      RelayChecks.of(config).forEach(this::show);
    }
    return anyFailed ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private void show(Check check) {
    anyFailed |= check.result() == Check.Result.FAIL;
    String text = check.text().replace("\n", "\n" + " ".repeat(18));
    out()
        .println(
            json
                ? JsonLines.line(check)
                : "%-5s %-11s %s".formatted(check.result(), check.subject(), text));
  }
}
