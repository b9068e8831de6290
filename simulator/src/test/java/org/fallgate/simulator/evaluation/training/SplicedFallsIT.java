package org.fallgate.simulator.evaluation.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.evaluation.Evaluation;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.evaluation.Score;
import org.fallgate.simulator.evaluation.Share;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Recording;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Most recorded falls follow a quiet start. A test subject's must be found after anything else. */
class SplicedFallsIT {
  private static final double OWN_SECONDS = 2;

  @Test
  void afterLongActivity() {
    List<Sample> jogging = first("sisfall", "D03").played(0, 40, 1);

    assertThat(confirmedAfter(jogging, null).percent()).isGreaterThan(97);
  }

  @Test
  void afterSittingDown() {
    DecomposedMotion body = first("sisfall", "D08");
    List<Sample> sitting =
        GoingToBed.sitting(body, GoingToBed.seatT(body).orElseThrow(), new SplittableRandom(1));

    assertThat(confirmedAfter(sitting, null).percent()).isGreaterThan(97);
  }

  @Test
  void rightAfterTheSensorWasPutOn() {
    DecomposedMotion body = first("daphnet", "parkinsons");
    double putOnT =
        RealHandling.spans(body).stream()
            .mapToDouble(RealHandling.Span::toT)
            .filter(t -> t < body.seconds() / 4)
            .max()
            .orElseThrow();
    List<Sample> handling = body.played(putOnT - 20, putOnT, 1);

    assertThat(confirmedAfter(handling, Device.NO_GYRO).percent()).isGreaterThan(97);
  }

  private static List<Trial> unseen(String dataset) {
    return Trials.find(Needs.dataset(dataset), badRow -> {}).stream()
        .filter(it -> Role.of(it) == Role.TEST)
        .toList();
  }

  private static DecomposedMotion first(String dataset, String activity) {
    Trial trial =
        unseen(dataset).stream()
            .filter(it -> it.activity().equals(activity))
            .findFirst()
            .orElseThrow();
    return new DecomposedMotion(trial.load().samples());
  }

  private static Share confirmedAfter(List<Sample> before, @Nullable Device device) {
    List<Trial> falls =
        unseen("sisfall").stream()
            .filter(it -> it.kind() == Kind.FALL && it.path().toString().matches(".*R0[12].txt"))
            .map(it -> spliced(before, it))
            .toList();
    try (Detectors detectors = Detectors.open(Sources.installed())) {
      Evaluation evaluation = new Evaluation(detectors, WearerSetup.DEFAULT, true, device, 1, null);
      Share confirmed = Score.of(evaluation.run(falls, done -> {}, (trial, e) -> {})).confirmed();
      System.out.println("Spliced falls confirmed: " + confirmed.text());
      assertThat(confirmed.of()).isEqualTo(120);
      return confirmed;
    }
  }

  private static Trial spliced(List<Sample> before, Trial trial) {
    Recording fall = trial.load();
    double fromT = Math.max(0, fall.impactT() - OWN_SECONDS);
    List<Sample> joined =
        Splice.of(before, new DecomposedMotion(fall.samples()).played(fromT, fromT + 9, 1));
    double impactT = before.get(before.size() - 1).t() + fall.impactT() - fromT;
    return new Trial(
        trial.about(),
        trial.placement(),
        trial.path(),
        joined::forEach,
        samples -> new Recording(samples, impactT, List.of()),
        false);
  }
}
