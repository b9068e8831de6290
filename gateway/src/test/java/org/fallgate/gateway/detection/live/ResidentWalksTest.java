package org.fallgate.gateway.detection.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.fallgate.gateway.alert.SensorId;
import org.fallgate.rules.event.Walk;
import org.junit.jupiter.api.Test;

class ResidentWalksTest {
  private static final long SECOND = 1_000_000_000L;
  private static final Walk WALK = new Walk(0, 60, 100, 100, 1);

  @Test
  void aWalkThatTwoSensorsSeeCountsOnceAndOneAfterASwapInFull() {
    ResidentWalks walks = new ResidentWalks();
    walks.add(new SensorId("ann", "blue"), WALK, 100 * SECOND);
    walks.add(new SensorId("ann", "phone"), WALK, 100 * SECOND);
    assertThat(walks.take("ann").steps()).isEqualTo(100);

    walks.add(new SensorId("ann", "blue"), WALK, 200 * SECOND);
    assertThat(walks.take("ann").steps()).isEqualTo(100);
  }
}
