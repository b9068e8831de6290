package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fallgate.rules.event.Finding;
import org.junit.jupiter.api.Test;

class RuleSessionTest {
  private static final String TEXT =
      """
      // A harder blow
      // counts.
      @Parameter(unit='g', min=1.1, max=8, sensitive=1.5)
      create variable double blow_g = 2;
      create variable int blows = 0;
      @name('count') on Motion(magnitudeG > blow_g) set blows = blows + 1;
      @name('gate') on Motion(magnitudeG > blow_g)
        insert into Classify select 'm' as model where placement = 'waist'
        insert into Alert select 'pocket' as type where placement = 'pocket';
      @name('fall') insert into Alert
        select 'fall' as type, cast(blows, string) as detail, Math.sqrt(0.25) as confidence
        from Verdict(probability('fall') > 0.5);
      insert into Alert select 'late' as type from Clock(localHour >= 22.5 and dayOfWeek = 7);
      """;
  private static final RuleSet RULES = Wearer.rules(TEXT);

  @Test
  void twoSessionsOnOneThreadKeepTheirVariablesAndParametersApart() {
    try (Wearer one = new Wearer(RULES);
        Wearer other = new Wearer(RULES, Map.of("blow_g", 5.0))) {
      one.feel(3);
      other.feel(3).feel(6);
      one.feel(3);

      assertThat(one.alerts).extracting(Finding::detail).containsExactly("1", "2");
      assertThat(other.alerts).extracting(Finding::detail).containsExactly("1");
      // Esper caches the result of a call with constant arguments.
      assertThat(other.alerts).extracting(Finding::confidence).containsExactly(0.5);
    }
  }

  @Test
  void sessionsRunningAtOnceKeepTheirStateApart() {
    List<String> lastCounts =
        IntStream.rangeClosed(1, 6).parallel().mapToObj(RuleSessionTest::countBlows).toList();

    assertThat(lastCounts).containsExactly("1", "2", "3", "4", "5", "6");
  }

  private static String countBlows(int blows) {
    try (Wearer wearer = new Wearer(RULES)) {
      IntStream.range(0, blows).forEach(each -> wearer.rest(5).feel(3));
      return wearer.alerts.get(wearer.alerts.size() - 1).detail();
    }
  }

  @Test
  void countsMatchesAndNamesTheRuleEvenInASplit() {
    try (Wearer wearer = new Wearer(RULES)) {
      wearer.feel(3).session.tune("pocket", Map.of());
      wearer.feel(3);

      assertThat(wearer.alerts).extracting(Finding::rule).containsExactly("fall", "gate");
      assertThat(wearer.session.rules())
          .extracting(rule -> rule.name() + " " + rule.matches())
          .containsExactly("gate 2", "fall 1", "1.epl:13 0");
    }
  }

  @Test
  void aTimerFiresOnTimeAndBeforeTheSampleOfItsMoment() {
    RuleSet rules =
        Wearer.rules(
            """
            create variable boolean armed = false;
            insert into Blow select t from Motion(magnitudeG > 2);
            on pattern [Blow -> timer:interval(1)] set armed = true;
            insert into Alert select 'armed' as type from Motion(armed);
            """);
    try (Wearer wearer = new Wearer(rules)) {
      assertThat(wearer.rest(2).feel(3).rest(0.985).alerts).isEmpty();
      assertThat(wearer.feel(1).types()).containsExactly("armed");
    }
  }

  @Test
  void rulesReadTheLocalTime() {
    try (Wearer wearer = new Wearer(RULES)) {
      wearer.session.clock(0, LocalDateTime.parse("2027-01-31T22:29"));
      wearer.session.clock(60, LocalDateTime.parse("2027-01-31T22:30"));
      wearer.session.clock(120, LocalDateTime.parse("2027-02-01T22:30"));

      assertThat(wearer.types()).containsExactly("late");
    }
  }

