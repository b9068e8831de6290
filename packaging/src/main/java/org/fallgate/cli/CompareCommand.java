package org.fallgate.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.cli.option.DetectionFlags;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.cli.output.LeftOut;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Preset;
import org.fallgate.simulator.evaluation.Contender;
import org.fallgate.simulator.evaluation.Evaluation;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.evaluation.Score;
import org.fallgate.simulator.evaluation.Share;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    footer = "%nExample:%n  fallgate compare DATA --profile default,convlstm",
    description = "Scores every profile on the same test subjects, and prints a Markdown table.")
final class CompareCommand extends Subcommand {
  private static final List<String> COLUMNS =
      List.of(
          "Detector",
          "Paper's metric (%)",
          "Paper",
          "Ours",
          "Ours, the paper's split",
          "Worn at",
          "Warned",
          "Lead (ms)",
          "False warnings an hour",
          "Confirmed",
          "False falls",
          "Inference (ms)",
          "Size (MB)");

  /** The datasets whose sensor at each placement is good enough for every paper. */
  private static final Map<Placement, List<String>> DATASETS =
      Map.of(
          Placement.WAIST, List.of("sisfall", "fallalld", "kfall"),
          Placement.POCKET, List.of("umafall", "mobiact"));

  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "Unpacked datasets, or labelled folders.")
  private List<Path> folders;

  @Option(
      names = "--profile",
      split = ",",
      paramLabel = "NAME",
      completionCandidates = DetectionFlags.Profiles.class,
      description = "Only these, of ${COMPLETION-CANDIDATES}.")
  private List<String> profiles = List.of();

  @Option(names = "--json", description = "Print each row as a line of JSON.")
  private boolean json;

  record Entry(
      String detector,
      String profile,
      String placement,
      List<JsonNode> papers,
      Score score,
      List<Double> inferenceMs,
      double megabytes) {}

  @Override
  public Integer call() {
    LeftOut leftOut = new LeftOut(err());
    List<Trial> trials = folders.stream().flatMap(it -> chosen(it, leftOut)).toList();
    if (trials.isEmpty()) {
      throw new BadInputException(
          folders.get(0)
              + ": no test subject of SisFall, FallAllD or UMAFall; unpack one here, or name a labelled folder");
    }
    Sources sources = Sources.installed();
    try (Detectors detectors = Detectors.open(sources)) {
      List<Contender> contenders =
          (profiles.isEmpty() ? sources.profiles() : profiles)
              .stream().flatMap(profile -> Contender.of(profile, detectors).stream()).toList();
      if (!json) {
        print(COLUMNS);
        out().println("|---".repeat(COLUMNS.size()) + "|");
      }
      for (Placement placement : Placement.values()) {
        List<Trial> worn = trials.stream().filter(it -> it.placement() == placement).toList();
        for (Contender contender : contenders) {
          if (!worn.isEmpty() && (placement != Placement.POCKET || contender.needsNoGyroscope())) {
            print(contender, placement, score(contender, worn, leftOut));
          }
        }
      }
    }
    return leftOut.finish();
  }

  private static Stream<Trial> chosen(Path folder, LeftOut leftOut) {
    return Trials.scored(folder, it -> Role.of(it) == Role.TEST && isCompared(it), leftOut)
        .stream();
  }

  /** Of the labelled folders that the split knows, none has the sensor that the papers need. */
  private static boolean isCompared(Trial trial) {
    return trial.inLabelledFolder()
        ? !Role.isFixed(trial)
        : DATASETS.getOrDefault(trial.placement(), List.of()).contains(trial.dataset());
  }

  private Score score(Contender contender, List<Trial> trials, LeftOut leftOut) {
    err().println("Scoring " + contender.name() + " on " + trials.size() + " recordings");
    WearerSetup setup =
        new WearerSetup(contender.profile(), Preset.BALANCED, Placement.WAIST, Map.of());
    return Score.of(
        new Evaluation(contender.detectors(), setup, true, null, 1, null)
            .run(trials, done -> {}, leftOut::recording));
  }

  private void print(Contender it, Placement placement, Score score) {
    if (json) {
      out()
          .println(
              JsonLines.line(
                  new Entry(
                      it.name(),
                      it.profile(),
                      Json.word(placement),
                      it.papers(),
                      score,
                      it.inferenceMs(),
                      it.megabytes())));
    } else {
      print(row(it, placement, score));
    }
  }

  private static List<String> row(Contender contender, Placement placement, Score score) {
    List<JsonNode> papers = contender.papers();
    Double leadMs = score.meanLeadMs();
    Double falseWarnings = score.falseWarningsPerHour();
    return List.of(
        "`" + contender.name() + "`",
        joined(papers.stream().limit(1).toList(), paper -> paper.path("metric").asText()),
        joined(papers, paper -> paper.path("reported").asText()),
        joined(papers, paper -> paper.path("ours").asText()),
        joined(papers, paper -> paper.path("own_split").asText("-")),
        Json.word(placement),
        leadMs == null ? "-" : share(score.warned()),
        leadMs == null ? "-" : format("%.0f", leadMs),
        leadMs == null || falseWarnings == null ? "-" : format("%.1f", falseWarnings),
        share(score.confirmed()),
        share(score.falselyConfirmed()),
        joined(contender.inferenceMs(), ms -> format("%.2f", ms)),
        format("%.2f", contender.megabytes()));
  }

  private static <T> String joined(List<T> items, Function<T, String> text) {
    return items.isEmpty() ? "-" : items.stream().map(text).collect(Collectors.joining(" / "));
  }

  private static String share(Share share) {
    return share.text().replace(", ", " ");
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  private void print(List<String> cells) {
    out().println("| " + String.join(" | ", cells) + " |");
  }
}
