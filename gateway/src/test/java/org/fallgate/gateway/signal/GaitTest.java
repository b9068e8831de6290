package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.fallgate.rules.event.Walk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaitTest {
  /**
   * A second of standing, so many bounces with an overtone, and standing again, all turned askew.
   */
  private static List<Walk> walks(double cadenceSpm, double bounceG, int steps, int rateHz) {
    List<Walk> walks = new ArrayList<>();
    Conditioner conditioner = new Conditioner(motion -> {}, fault -> {}, gap -> {}, walks::add);
    Random noise = new Random(31);
    double walkS = steps * 60 / cadenceSpm;
    for (double t = 0; t < walkS + 6; t += 1.0 / rateHz) {
      double phase = t < 1 || t > 1 + walkS ? 0 : 2 * Math.PI * (t - 1) * cadenceSpm / 60;
      double g =
          1
              + bounceG * (Math.sin(phase) + 0.5 * Math.sin(2 * phase))
              + 0.005 * noise.nextGaussian();
      conditioner.accept(Sample.of(t, 0.6 * g, -0.64 * g, 0.48 * g));
    }
    return walks;
  }

  @ParameterizedTest
  @CsvSource({
    "50, 0.04, 20, 100",
    "70, 0.05, 5, 50",
    "110, 0.3, 4, 100",
    "135, 0.06, 30, 25",
    "170, 0.8, 40, 100"
  })
  void slowShortShufflingAndQuickWalksAreEachOneBout(
      double cadenceSpm, double bounceG, int steps, int rateHz) {
    assertThat(walks(cadenceSpm, bounceG, steps, rateHz))
        .singleElement()
        .satisfies(
            it -> assertThat(it.steps()).isCloseTo(steps, within(1)),
            it -> assertThat(it.cadenceSpm()).isCloseTo(cadenceSpm, within(4.0)),
            it -> assertThat(it.durationS()).isCloseTo(steps * 60 / cadenceSpm, within(1.3)),
            it -> assertThat(it.regularity()).isGreaterThan(0.9));
  }

  @Test
  void noiseAndTwoStepsAreNoWalk() {
    assertThat(walks(100, 0, 200, 50)).isEmpty();
    assertThat(walks(100, 0.2, 2, 50)).isEmpty();
  }
}
