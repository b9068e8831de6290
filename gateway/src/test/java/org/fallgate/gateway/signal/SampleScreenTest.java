package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.junit.jupiter.api.Test;

class SampleScreenTest {
  private final List<Double> passed = new ArrayList<>();
  private final SampleScreen screen = new SampleScreen(sample -> passed.add(sample.t()));

  @Test
  void timesCountFromTheFirstSample() {
    send(1000, 1000.125, 1000.25);

    assertThat(passed).containsExactly(0.0, 0.125, 0.25);
  }

  @Test
  void repeatedLateAndNonFiniteSamplesAreCountedAndDropped() {
    send(0, 0.125, 0.125, 0.0625, Double.NaN, Double.POSITIVE_INFINITY);
    screen.accept(Sample.of(0.2, Double.NaN, 0, 1));
    screen.accept(Sample.of(0.2, 0, 0, 1, 0, Double.NEGATIVE_INFINITY, 0));
    send(0.25);

    assertThat(passed).containsExactly(0.0, 0.125, 0.25);
    assertThat(screen.dropped()).isEqualTo(6);
  }

  @Test
  void oneWildTimeStampDoesNotShutOutTheRest() {
    send(0, 0.125, 9999, 0.25, 0.375);

    assertThat(passed).containsExactly(0.0, 0.125, 0.25, 0.375);
    assertThat(screen.dropped()).isEqualTo(1);
  }

  @Test
  void aRealGapKeepsItsLength() {
    send(0, 0.125, 30, 30.125);

    assertThat(passed).containsExactly(0.0, 0.125, 30.0, 30.125);
  }

  @Test
  void aRestartedClockIsFollowedWithNoSampleLost() {
    send(500, 500.125);
    screen.quietFor(10);
    send(0, 0.125, 0.25, 0.375, 0.5, 0.625);

    assertThat(passed).containsExactly(0.0, 0.125, 10.125, 10.25, 10.375, 10.5, 10.625, 10.75);
  }

  @Property(tries = 50, seed = "5")
  void noInputMakesASignalNonFiniteOrTimeRunBackwards(@ForAll("hostile") List<double[]> rows) {
    List<Motion> motions = new ArrayList<>();
    SampleScreen guard = new SampleScreen(new Conditioner(motions::add, fault -> {})::accept);
    double t = 0;
    for (double[] r : rows) {
      t += 0.02;
      guard.accept(Sample.of(t + r[0], r[1], r[2], r[3], r[4], r[5], r[6]));
    }

    assertThat(motions).extracting(Motion::getTick).isSorted().doesNotHaveDuplicates();
    for (Signal signal : Signal.values()) {
      assertThat(motions).allMatch(motion -> Double.isFinite(motion.value(signal)));
    }
  }

  @Provide
  Arbitrary<List<double[]>> hostile() {
    Arbitrary<Double> odd =
        Arbitraries.of(Double.NaN, Double.POSITIVE_INFINITY, 1e300, -1e9, 1e9, 390.0, -3.0, 1.0);
    return Arbitraries.oneOf(odd, Arbitraries.just(0.0), Arbitraries.just(0.0))
        .array(double[].class)
        .ofSize(7)
        .list()
        .ofSize(400);
  }

  private void send(double... times) {
    for (double t : times) {
      screen.accept(Sample.of(t, 0, 0, 1));
    }
  }
}
