package org.fallgate.simulator.evaluation.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.evaluation.Device;
import org.fallgate.simulator.evaluation.Share;
import org.fallgate.simulator.evaluation.Unseen;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Recording;
import org.fallgate.simulator.recording.dataset.Trial;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Most recorded falls follow a quiet start. A test subject's must be found after anything else. */
class SplicedFallsIT {
  @Test
  void afterLongActivity() {
    List<Sample> jogging = first("sisfall", "D03").played(0, 40, 1);

    assertThat(confirmedAfter(jogging, 2, null).percent()).isGreaterThan(97);
  }

  @Test
  void afterSittingDown() {
    List<Sample> sitting =
        recordings("sisfall", "D08")
            .flatMap(
                body ->
                    GoingToBed.seatT(body).stream()
                        .map(seatT -> GoingToBed.sitting(body, seatT, new SplittableRandom(1))))
            .findFirst()
            .orElseThrow();

    assertThat(confirmedAfter(sitting, 2, null).percent()).isGreaterThan(94);
  }

  @ParameterizedTest
  @CsvSource({"2, 65", "5, 95"})
  void soonAfterTheSensorWasPutOn(double seconds, double percent) {
    DecomposedMotion body = first("daphnet", "parkinsons");
    double putOnT =
        RealHandling.spans(body).stream()
            .mapToDouble(RealHandling.Span::toT)
            .filter(t -> t < body.seconds() / 4)
            .max()
            .orElseThrow();
    List<Sample> handling = body.played(putOnT - 20, putOnT, 1);

    assertThat(confirmedAfter(handling, seconds, Device.NO_GYRO).percent()).isGreaterThan(percent);
  }

  private static Stream<DecomposedMotion> recordings(String dataset, String activity) {
    return Unseen.of(dataset).trials().stream()
        .filter(it -> it.activity().equals(activity))
        .map(it -> new DecomposedMotion(it.load().samples()));
  }

  private static DecomposedMotion first(String dataset, String activity) {
    return recordings(dataset, activity).findFirst().orElseThrow();
  }

  /** Each fall keeps up to {@code seconds} of its own recording before its impact. */
  private static Share confirmedAfter(
      List<Sample> before, double seconds, @Nullable Device device) {
    List<Trial> falls =
        Unseen.of("sisfall").trials().stream()
            .filter(it -> it.kind() == Kind.FALL && it.path().toString().matches(".*R0[12].txt"))
            .map(it -> spliced(before, it, seconds))
            .toList();
    Share confirmed = new Unseen(falls).score(WearerSetup.DEFAULT_PROFILE, device).confirmed();
    System.out.println("Falls confirmed " + seconds + " s after a splice: " + confirmed.text());
    assertThat(confirmed.of()).isEqualTo(120);
    return confirmed;
  }

  private static Trial spliced(List<Sample> before, Trial trial, double seconds) {
    Recording fall = trial.load();
    double fromT = Math.max(0, fall.impactT() - seconds);
    List<Sample> joined =
        Splice.of(
            before, new DecomposedMotion(fall.samples()).played(fromT, fall.impactT() + 7, 1));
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
