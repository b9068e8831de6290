package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.trace.Trace;
import org.fallgate.gateway.trace.TraceRecorder;
import org.fallgate.simulator.recording.dataset.Recording;
import org.fallgate.simulator.recording.dataset.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Plays trials through the gateway's own pipeline, each as a fresh wearer.
 *
 * @param setup its placement gives way to each trial's own
 * @param turned whether to mount the sensor at a random rotation for each trial
 * @param device a lesser sensor to play the trials through, if any
 * @param dropout a gap to cut into each trial, if any
 */
public record Evaluation(
    Detectors detectors,
    WearerSetup setup,
    boolean turned,
    @Nullable Device device,
    long seed,
    @Nullable Dropout dropout) {

  /**
   * Uses every core, and gives the same result on any number of them.
   *
   * @param progress hears how many trials are done
   * @param unreadable hears of each trial that is left out
   */
  public List<TrialResult> run(
      List<Trial> trials, IntConsumer progress, BiConsumer<Trial, BadInputException> unreadable) {
    return run(trials, List.of(Map.of()), progress, unreadable).get(0);
  }

  /** The same under each of several changes to the parameters. Each trial is read once. */
  public List<List<TrialResult>> run(
      List<Trial> trials,
      List<Map<String, Double>> changes,
      IntConsumer progress,
      BiConsumer<Trial, BadInputException> unreadable) {
    List<WearerSetup> setups = changes.stream().map(setup::with).toList();
    // Bad rules, models or parameters are reported here, once, and not from the middle of the run.
    setups.forEach(detectors::values);
    AtomicInteger done = new AtomicInteger();
    List<List<TrialResult>> byTrial =
        Parallel.map(
            trials,
            trial -> {
              try {
                Recording recording = trial.load();
                List<Sample> samples = samplesOf(trial, recording);
                return setups.stream().map(it -> play(trial, recording, samples, it)).toList();
              } catch (BadInputException e) {
                unreadable.accept(trial, e);
                return List.of();
              } finally {
                progress.accept(done.incrementAndGet());
              }
            });
    return IntStream.range(0, setups.size())
        .mapToObj(
            index -> byTrial.stream().filter(it -> !it.isEmpty()).map(it -> it.get(index)).toList())
        .toList();
  }

  /** The picture of a trial just as it was scored, for a page with so many. */
  public Trace trace(Trial trial, int sharingAPage) {
    List<Sample> samples = samplesOf(trial, trial.load());
    return TraceRecorder.of(
        detectors,
        setup.withPlacement(trial.placement()),
        sharingAPage,
        it -> samples.forEach(it::accept));
  }

  /** The name under which a trial is scored: its dataset, with any placement but the waist. */
  public static String setOf(Trial trial) {
    return trial.placement() == Placement.WAIST
        ? trial.dataset()
        : trial.dataset() + " " + Json.word(trial.placement());
  }

  public static String fileOf(Trial trial) {
    return String.valueOf(trial.path().getFileName());
  }

  private List<Sample> samplesOf(Trial trial, Recording recording) {
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + fileOf(trial).hashCode());
    List<Sample> samples = recording.samples();
    samples = dropout == null ? samples : dropout.cut(samples, recording.impactT());
    samples = turned ? Device.turned(samples, random) : samples;
    return device == null ? samples : device.record(samples, random);
  }

  private TrialResult play(
      Trial trial, Recording recording, List<Sample> samples, WearerSetup tried) {
    List<Decision> decisions = new ArrayList<>();
    Placement placement = trial.placement();
    try (Pipeline pipeline = detectors.start(tried.withPlacement(placement), decisions::add)) {
      samples.forEach(pipeline::accept);
      return new TrialResult(
          setOf(trial),
          fileOf(trial),
          placement == Placement.WAIST && samples.stream().anyMatch(Sample::hasGyro),
          trial.activity(),
          trial.ageGroup(),
          trial.kind(),
          pipeline.seconds(),
          Objects.requireNonNullElse(recording.impactT(), Double.NaN),
          pipeline.inferences(),
          decisions);
    }
  }
}
