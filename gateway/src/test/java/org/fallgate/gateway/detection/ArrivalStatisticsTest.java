package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArrivalStatisticsTest {
  private final ArrivalStatistics statistics = new ArrivalStatistics();
  private final Random random = new Random(1);
  private double nowT;
  private DoubleUnaryOperator stamp = t -> t;

  /** Packets of {@code batch} samples, each lost by chance. Returns the loss read after each. */
  private DoubleSummaryStatistics send(double seconds, double rateHz, int batch, double lostShare) {
    DoubleSummaryStatistics read = new DoubleSummaryStatistics();
    for (int packet = 0; packet < seconds * rateHz / batch; packet++) {
      double[] times = new double[batch];
      for (int row = 0; row < batch; row++) {
        nowT += 1 / rateHz;
        times[row] = stamp.applyAsDouble(nowT);
      }
      if (random.nextDouble() >= lostShare) {
        Arrays.stream(times).forEach(statistics::sample);
      }
      read.accept(statistics.lossShare());
    }
    return read;
  }

  @ParameterizedTest
  @CsvSource({"700, 0", "18, 2", "50, 50", "300, 400", "100, 300", "500, 500"})
  void lossIsTheShareOfSamplesThatAreMissingHoweverLongEachGap(int arrive, int lost) {
    for (int sample = 0; sample < 14_000; sample++) {
      if (sample % (arrive + lost) < arrive) {
        statistics.sample(sample / 100.0);
      }
    }
    assertThat(statistics.lossShare()).isCloseTo(lost / (double) (arrive + lost), within(0.03));
  }

  @ParameterizedTest
  @CsvSource({
    "100, 1, 0.5",
    "100, 1, 0.1",
    "100, 1, 0.85",
    "25, 1, 0.5",
    "400, 1, 0.3",
    "200, 4, 0.5"
  })
  void lossFromTheFirstPacketOnIsReadTruly(double rateHz, int batch, double lostShare) {
    stamp = t -> Math.round(t * 1000) / 1000.0;
    send(12, rateHz, batch, lostShare);
    assertThat(send(60, rateHz, batch, lostShare).getAverage()).isCloseTo(lostShare, within(0.04));
  }

  @ParameterizedTest
  @CsvSource({"100, 1", "100, 5", "50, 1"})
  void theLossFollowsAChangeInAboutTenSeconds(double rateHz, int batch) {
    stamp = t -> t + random.nextDouble(0.2 / rateHz);
    send(120, rateHz, batch, 0);
    send(12, rateHz, batch, 0.5);
    assertThat(statistics.lossShare()).isCloseTo(0.5, within(0.08));
    send(12, rateHz, batch, 0);
    assertThat(statistics.lossShare()).isLessThan(0.02);
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 52, 100, 238, 400, 1000})
  void unevenTimeStampsAreNoLoss(double rateHz) {
    for (double periods : new double[] {0.01, 0.3, 0.45, 0.6, 0.8, 1}) {
      stamp = t -> t + random.nextDouble(periods / rateHz);
      assertThat(send(300, rateHz, 1, 0).getMax()).as("by %s periods", periods).isLessThan(0.06);
    }
    stamp = t -> Math.round(t * 1000) / 1000.0;
    assertThat(send(60, rateHz, 1, 0).getMax()).as("whole milliseconds").isLessThan(0.06);
  }

  @Test
  void samplesThatAreStampedInBunchesAreNoLoss() {
    stamp = t -> Math.floor(t * 20 + 0.1) / 20 + (t + 0.005) % 0.05 / 10;
    assertThat(send(60, 100, 5, 0).getMax()).isLessThan(0.02);
  }

  @Test
  void aChangeOfRateIsNoPoorSignalAndIsSoonForgotten() {
    for (double rateHz : new double[] {200, 100, 25, 400, 50}) {
      assertThat(send(30.3, rateHz, 1, 0).getMax()).as("to %s Hz", rateHz).isLessThan(0.2);
      assertThat(statistics.lossShare()).isLessThan(0.01);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 20, 110, 36_000})
  void aTimeWhenTheSensorWasOffIsNoLoss(double offSeconds) {
    for (int spell = 0; spell < 3; spell++) {
      assertThat(send(20, 100, 10, 0).getMax()).isLessThan(0.02);
      nowT += offSeconds;
    }
  }

  @Test
  void theLossBeforeALongTimeOffIsForgotten() {
    send(20, 100, 5, 0.5);
    nowT += 600;
    assertThat(send(5, 100, 5, 0).getMax()).isLessThan(0.02);
  }
}