  @Test
  void aParameterThatIsOnlyATermOfAComparisonHasNoSignal() {
    RuleSet rules =
        Wearer.rules(
            """
            @Parameter(unit='times', min=1, max=8) create variable double ratio = 2;
            @Parameter(unit='g', min=1, max=8) create variable double excess_g = 2;
            @Parameter(unit='g', min=1, max=8) create variable double limit_g = 2;
            select * from Motion(activityG > ratio * peakG and peakG - activityG > excess_g)
            where limit_g < magnitudeG;
            """);
    assertThat(rules.thresholds().values())
        .extracting(Threshold::signal)
        .containsExactly(null, null, "magnitudeG");
  }

  @Test
  void aParameterHasItsCommentItsSignalAndItsPresets() {
    assertThat(RULES.thresholds().values())
        .containsExactly(
            new Threshold("blow_g", "g", 1.1, 8, 1.5, 2, 2, "A harder blow counts.", "magnitudeG"));
    assertThat(RULES.values(Preset.SENSITIVE, Map.of())).containsEntry("blow_g", 1.5);
    assertThat(RULES.models()).containsExactly("m");
  }

  @Test
  void refusesAnOverrideThatIsMisspeltOrOutOfRange() {
    assertThatThrownBy(() -> RULES.values(Preset.QUIET, Map.of("blow", 2.0)))
        .hasMessageContaining("did you mean 'blow_g'?");
    assertThatThrownBy(() -> RULES.values(Preset.QUIET, Map.of("blow_g", 9.0)))
        .hasMessage("parameter blow_g: 9 is out of range; use 1.1 to 8 g");
    assertThatThrownBy(() -> RULES.values(Preset.QUIET, Map.of("blow_g", Double.NaN)))
        .isInstanceOf(RuleException.class);
  }

  @Test
  void explainsTheClosestMissFromTheStatementItself() {
    RuleSet rules = RuleSet.compile(Wearer.files(TEXT), Wearer.CACHE, Compiling.EXPLAINED);
    try (Wearer wearer = new Wearer(rules, Map.of("blow_g", 3.0))) {
      List<Explanation> missed = wearer.feel(1).feel(2.75).feel(2).session.explanations().stages();
      Explanation gate = missed.get(1);

      assertThat(gate.rule()).isEqualTo("gate");
      assertThat(gate.t()).isCloseTo(0.02, within(1e-9));
      assertThat(gate.misses())
          .containsExactly(new Explanation.Margin("magnitudeG > blow_g", 2.75, 3.0, 0.25));
      assertThat(missed.get(2).t()).as("no verdict reached it").isNull();
      assertThat(wearer.feel(4).session.explanations().stages())
          .extracting(Explanation::matches)
          .containsExactly(1L, 1L, 1L, 0L);
    }
  }

  @Test
  void explainsAConditionThatHasAName() {
    String text =
        """
        create expression hard { magnitudeG => magnitudeG > 3 and magnitudeG < 9 };
        @name('blow') insert into Alert select 'fall' as type from Motion where hard(magnitudeG);
        """;
    RuleSet rules = RuleSet.compile(Wearer.files(text), Wearer.CACHE, Compiling.EXPLAINED);
    try (Wearer wearer = new Wearer(rules)) {
      assertThat(wearer.feel(1).feel(2.75).session.explanations().stages())
          .flatMap(Explanation::misses)
          .containsExactly(new Explanation.Margin("magnitudeG > 3", 2.75, 3.0, 0.25));
    }
  }

  @Test
  void aPersistentFlagIsKnownAfterARestartAndOthersAreNot() {
    RuleSet rules =
        Wearer.rules(
            """
            @Persistent create variable boolean kept = false;
            create variable boolean plain = false;
            on Motion(magnitudeG > 2) set kept = true, plain = true;
            insert into Alert select cast(kept, string) || ' ' || cast(plain, string) as type from Motion(magnitudeG = 0);
            """);
    try (Wearer before = new Wearer(rules);
        Wearer after = new Wearer(rules)) {
      after.session.resume(before.feel(3).session.memory(), 5);
      assertThat(after.feel(0).types()).containsExactly("true false");
    }
    assertThatThrownBy(() -> Wearer.rules("@Persistent create variable string x;"))
        .hasMessageContaining("1.epl:1: put @Persistent on");
  }
}
