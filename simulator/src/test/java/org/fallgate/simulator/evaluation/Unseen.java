package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Preset;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import org.jspecify.annotations.Nullable;

/** Real recordings of the test subjects, scored as {@code fallgate evaluate} does. */
public record Unseen(List<Trial> trials) {

  public static Unseen of(String dataset, Predicate<Trial> wanted) {
    return new Unseen(
        Trials.find(Needs.dataset(dataset), badRow -> fail(badRow)).stream()
            .filter(trial -> Role.of(trial) == Role.TEST)
            .filter(wanted)
            .toList());
  }

  public static Unseen of(String dataset) {
    return of(dataset, trial -> true);
  }

  static Unseen inPocket() {
    return of("umafall", trial -> trial.placement() == Placement.POCKET);
  }

  public Score score(String profile, @Nullable Device device) {
    return Score.of(play(profile, device, null));
  }

  GapScore score(Dropout dropout) {
    return GapScore.of(play(WearerSetup.DEFAULT_PROFILE, null, dropout));
  }

  private List<TrialResult> play(
      String profile, @Nullable Device device, @Nullable Dropout dropout) {
    WearerSetup setup = new WearerSetup(profile, Preset.BALANCED, Placement.WAIST, Map.of());
    try (Detectors detectors = Detectors.open(Sources.installed())) {
      List<TrialResult> results =
          new Evaluation(detectors, setup, true, device, 1, dropout)
              .run(trials, done -> {}, (trial, problem) -> {});
      assertThat(results).isNotEmpty().hasSameSizeAs(trials);
      return results;
    }
  }
}
