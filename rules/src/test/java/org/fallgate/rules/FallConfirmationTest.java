package org.fallgate.rules;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fallgate.rules.event.Finding;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped confirmation rules, under models that give a set answer. */
class FallConfirmationTest {
  private static final RuleSet SHIPPED =
      RuleSet.compile(
          RuleFile.readAll(Path.of(System.getProperty("fallgate.home"), "rules/default")),
          Wearer.CACHE.getParent(),
          Compiling.HERE);

  @ParameterizedTest
  @CsvSource({"0.8, 2, fall", "0.45, 3.4, fall", "0.45, 2, fall-or-handling", "0.3, 2, ''"})
  void aFallIsRaisedByOneRuleAtMost(float fall, double impactG, String rule) {
    assertThat(String.join(" ", rules(Map.of(), fall, impactG))).isEqualTo(rule);
  }

  @ParameterizedTest
  @CsvSource({"0.8, 2", "1, 2", "1, 3.4"})
  void confidencesOfOneSwitchConfirmationOff(float fall, double impactG) {
    Map<String, Double> off = Map.of("fall_confidence", 1.0, "hard_fall_confidence", 1.0);
    assertThat(rules(off, fall, impactG)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, fall-safety-net", "2, ''"})
  void theSafetyNetYieldsOnlyToHandlingThatBeganBeforeTheBlow(double earlierG, String rule) {
    try (Wearer wearer = new Wearer(SHIPPED, Map.of("safety_net_mps", 0.0))) {
      wearer.answer = new float[] {0, 1};
      wearer.rest(1).feel(earlierG).rest(8).feel(2).feel(4).feel(2);
      wearer.tiltDegrees = 90;
      wearer.rest(5);

      assertThat(wearer.alerts.stream().map(Finding::rule).collect(joining())).isEqualTo(rule);
    }
  }

  /** What is not taken for a fall is taken for a handled sensor. */
  private static List<String> rules(Map<String, Double> parameters, float fall, double impactG) {
    try (Wearer wearer = new Wearer(SHIPPED, parameters)) {
      wearer.answer = new float[] {fall, 1 - fall};
      wearer.rest(1).feel(impactG).rest(4);
      return wearer.alerts.stream().map(Finding::rule).toList();
    }
  }
}
