package org.fallgate.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.cli.output.LeftOut;
import org.fallgate.cli.output.Progress;
import org.fallgate.simulator.evaluation.training.TrainingExport;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    footer = "%nExample:%n  fallgate export DATA --out arrays",
    description = "Writes the arrays that models are trained on.")
final class ExportCommand extends Subcommand {

  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "Unpacked datasets, or labelled folders.")
  private List<Path> folders;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  private Path out;

  @Option(
      names = "--copies",
      paramLabel = "N",
      description = "Varied copies of each training recording (default: ${DEFAULT-VALUE}).")
  private int copies = 8;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the variations.")
  private long seed = 1;

  @Override
  public Integer call() throws IOException {
    LeftOut leftOut = new LeftOut(err());
    List<Trial> trials = folders.stream().flatMap(it -> Trials.find(it, leftOut).stream()).toList();
    Progress progress = new Progress(err(), trials.size());
    int examples =
        new TrainingExport(copies, seed).write(trials, out, progress, leftOut::recording);
    out().println(examples + " examples in " + out);
    return leftOut.finish();
  }
}
