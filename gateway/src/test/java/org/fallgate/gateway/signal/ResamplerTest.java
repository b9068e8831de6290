package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResamplerTest {
  @Test
  void aListenerThatThrowsDoesNotDistortTheNextPoint() {
    List<Vector> points = new ArrayList<>();
    Resampler resampler =
        new Resampler(
            (tick, accelG, rateDps, afterBreak) -> {
              if (tick == 1) {
                throw new IllegalStateException();
              }
              points.addAll(List.of(accelG, rateDps));
            });

    resampler.accept(turning(0));
    assertThatIllegalStateException().isThrownBy(() -> resampler.accept(turning(0.01)));
    resampler.accept(turning(0.02));

    assertThat(points).hasSize(2);
    assertThat(points.get(0).z()).isCloseTo(1, within(1e-9));
    assertThat(points.get(1).z()).isCloseTo(10, within(1e-9));
  }

  private static Sample turning(double t) {
    return Sample.of(t, 0, 0, 1, 0, 0, 10);
  }
}
