package org.fallgate.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fallgate.cli.option.DetectionFlags;
import org.fallgate.cli.option.HtmlFlag;
import org.fallgate.cli.option.SubjectsFlag;
import org.fallgate.cli.output.EvaluationPage;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.cli.output.LeftOut;
import org.fallgate.cli.output.Progress;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Compiling;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.evaluation.Dropout;
import org.fallgate.simulator.evaluation.Evaluation;
import org.fallgate.simulator.evaluation.GapScore;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.evaluation.Scorecard;
import org.fallgate.simulator.evaluation.TrialResult;
import org.fallgate.simulator.recording.dataset.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    footer = "%nExample:%n  fallgate evaluate DATA --html scores.html",
    description = "Scores detection on datasets and labelled folders.")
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

  @Mixin private SubjectsFlag subjects;
  @Mixin private HtmlFlag html;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Override a rule parameter.")
  private Map<String, Double> parameters = new LinkedHashMap<>();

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
  public Integer call() throws IOException {
    Dropout dropout = gap == null ? null : Dropout.parse(gap);
    LeftOut leftOut = new LeftOut(err());
    List<Trial> trials = subjects.trialsIn(folders, leftOut);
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
    WearerSetup setup = detection.over(WearerSetup.DEFAULT).with(parameters);
    boolean drawn = html.wanted();
    Sources sources = detection.sources(Optional.empty());
    List<TrialResult> results;
    try (Detectors detectors = Detectors.open(sources)) {
      results =
          new Evaluation(detectors, setup, !unturned, device, seed, dropout)
              .run(trials, new Progress(err(), trials.size()), leftOut::recording);
    }
    if (results.isEmpty()) {
      leftOut.finish();
      throw SubjectsFlag.noneIn(folders);
    }
    if (dropout == null) {
      print(Scorecard.bySet(results));
    } else {
      printGapped(results);
    }
    if (drawn) {
      // Only the errors are played again, with the probes that slow the rules down.
      try (Detectors probed = Detectors.open(sources, Compiling.EXPLAINED)) {
        EvaluationPage page =
            new EvaluationPage(
                new Evaluation(probed, setup, !unturned, device, seed, dropout), trials);
        fill(page, results);
        html.write("evaluate", DetectionFlags.describe(setup, probed), page.results(), err());
      }
    }
    return leftOut.finish();
  }

  private void fill(EvaluationPage page, List<TrialResult> results) {
    Function<String, List<TrialResult>> of =
        set -> results.stream().filter(it -> it.set().equals(set)).toList();
    if (gap == null) {
      Scorecard.bySet(results)
          .forEach(
              (set, it) -> page.add(heading(set), it.tables(), of.apply(set), TrialResult::errors));
    } else {
      GapScore.bySet(results)
          .forEach(
              (set, it) ->
                  page.add(heading(set), List.of(it.table()), of.apply(set), GapScore::errors));
    }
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
      GapScore.errors(result).forEach(error -> out().println("  " + result.file() + ": " + error));
    }
  }

  private String heading(String set) {
    Stream<Role> present = scored.getOrDefault(set, Set.of()).stream();
    String whose = String.join(" and ", present.map(Role::word).toList());
    return set + ", " + whose + " subjects (95% intervals in brackets)";
  }
}
