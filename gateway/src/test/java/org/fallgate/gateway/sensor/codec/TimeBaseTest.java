package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeBaseTest {
  private static final DoubleUnaryOperator NO_CLOCK = t -> Decoder.NO_CLOCK;

  /** Bursts every 45 ms, each up to 15 ms late, and a stall of 0.4 s in every 7 s. */
  private static double overRadio(double t) {
    long burst = (long) Math.ceil((t % 7 > 6.6 ? Math.ceil(t / 7) * 7 : t) / 0.045);
    return burst * 0.045 + 0.015 * new Random(burst * 7919).nextDouble();
  }

  private static double[] truth(double rateHz, double seconds) {
    return IntStream.range(0, (int) (rateHz * seconds)).mapToDouble(i -> i / rateHz).toArray();
  }

  private static double[] steps(
      double nominalHz, double[] truth, DoubleUnaryOperator clock, DoubleUnaryOperator arrival) {
    TimeBase base = new TimeBase(nominalHz);
    double[] times =
        Arrays.stream(truth)
            .map(t -> base.next(clock.applyAsDouble(t), arrival.applyAsDouble(t)))
            .toArray();
    return IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]).toArray();
  }

  private static void assertSpacing(double[] steps, int from, double expected, double percent) {
    for (int i = from; i < steps.length; i++) {
      assertThat(steps[i]).as("step %d", i).isCloseTo(expected, withinPercentage(percent));
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 100", "100, 94", "100, 107", "100, 50", "100, 10", "100, 200", "NaN, 62.5"})
  void withoutAClockTheTrueRateIsFoundFromBursts(double nominalHz, double trueHz) {
    double[] steps = steps(nominalHz, truth(trueHz, 120), NO_CLOCK, TimeBaseTest::overRadio);

    assertSpacing(steps, (int) (5 * trueHz), 1 / trueHz, 3);
    assertSpacing(steps, (int) (30 * trueHz), 1 / trueHz, 0.5);
  }

  @Test
  void theNominalRateServesUntilTheTrueOneIsKnown() {
    assertSpacing(steps(100, truth(90, 2), NO_CLOCK, TimeBaseTest::overRadio), 0, 0.01, 1e-6);
  }

  @Test
  void aChangeOfRateIsFollowedWithinSeconds() {
    double[] truth =
        DoubleStream.concat(
                Arrays.stream(truth(10, 42)), Arrays.stream(truth(100, 20)).map(t -> t + 42))
            .toArray();

    assertSpacing(steps(100, truth, NO_CLOCK, TimeBaseTest::overRadio), 420 + 600, 0.01, 5);
  }

  @Test
  void withNeitherClockNorRateNoTimeIsGuessed() {
    assertThat(new TimeBase(TimeBase.UNKNOWN_RATE).next(Decoder.NO_CLOCK, 5)).isNaN();
  }

  @Test
  void occasionalLossDoesNotBendTheRate() {
    double[] kept = Arrays.stream(truth(100, 120)).filter(t -> t % 11 < 10.7).toArray();

    assertSpacing(steps(100, kept, NO_CLOCK, TimeBaseTest::overRadio), 3000, 0.01, 0.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.97, 1, 1.02})
  void aDriftingClockIsCorrected(double drift) {
    double[] steps = steps(100, truth(100, 120), t -> t * drift, TimeBaseTest::overRadio);

    assertSpacing(steps, 3000, 0.01, 0.5);
  }

  @ParameterizedTest
  @CsvSource({"65.536, 0", "4294967.296, 4294930"})
  void aWrappingClockLeavesNoMark(double wrapSeconds, double start) {
    double[] steps =
        steps(100, truth(100, 140), t -> (start + t) % wrapSeconds, TimeBaseTest::overRadio);

    assertSpacing(steps, 0, 0.01, 2);
  }

  @Test
  void oneGarbledStampLeavesNoMark() {
    assertSpacing(steps(100, truth(100, 3), t -> t == 2 ? 9999 : t, t -> t), 0, 0.01, 1);
  }

  @Test
  void aReplayAtTenTimesTheSpeedKeepsItsSpacing() {
    assertSpacing(steps(100, truth(100, 200), t -> t, t -> t / 10), 0, 0.01, 1e-3);
    assertSpacing(steps(100, truth(100, 200), NO_CLOCK, t -> t / 10), 0, 0.01, 1e-3);
  }

  @Test
  void gapsKeepTheirLength() {
    double[] kept = Arrays.stream(truth(100, 30)).filter(t -> t < 10 || t >= 14).toArray();

    assertThat(steps(100, kept, t -> t, TimeBaseTest::overRadio)[999]).isCloseTo(4, within(0.1));
    assertThat(steps(100, kept, NO_CLOCK, TimeBaseTest::overRadio)[999]).isCloseTo(4, within(0.1));
  }

  @Test
  void timeGoesOnAfterTheSensorRestarts() {
    TimeBase base = new TimeBase(100);
    double before = base.next(500, 20);
    base.interrupt();

    assertThat(base.next(0.2, 21) - before).isCloseTo(1, within(1e-9));
  }

  @Property(seed = "5", tries = 200)
  void timeRisesWhateverTheSensorSays(@ForAll long seed) {
    Random random = new Random(seed);
    TimeBase base = new TimeBase(100);
    double arrival = 0;
    double last = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < 500; i++) {
      double[] clocks = {Decoder.NO_CLOCK, 0, i / 100.0, random.nextGaussian(), 1e300, -1e300};
      arrival += random.nextBoolean() ? 0 : Math.pow(random.nextDouble(), 8) * 3;
      double t = base.next(clocks[random.nextInt(clocks.length)], arrival);
      assertThat(t).isFinite().isGreaterThan(last);
      last = t;
    }
  }
}
