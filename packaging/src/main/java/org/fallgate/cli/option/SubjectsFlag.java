package org.fallgate.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.cli.output.LeftOut;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import picocli.CommandLine.Option;

/** The option that chooses whose recordings are scored. */
public final class SubjectsFlag {
  @Option(
      names = "--subjects",
      split = ",",
      paramLabel = "test|tune|train",
      description = {
        "Whose recordings to score (default: test, who were never learned from).",
        "By default a labelled folder that is named itself is scored whole."
      })
  private List<Role> roles = List.of();

  public List<Trial> trialsIn(List<Path> folders, LeftOut leftOut) {
    return folders.stream().flatMap(it -> trialsIn(it, leftOut)).toList();
  }

  private Stream<Trial> trialsIn(Path folder, LeftOut leftOut) {
    return roles.isEmpty()
        ? Trials.scored(folder, trial -> Role.of(trial) == Role.TEST, leftOut).stream()
        : Trials.find(folder, leftOut).stream().filter(trial -> roles.contains(Role.of(trial)));
  }

  public static BadInputException noneIn(List<Path> folders) {
    return new BadInputException(
        folders.get(0) + ": no readable recording of these subjects; try other --subjects");
  }
}
