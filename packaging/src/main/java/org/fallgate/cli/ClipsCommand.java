package org.fallgate.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.fallgate.cli.option.ConfigFlag;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.labels.ClipExport;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "clips",
    footer = "%nExample:%n  fallgate clips --config fallgate.yaml clips",
    description = "Exports the clips that carers marked real or false, as a labelled folder.")
final class ClipsCommand extends Subcommand {
  @Mixin private ConfigFlag config;

  @Parameters(paramLabel = "DIR", description = "A new or empty folder to write.")
  private Path folder;

  @Override
  public Integer call() throws IOException {
    ClipExport.Result result = ClipExport.write(config.load(), folder);
    for (String resident : result.formerResidents()) {
      err().println(resident + " is no longer in the config; check their placement in labels.csv");
    }
    long marked = result.labels().size();
    long mistaken = result.labels().stream().filter(it -> it.kind() == Kind.DAILY).count();
    out()
        .println(
            marked == 0
                ? "No clip is marked real or false, so nothing was written."
                : "%s: %d marked real, %d marked false."
                    .formatted(folder, marked - mistaken, mistaken));
    if (result.unmarked() > 0) {
      out()
          .println("Left out as unmarked: " + result.unmarked() + ". Mark them on the hub's page.");
    }
    return ExitCode.OK;
  }
}
