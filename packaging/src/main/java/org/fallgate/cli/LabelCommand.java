package org.fallgate.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.fallgate.cli.option.ReadFlags;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Conditioner;
import org.fallgate.gateway.signal.SampleScreen;
import org.fallgate.simulator.evaluation.training.Phases;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.option.ReadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "label",
    footer = "%nExample:%n  fallgate label fall.csv",
    description = {
      "Computes the phases of a recording that holds one fall.",
      "It takes the most violent moment for the fall, and does not check that it is one."
    })
final class LabelCommand extends Subcommand {
  @Mixin private ReadFlags reading;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Recordings, as for replay.")
  private List<String> files;

  @Option(names = "--json", description = "Print each phase as a line of JSON.")
  private boolean json;

  record Entry(String recording, String phase, double fromT, double toT) {}

  @Override
  public Integer call() {
    ReadOptions options = reading.options();
    int exit = ExitCode.OK;
    for (String file : files) {
      try {
        print(file, phases(file, options));
      } catch (BadInputException e) {
        err().println(e.getMessage());
        exit = ExitCode.USAGE;
      }
    }
    return exit;
  }

  private static Phases phases(String file, ReadOptions options) {
    Phases.Finder finder = new Phases.Finder();
    SampleScreen screen = new SampleScreen(new Conditioner(finder::add, fault -> {})::accept);
    RecordingFile.open(Path.of(file), options).stream(screen::accept);
    return finder
        .phases()
        .orElseThrow(
            () -> new BadInputException(file + ": is too short to label; give a second or more"));
  }

  private void print(String file, Phases phases) {
    if (!json) {
      out().println(file + ": computed phases");
    }
    for (Phases.Span span : phases.spans()) {
      out()
          .println(
              json
                  ? JsonLines.line(new Entry(file, span.phase(), span.fromT(), span.toT()))
                  : String.format(
                      Locale.ROOT, "%9.2f to %6.2f s  %s", span.fromT(), span.toT(), span.phase()));
    }
  }
}
