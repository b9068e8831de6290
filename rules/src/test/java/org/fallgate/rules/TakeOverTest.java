package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.fallgate.rules.event.Finding;
import org.junit.jupiter.api.Test;

class TakeOverTest {
  private static final String TEXT =
      """
      @Parameter(unit='s', min=1, max=600) create variable double long_lie_s = 20;
      create variable boolean told = false;
      create variable string word = '%s';
      insert into Alert select 'fall' as type, word as detail from Motion(magnitudeG = 3);
      insert into Alert select 'recovered' as type from Motion(magnitudeG = 2);
      insert into Alert select 'long_lie' as type from pattern [every (Alert(type = 'fall')
        -> (timer:interval(long_lie_s) and not Alert(type = 'recovered')))];
      insert into Alert select 'battery_low' as type from Battery(percent < 20) where not told;
      on Alert(type = 'battery_low') set told = true;
      on Battery(percent > 50) set told = false;
      insert into Alert select 'both' as type from pattern [
        every Motion(magnitudeG = 4) -> Motion(magnitudeG = 5) where timer:within(3)];
      """;
  private static final RuleSet OLD = Wearer.rules(TEXT.formatted("old"));
  private static final RuleSet NEW = Wearer.rules(TEXT.formatted("new"));

  @Test
  void aLongLieComesOnTimeAndOnceThroughAnyNumberOfReloads() {
    try (Wearer wearer = new Wearer(OLD)) {
      wearer.rest(1).feel(3).rest(8).reload(NEW, Map.of()).rest(8).reload(OLD, Map.of()).rest(3.9);
      assertThat(wearer.types()).containsExactly("fall");

      wearer.rest(0.2);
      assertThat(wearer.types()).containsExactly("fall", "long_lie");

      wearer.reload(NEW, Map.of()).rest(30);
      assertThat(wearer.types()).containsExactly("fall", "long_lie");
    }
  }

  @Test
  void aLongLieThatTheNewRulesFindOverdueComesAtOnce() {
    try (Wearer wearer = new Wearer(OLD)) {
      wearer.feel(3).rest(15).reload(NEW, Map.of("long_lie_s", 10.0));

      assertThat(wearer.types()).containsExactly("fall", "long_lie");
    }
  }

  @Test
  void someoneWhoHasGotUpGetsNoLongLie() {
    try (Wearer wearer = new Wearer(OLD)) {
      wearer.feel(3).rest(15).feel(2).rest(1).reload(NEW, Map.of("long_lie_s", 10.0)).rest(30);

      assertThat(wearer.types()).containsExactly("fall", "recovered");
    }
  }

  @Test
  void aHealthAlertIsRepeatedOnlyIfItsCauseHadPassed() {
    try (Wearer wearer = new Wearer(OLD)) {
      wearer.session.battery(10);
      wearer.reload(NEW, Map.of()).session.battery(9);
      assertThat(wearer.types()).containsExactly("battery_low");

      wearer.session.battery(90);
      wearer.reload(OLD, Map.of()).session.battery(9);
      assertThat(wearer.types()).containsExactly("battery_low", "battery_low");
    }
  }

  @Test
  void aPatternThatBeganJustBeforeGoesOn() {
    try (Wearer wearer = new Wearer(OLD)) {
      wearer.rest(10).feel(4).rest(1).reload(NEW, Map.of()).feel(5);

      assertThat(wearer.types()).containsExactly("both");
    }
  }

  @Test
  void anEditToAVariableThatNoRuleSetsTakesEffect() {
    try (Wearer wearer = new Wearer(OLD)) {
      wearer.feel(3).reload(NEW, Map.of()).feel(3);

      assertThat(wearer.alerts).extracting(Finding::detail).containsExactly("old", "new");
    }
  }
}
