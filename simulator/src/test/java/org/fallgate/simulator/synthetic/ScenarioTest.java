package org.fallgate.simulator.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  @Test
  void theSeedAloneDecidesTheMotion() {
    assertThat(once("demo", 1).remaining())
        .isEqualTo(once("demo", 1).remaining())
        .isNotEqualTo(once("demo", 2).remaining());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aFallPeaksAtItsStatedImpactAndEndsLying(long seed) {
    Scenario scenario = once("walk:3,fall:2", seed);
    List<Sample> samples = scenario.remaining();
    Sample peak = samples.stream().max(Comparator.comparing(Sample::magnitudeG)).orElseThrow();
    assertThat(scenario.lastImpactT()).isCloseTo(peak.t(), within(0.05));
    assertThat(peak.magnitudeG()).isBetween(4.0, 10.0);
    assertThat(samples.get(samples.size() - 1).az()).isCloseTo(0, within(0.1));
  }

  @Test
  void turningGravityByTheGyroscopeGivesWhatTheAccelerometerReadsAfterAFall() {
    List<Sample> samples = Scenario.once(Step.parse("walk:1,fall:1"), 400, 4).remaining();
    double[] up = {0, 0, 1};
    for (Sample s : samples) {
      double x = Math.toRadians(s.gx()) / 400;
      double y = Math.toRadians(s.gy()) / 400;
      double z = Math.toRadians(s.gz()) / 400;
      up =
          new double[] {
            up[0] + up[1] * z - up[2] * y,
            up[1] + up[2] * x - up[0] * z,
            up[2] + up[0] * y - up[1] * x
          };
    }
    Sample last = samples.get(samples.size() - 1);
    assertThat(up).containsExactly(new double[] {last.ax(), last.ay(), last.az()}, within(0.05));
  }

  @Test
  void dailyLifeHasNoHardKnock() {
    Scenario scenario = once("daily", 5);
    assertThat(scenario.remaining()).allMatch(s -> s.magnitudeG() > 0.4 && s.magnitudeG() < 1.8);
    assertThat(scenario.lastImpactT()).isNull();
  }

  @Test
  void anEndlessScenarioFallsWhenToldTo() {
    Scenario scenario = Scenario.endless(Step.parse("walk:1"), 100, 6);
    for (int i = 0; i < 1100; i++) {
      if (i == 1000) {
        scenario.interrupt(List.of(new Step(Activity.FALL, 5)));
      }
      scenario.next();
    }
    assertThat(scenario.lastImpactT()).isBetween(10.7, 11.0);
    assertThat(scenario.hasNext()).isTrue();
  }

  @Test
  void anUnknownStepListsTheKnownOnes() {
    assertThatThrownBy(() -> Step.parse("walk:3,dance"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'dance'", "lie-down");
  }

  private static Scenario once(String script, long seed) {
    return Scenario.once(Step.parse(script), 100, seed);
  }
}
