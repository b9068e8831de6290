package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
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
    // Bad rules, models or parameters are reported here, once, and not from the middle of the run.
    detectors.start(setup, decision -> {}).close();
    AtomicInteger done = new AtomicInteger();
    return trials.parallelStream()
        .<Optional<TrialResult>>map(
            trial -> {
              try {
                return Optional.of(play(trial));
              } catch (BadInputException e) {
                unreadable.accept(trial, e);
                return Optional.empty();
              } finally {
                progress.accept(done.incrementAndGet());
              }
            })
        .flatMap(Optional::stream)
        .toList();
  }

  /** The name under which a trial is scored: its dataset, with any placement but the waist. */
  public static String setOf(Trial trial) {
    return trial.placement() == Placement.WAIST
        ? trial.dataset()
        : trial.dataset() + " " + Json.word(trial.placement());
  }

  private TrialResult play(Trial trial) {
    Recording recording = trial.load();
    String file = trial.path().getFileName().toString();
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + file.hashCode());
    List<Sample> samples = recording.samples();
    samples = dropout == null ? samples : dropout.cut(samples, recording.impactT());
    samples = turned ? Device.turned(samples, random) : samples;
    samples = device == null ? samples : device.record(samples, random);
    List<Decision> decisions = new ArrayList<>();
    Placement placement = trial.placement();
    try (Pipeline pipeline = detectors.start(setup.withPlacement(placement), decisions::add)) {
      samples.forEach(pipeline::accept);
      return new TrialResult(
          setOf(trial),
          file,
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
