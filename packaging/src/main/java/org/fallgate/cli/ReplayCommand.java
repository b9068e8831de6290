package org.fallgate.cli;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.rules.Compiling;
import org.fallgate.rules.Explanation;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Shows the alerts that recordings raise, at full speed.")
final class ReplayCommand extends Subcommand {
  @Mixin private DetectionFlags detection;
  @Mixin private ReadFlags reading;

  // Strings, because the output names each recording exactly as it was given.
  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Each is a fresh wearer.")
  private List<String> files;

  @Option(names = "--json", description = "Print each alert as a line of JSON.")
  private boolean json;

  @Option(
      names = "--placement",
      paramLabel = "waist|chest|pocket",
      description = "Where the sensor was (default: waist, unless the file says otherwise).")
  private @Nullable Placement placement;

  @Option(
      names = "--explain",
      description = "Also show which stages matched, and by what margin the others missed.")
  private boolean explain;

  @Option(
      names = "--at",
      paramLabel = "HH:MM",
      converter = LocalTimeFlag.class,
      description = "The local time at which each file starts, for rules that read the clock.")
  private @Nullable LocalDateTime at;

  /** One file's output, held back so that files replayed side by side print in order. */
  private record Result(List<String> out, List<String> err, boolean bad) {}

  @Override
  public Integer call() {
    ReadOptions options = reading.options().withPlacement(placement);
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    boolean anyBad = false;
    Compiling compiling = explain ? Compiling.EXPLAINED : Compiling.HERE;
    try (Detectors detectors = Detectors.open(detection.sources(), compiling)) {
      // Bad rules, models or parameters stop the run here, before any file is read.
      detectors.start(detection.setup(), decision -> {}).close();
      List<CompletableFuture<Result>> results =
          files.stream()
              .map(it -> CompletableFuture.supplyAsync(() -> play(detectors, it, options), threads))
              .toList();
      for (CompletableFuture<Result> future : results) {
        Result result = future.join();
        result.out().forEach(out()::println);
        result.err().forEach(err()::println);
        anyBad |= result.bad();
      }
    } finally {
      threads.shutdownNow();
    }
    return anyBad ? ExitCode.USAGE : ExitCode.OK;
  }

  private Result play(Detectors detectors, String file, ReadOptions options) {
    List<Decision> decisions = new ArrayList<>();
    List<String> err = new ArrayList<>();
    try {
      RecordingFile recording = RecordingFile.open(Path.of(file), options);
      Placement where = placement == null ? recording.placement() : placement;
      try (Pipeline pipeline =
          detectors.start(detection.setup().withPlacement(where), decisions::add)) {
        if (at != null) {
          pipeline.startAt(at);
        }
        recording.stream(pipeline::accept, err::add);
        if (pipeline.samples() == 0) {
          throw new BadInputException(file + ": has no usable sample; check its numbers and units");
        }
        if (pipeline.droppedSamples() > 0) {
          err.add(
              "%s: dropped %d samples that were not finite or out of order"
                  .formatted(file, pipeline.droppedSamples()));
        }
        pipeline.ruleProblems().forEach(problem -> err.add(problem + " (in " + file + ")"));
        List<String> out = lines(file, decisions, summary(pipeline, decisions));
        if (explain) {
          List<Explanation> stages = pipeline.explanations();
          out.addAll(
              json
                  ? List.of(ExplanationFormat.json(file, stages))
                  : ExplanationFormat.text(stages));
        }
        return new Result(out, err, false);
      }
    } catch (BadInputException e) {
      // A fall before the damage is still worth knowing of.
      List<String> out = decisions.isEmpty() ? List.of() : lines(file, decisions, "read in part");
      return new Result(out, List.of(String.valueOf(e.getMessage())), true);
    } catch (RuntimeException e) {
      return new Result(List.of(), List.of(file + ": cannot be replayed (" + e + ")"), true);
    }
  }

  private List<String> lines(String file, List<Decision> decisions, String summary) {
    List<String> lines = new ArrayList<>(json ? List.of() : List.of(file + ": " + summary));
    decisions.forEach(
        it -> lines.add(json ? DecisionFormat.json(file, it) : DecisionFormat.text(it)));
    return lines;
  }

  private static String summary(Pipeline pipeline, List<Decision> decisions) {
    String cannotWarn = pipeline.cannotWarn();
    return String.format(Locale.ROOT, "%.1f s, %d samples", pipeline.seconds(), pipeline.samples())
        + (decisions.isEmpty() ? ", no alerts" : "")
        + (cannotWarn == null ? "" : " (no warnings: " + cannotWarn + ")");
  }
}
