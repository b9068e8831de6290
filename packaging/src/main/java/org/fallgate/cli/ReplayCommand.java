package org.fallgate.cli;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.cli.option.DetectionFlags;
import org.fallgate.cli.option.HomeFlags;
import org.fallgate.cli.option.HtmlFlag;
import org.fallgate.cli.option.LocalTimeFlag;
import org.fallgate.cli.option.ReadFlags;
import org.fallgate.cli.output.LeftOut;
import org.fallgate.cli.output.Picture;
import org.fallgate.cli.output.ReplayFormat;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.Compiling;
import org.fallgate.simulator.evaluation.Parallel;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.labels.NamedRecordings;
import org.fallgate.simulator.replay.Replay;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    footer = "%nExample:%n  fallgate replay walk.csv --html walk.html",
    description = "Shows the alerts that recordings raise, at full speed.")
final class ReplayCommand extends Subcommand {
  private static final double AROUND_S = 5;
  private static final double PROGRESS_EVERY_S = 6 * 3600;

  @Mixin private DetectionFlags detection;
  @Mixin private HomeFlags home;
  @Mixin private ReadFlags reading;
  @Mixin private HtmlFlag html;

  // Strings, because the output names each recording exactly as it was given.
  @Parameters(
      arity = "0..*",
      paramLabel = "FILE|FOLDER",
      description = "Each recording is a fresh wearer.")
  private List<String> files = List.of();

  @Option(
      names = "--scenario",
      paramLabel = "SCRIPT",
      description = "Synthetic motion: fall, stumble, daily, or steps such as walk:5,fall:30.")
  private @Nullable String scenario;

  @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Override a rule parameter.")
  private Map<String, Double> parameters = new LinkedHashMap<>();

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Option(
      names = "--placement",
      paramLabel = "waist|chest|pocket",
      description =
          "Where the sensor was (default: as the resident, a labels.csv or the file says, else waist).")
  private @Nullable Placement placement;

  @Option(
      names = "--explain",
      description = "Also show the margins behind each alert, and which stage stopped a fall.")
  private boolean explain;

  @Option(
      names = "--around",
      paramLabel = "SECONDS",
      description = "Explain only the 5 s before and after this moment.")
  private @Nullable Double around;

  @Option(names = "--summary", description = "Also give each day's totals.")
  private boolean summary;

  @Option(
      names = "--at",
      paramLabel = "HH:MM",
      converter = LocalTimeFlag.class,
      description = "The local time at which each file starts (default: its own, if it has one).")
  private @Nullable LocalDateTime at;

  private record Source(String name, Supplier<Opened> open) {}

  /** {@code play} is given a replay, and somewhere to put warnings. */
  private record Opened(Placement placement, BiConsumer<Replay, Consumer<String>> play) {}

  /** One recording's output, held back so that those replayed side by side print in order. */
  private record Result(List<String> out, List<String> err, boolean bad, Picture picture) {}

  @Override
  public Integer call() throws IOException {
    Optional<Config> config = home.config();
    WearerSetup setup =
        detection.over(config.map(home::setup).orElse(WearerSetup.DEFAULT)).with(parameters);
    LeftOut leftOut = new LeftOut(err());
    List<Source> sources =
        sources(placement == null && config.isPresent() ? setup.placement() : placement, leftOut);
    explain |= around != null;
    ZoneId zone = config.map(it -> it.hub().zone()).orElseGet(ZoneId::systemDefault);
    Replay.Wishes wishes = new Replay.Wishes(at, zone, html.wanted() ? sources.size() : 0);
    Compiling compiling = explain || html.wanted() ? Compiling.EXPLAINED : Compiling.HERE;
    List<Result> results = new ArrayList<>();
    try (Detectors detectors = Detectors.open(detection.sources(config), compiling)) {
      // Bad rules, models or parameters stop the run here, before any file is read.
      detectors.start(setup, decision -> {}).close();
      Parallel.inOrder(
          sources,
          it -> play(it, detectors, setup, wishes),
          result -> {
            result.out.forEach(out()::println);
            result.err.forEach(err()::println);
            results.add(result);
          });
      html.write(
          "replay",
          DetectionFlags.describe(setup, detectors),
          Map.of("recordings", results.stream().map(Result::picture).toList()),
          err());
    }
    boolean anyBad = results.stream().anyMatch(Result::bad);
    return leftOut.finish() != ExitCode.OK || anyBad ? ExitCode.USAGE : ExitCode.OK;
  }

