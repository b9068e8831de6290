package org.fallgate.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.cli.option.DetectionFlags;
import org.fallgate.cli.option.HomeFlags;
import org.fallgate.cli.option.HtmlFlag;
import org.fallgate.cli.option.SubjectsFlag;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.cli.output.LeftOut;
import org.fallgate.cli.output.Progress;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.storage.StoredClip;
import org.fallgate.simulator.evaluation.Evaluation;
import org.fallgate.simulator.evaluation.Table;
import org.fallgate.simulator.evaluation.TrialResult;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.tuning.Grid;
import org.fallgate.simulator.tuning.MarkedClips;
import org.fallgate.simulator.tuning.RemedySearch;
import org.fallgate.simulator.tuning.SweepPoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sweep",
    footer = "%nExample:%n  fallgate sweep DATA --set fall_confidence=0.3,0.5,0.7",
    description = {
      "Scores several values of one or two parameters, as evaluate would.",
      "With --config it scores a home's marked clips, and names the smallest change that removes each resident's false alarms and loses no real clip."
    })
final class SweepCommand extends Subcommand {
  @Mixin private DetectionFlags detection;
  @Mixin private HomeFlags home;
  @Mixin private SubjectsFlag subjects;
  @Mixin private HtmlFlag html;

  @Parameters(
      paramLabel = "DATA",
      description =
          "Datasets or labelled folders. With --config they give a change's cost (default: FALLGATE_DATA).")
  private List<Path> folders = List.of();

  @Option(names = "--set", paramLabel = "NAME=V1,V2,...", description = "The values to try.")
  private List<String> settings = List.of();

  @Option(
      names = "--json",
      description = "Print a line of JSON for each value, and for each change that it names.")
  private boolean json;

  record Section(
      String title,
      List<SweepPoint> points,
      List<String> columns,
      List<List<String>> rows,
      List<String> advice) {}

  record Line(@Nullable String resident, @JsonUnwrapped SweepPoint point) {}

  /** {@code cost} is the datasets' score today, and then with the change. */
  record Remedy(
      String resident,
      String type,
      @Nullable Map<String, Double> parameters,
      List<SweepPoint> cost) {}

