package org.fallgate.gateway.detection.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrivalStatisticsTest {
  @ParameterizedTest
  @CsvSource({"700, 0", "18, 2", "50, 50", "300, 400", "100, 300"})
  void lossIsTheShareOfSamplesThatAreMissingHoweverLongEachGap(int arrive, int lost) {
    ArrivalStatistics statistics = new ArrivalStatistics();
    for (int sample = 0; sample < 14_000; sample++) {
      if (sample % (arrive + lost) < arrive) {
        statistics.sample(sample / 100.0);
      }
    }
    assertThat(statistics.lossShare()).isCloseTo(lost / (double) (arrive + lost), within(0.03));
  }
}