  private List<Source> sources(@Nullable Placement where, LeftOut leftOut) {
    if (files.isEmpty() && scenario == null) {
      throw new BadInputException("replay: name a FILE or a folder, or try '--scenario fall'");
    }
    NamedRecordings named = new NamedRecordings(reading.options().withPlacement(where), leftOut);
    List<Source> sources = new ArrayList<>();
    for (NamedRecordings.Entry entry :
        files.stream().flatMap(it -> named.of(it).stream()).toList()) {
      sources.add(new Source(entry.name(), () -> open(entry)));
    }
    if (scenario != null) {
      Scenario motion = Scenario.once(Step.parse(scenario), Scenario.USUAL_RATE_HZ, 1);
      String name = "synthetic " + scenario;
      Opened synthetic =
          new Opened(
              Objects.requireNonNullElse(where, Placement.WAIST),
              (replay, warn) -> motion.forEachRemaining(feed(replay, name)));
      sources.add(new Source(name, () -> synthetic));
    }
    return sources;
  }

  private Opened open(NamedRecordings.Entry entry) {
    RecordingFile file = RecordingFile.open(entry.path(), entry.options());
    return new Opened(
        file.placement(),
        (replay, warn) -> file.stream(feed(replay, entry.name()), warn, replay::began));
  }

  private Consumer<Sample> feed(Replay replay, String name) {
    Pipeline pipeline = replay.pipeline();
    return sample -> {
      double before = pipeline.seconds();
      pipeline.accept(sample);
      if ((long) (pipeline.seconds() / PROGRESS_EVERY_S) > (long) (before / PROGRESS_EVERY_S)) {
        err().println(name + ": " + (long) (pipeline.seconds() / 3600) + " h replayed");
      }
    };
  }

  private Result play(Source source, Detectors detectors, WearerSetup setup, Replay.Wishes wishes) {
    try {
      Opened opened = source.open.get();
      try (Replay replay = new Replay(detectors, setup.withPlacement(opened.placement), wishes)) {
        return play(source.name, opened, replay);
      }
    } catch (BadInputException e) {
      return failed(source.name, List.of(), String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      return failed(source.name, List.of(), source.name + ": cannot be replayed (" + e + ")");
    }
  }

  private Result play(String name, Opened opened, Replay replay) {
    if (around != null) {
      replay.pipeline().explanations().limitTo(around - AROUND_S, around + AROUND_S);
    }
    ReplayFormat format = new ReplayFormat(name, replay, json);
    List<String> notes = new ArrayList<>();
    try {
      opened.play.accept(replay, notes::add);
      check(name, replay.pipeline());
    } catch (BadInputException e) {
      // A fall before the damage is still worth knowing of.
      return failed(
          name,
          replay.alerts().isEmpty() ? List.of() : format.alerts("read in part"),
          String.valueOf(e.getMessage()));
    }
    notes.addAll(format.notes());
    List<String> out = new ArrayList<>(format.alerts(format.outline()));
    if (explain) {
      out.addAll(
          around == null
              ? format.explanation(0, Double.POSITIVE_INFINITY)
              : format.explanation(around, AROUND_S));
    }
    if (summary) {
      out.addAll(format.days());
    }
    return new Result(out, notes, false, format.picture(notes));
  }

  private void check(String name, Pipeline pipeline) {
    if (pipeline.samples() == 0) {
      throw new BadInputException(name + ": has no usable sample; check its numbers and units");
    }
    if (around != null && !(around >= 0 && around <= pipeline.seconds() + AROUND_S)) {
      throw new BadInputException(
          "%s: lasts %d s; give --around a moment in it"
              .formatted(name, Math.round(pipeline.seconds())));
    }
  }

  private static Result failed(String name, List<String> out, String why) {
    return new Result(out, List.of(why), true, new Picture(name, List.of(why), null, false, null));
  }
}
