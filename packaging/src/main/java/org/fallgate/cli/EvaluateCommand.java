package org.fallgate.cli;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.evaluation.Dropout;
import org.fallgate.simulator.evaluation.Evaluation;
import org.fallgate.simulator.evaluation.GapScore;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.evaluation.Scorecard;
import org.fallgate.simulator.evaluation.TrialResult;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "evaluate", description = "Scores detection on datasets and labelled folders.")
final class EvaluateCommand extends Subcommand {
  enum Sensor {
    RECORDED,
    CHEAP,
    ACCELEROMETER
  }

  @Mixin private DetectionFlags detection;

  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "Unpacked datasets, or labelled folders.")
  private List<Path> folders;

  @Option(
      names = "--subjects",
      split = ",",
      paramLabel = "test|tune|train",
      description = {
        "Whose recordings to score (default: test, who were never learned from).",
        "By default a labelled folder that is named itself is scored whole."
      })
  private List<Role> roles = List.of();

  @Option(
      names = "--sensor",
      paramLabel = "recorded|cheap|accelerometer",
      description = {
        "Play the recordings through a lesser sensor.",
        "cheap: 50 Hz, ±4 g, biased, 5%% lost. accelerometer: no gyroscope."
      })
  private Sensor sensor = Sensor.RECORDED;

  @Option(
      names = "--gap",
      paramLabel = "FROM,TO",
      description = {
        "Remove the samples in this span, in seconds from each impact, such as -0.5,0.5.",
        "Other recordings lose the second around their largest acceleration."
      })
  private @Nullable String gap;

  @Option(names = "--unturned", description = "Do not turn the sensor at random for each trial.")
  private boolean unturned;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the turns and the faults.")
  private long seed = 1;

  @Option(names = "--errors", description = "List each recording that went wrong.")
  private boolean listErrors;

  @Option(names = "--json", description = "Print one JSON object, by set.")
  private boolean json;

  private final Map<String, Set<Role>> scored = new HashMap<>();

  @Override
  public Integer call() {
    Dropout dropout = gap == null ? null : Dropout.parse(gap);
    LeftOut leftOut = new LeftOut(err());
    List<Trial> trials = folders.stream().flatMap(it -> chosen(it, leftOut)).toList();
    trials.forEach(
        trial ->
            scored
                .computeIfAbsent(Evaluation.setOf(trial), set -> EnumSet.noneOf(Role.class))
                .add(Role.of(trial)));
    Device device =
        switch (sensor) {
          case RECORDED -> null;
          case CHEAP -> Device.CHEAP;
          case ACCELEROMETER -> Device.NO_GYRO;
        };
    List<TrialResult> results;
    try (Detectors detectors = Detectors.open(detection.sources())) {
      results =
          new Evaluation(detectors, detection.setup(), !unturned, device, seed, dropout)
              .run(trials, new Progress(err(), trials.size()), leftOut::recording);
    }
    if (results.isEmpty()) {
      throw new BadInputException(
          folders.get(0) + ": no readable recording of these subjects; try other --subjects");
    }
    if (dropout == null) {
      print(Scorecard.bySet(results));
    } else {
      printGapped(results);
    }
    return leftOut.exitCode();
  }

  private Stream<Trial> chosen(Path folder, LeftOut leftOut) {
    return roles.isEmpty()
        ? Trials.scored(folder, trial -> Role.of(trial) == Role.TEST, leftOut).stream()
        : Trials.find(folder, leftOut).stream().filter(trial -> roles.contains(Role.of(trial)));
  }

  private void print(Map<String, Scorecard> scorecards) {
    if (json) {
      out().println(JsonLines.line(scorecards));
      return;
    }
    scorecards.forEach(
        (set, scorecard) -> {
          out().println(heading(set));
          scorecard.lines().forEach(out()::println);
          out().println();
          if (listErrors) {
            scorecard
                .errors()
                .forEach((file, errors) -> out().println("  " + file + ": " + errors));
            out().println();
          }
        });
  }

  private void printGapped(List<TrialResult> results) {
    Map<String, GapScore> scores = GapScore.bySet(results);
    if (json) {
      out().println(JsonLines.line(scores));
      return;
    }
    scores.forEach(
        (set, score) -> {
          out().println(heading(set));
          score.lines().forEach(out()::println);
          out().println();
        });
    for (TrialResult result : listErrors ? results : List.<TrialResult>of()) {
      boolean raised = result.count(AlertTypes.FALL) > 0;
      if (raised != (result.kind() == Kind.FALL)) {
        out().println("  " + result.file() + ": " + (raised ? "false fall" : "not raised"));
      }
    }
  }

  private String heading(String set) {
    Stream<Role> present = scored.getOrDefault(set, Set.of()).stream();
    String whose = String.join(" and ", present.map(Role::word).toList());
    return set + ", " + whose + " subjects (95% intervals in brackets)";
  }
}