  private final List<Section> sections = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    Optional<Config> config = home.config();
    Grid grid = Grid.parse(settings);
    if (config.isEmpty() && (folders.isEmpty() || grid.swept().isEmpty())) {
      throw new BadInputException("sweep: give DATA and --set NAME=V1,V2, or a hub's --config");
    }
    folders.forEach(
        it -> {
          if (!Files.exists(it)) {
            throw new BadInputException(it + ": no such folder");
          }
        });
    html.wanted();
    LeftOut leftOut = new LeftOut(err());
    try (Detectors detectors = Detectors.open(detection.sources(config))) {
      WearerSetup setup = detection.over(WearerSetup.DEFAULT).with(grid.fixed());
      if (config.isPresent()) {
        List<StoredClip> marked = new ArrayList<>();
        StoredClip.forEach(
            config.get().dataDir(),
            clip -> Optional.of(clip).filter(MarkedClips::isMarked).ifPresent(marked::add));
        home.residents(config.get())
            .forEach(it -> tune(it, config.get(), marked, detectors, grid, leftOut));
      } else {
        Map<String, Double> today = grid.today(detectors.values(setup));
        List<Map<String, Double>> points = pointsOf(grid, today);
        show(
            null,
            "Missed falls against false alarms",
            grid,
            score(detectors, setup, folders, points, today, leftOut),
            List.of());
      }
      html.write(
          "sweep",
          config
              .map(it -> "The marked clips of " + it.hub().name())
              .orElseGet(() -> DetectionFlags.describe(setup, detectors)),
          Map.of("sections", sections),
          err());
    }
    return leftOut.finish();
  }

  /** People see today's values beside the others. */
  private List<Map<String, Double>> pointsOf(Grid grid, Map<String, Double> today) {
    boolean shown = (!json || html.wanted()) && !grid.swept().isEmpty();
    return Stream.concat(grid.points().stream(), shown ? Stream.of(today) : Stream.empty())
        .distinct()
        .toList();
  }

  private List<SweepPoint> score(
      Detectors detectors,
      WearerSetup setup,
      List<Path> data,
      List<Map<String, Double>> points,
      Map<String, Double> today,
      LeftOut leftOut) {
    List<Trial> trials = subjects.trialsIn(data, leftOut);
    List<List<TrialResult>> results =
        new Evaluation(detectors, setup, true, null, 1, null)
            .run(trials, points, new Progress(err(), trials.size()), leftOut::recording);
    if (results.get(0).isEmpty()) {
      throw SubjectsFlag.noneIn(data);
    }
    return IntStream.range(0, points.size())
        .mapToObj(i -> SweepPoint.of(points.get(i), points.get(i).equals(today), results.get(i)))
        .toList();
  }

  private void tune(
      Config.Resident resident,
      Config config,
      List<StoredClip> marked,
      Detectors detectors,
      Grid grid,
      LeftOut leftOut) {
    Map<SensorId, WearerSetup> setups = new LinkedHashMap<>();
    resident
        .sensors()
        .forEach(it -> setups.put(it.id(), detection.over(it.setup()).with(grid.fixed())));
    WearerSetup setup = detection.over(home.sensors(resident).get(0).setup()).with(grid.fixed());
    grid.points().forEach(point -> detectors.values(setup.with(point)));
    Set<SensorId> passedOver = new HashSet<>(setups.keySet());
    home.sensors(resident).forEach(it -> passedOver.remove(it.id()));
    MarkedClips clips =
        new MarkedClips(
            detectors,
            marked.stream().filter(it -> !passedOver.contains(it.sensor())).toList(),
            setups,
            config.hub().zone());
    clips
        .unreproduced()
        .forEach(
            it -> err().println(it + ": raises nothing under today's rules, so it is left out"));
    Map<String, Double> inForce = detectors.values(setup);
    Map<String, Double> today = grid.today(inForce);
    List<SweepPoint> points =
        pointsOf(grid, today).stream()
            .map(it -> SweepPoint.of(it, it.equals(today), clips.results(it)))
            .toList();
    String title =
        "%s: %d marked real, %d marked false"
            .formatted(resident.id(), clips.count(true), clips.count(false));
    if (clips.count(false) == 0) {
      show(
          resident.id(),
          title,
          grid,
          points,
          List.of("No false alarm is marked that today's rules would raise."));
      return;
    }
    err().println("Looking for a change for " + resident.id());
    RemedySearch search =
        new RemedySearch(clips, detectors.rules(setup.profile()).thresholds(), inForce);
    Map<String, Double> change =
        (grid.swept().isEmpty() ? search.anywhere() : search.among(grid.points())).orElse(null);
    List<SweepPoint> cost =
        change == null || data().isEmpty()
            ? List.of()
            : score(detectors, setup, data(), List.of(Map.of(), change), Map.of(), leftOut);
    show(
        resident.id(), title, grid, points, advice(resident.id(), change, clips.count(true), cost));
    if (json) {
      out().println(JsonLines.line(new Remedy(resident.id(), "remedy", change, cost)));
    }
  }

  private List<Path> data() {
    return folders.isEmpty()
        ? Stream.ofNullable(System.getenv("FALLGATE_DATA"))
            .map(Path::of)
            .filter(Files::isDirectory)
            .toList()
        : folders;
  }

  private List<String> advice(
      String resident, @Nullable Map<String, Double> change, long real, List<SweepPoint> cost) {
    if (change == null) {
      return List.of(
          (settings.isEmpty() ? "No change of up to three parameters" : "None of these values")
              + " removes the false alarms and keeps the real falls. Look at them with 'replay --html', or give the resident a cancel_window.");
    }
    return List.of(
        "The smallest change that removes the false alarms and loses no real clip: give %s 'parameters: {%s}'."
            .formatted(resident, Grid.text(change)),
        cost.isEmpty()
            ? (real == 0 ? "No real clip" : "Nothing else")
                + " shows what this would miss. Name the datasets to see that."
            : "On the datasets it misses %d of %d falls (today %d) and %d of %d near-falls (today %d), and raises %d false falls (today %d) and %d false near-falls (today %d)."
                .formatted(
                    cost.get(1).missedFalls(),
                    cost.get(1).falls(),
                    cost.get(0).missedFalls(),
                    cost.get(1).missedNearFalls(),
                    cost.get(1).nearFalls(),
                    cost.get(0).missedNearFalls(),
                    cost.get(1).falseFalls(),
                    cost.get(0).falseFalls(),
                    cost.get(1).falseNearFalls(),
                    cost.get(0).falseNearFalls()));
  }

  private void show(
      @Nullable String resident,
      String title,
      Grid grid,
      List<SweepPoint> points,
      List<String> advice) {
    Table table = SweepPoint.table(grid.swept().keySet(), points);
    sections.add(new Section(title, points, table.columns(), table.rows(), advice));
    if (json) {
      points.stream()
          .limit(grid.points().size())
          .forEach(it -> out().println(JsonLines.line(new Line(resident, it))));
      return;
    }
    out().println(title);
    (points.isEmpty() ? List.<String>of() : table.lines()).forEach(out()::println);
    advice.forEach(line -> out().println("  " + line));
  }
}
