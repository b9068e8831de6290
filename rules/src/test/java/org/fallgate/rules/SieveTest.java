package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeping samples from Esper must change nothing that a rule can see. */
class SieveTest {
  /** Hears every sample, so rules that include it are not sieved. */
  private static final String EVERY_SAMPLE = "select * from Motion;";

  private static final String STATE =
      """
      @Parameter(unit='g', min=0, max=8) create variable double limit_g = 2;
      create variable double markT = -100;
      create variable double unset;
      create variable int whole = 2;
      create constant variable double fixed_g = 2.5;
      on Motion(tick % 97 = 3) set markT = t, whole = 3 - whole;
      on pattern [every timer:interval(1.234)] set markT = current_timestamp / 1000.0;
      """;

  private static final List<String> TESTS =
      List.of(
          "magnitudeG > limit_g",
          "magnitudeG >= 3",
          "verticalG < -0.5",
          "verticalG < 0",
          "verticalG <= 0.0",
          "2.5 <= magnitudeG",
          "fixed_g < magnitudeG",
          "magnitudeG + verticalG > limit_g + 1",
          "magnitudeG - verticalG - 1 > limit_g",
          "magnitudeG > unset",
          "magnitudeG > whole",
          "magnitudeG * 2 > 5",
          "magnitudeG between 2 and 3",
          "not (magnitudeG < 3)",
          "magnitudeG = 3",
          "t - markT < 0.1",
          "tick % 7 = 0",
          "tick % 5 = 2",
          "tick % 5 != 2");

  private static float[] values(double magnitudeG, double verticalG) {
    float[] values = new float[Signal.COUNT];
    values[Signal.MAGNITUDE_G.ordinal()] = (float) magnitudeG;
    values[Signal.VERTICAL_G.ordinal()] = (float) verticalG;
    return values;
  }

  private static MotionFilter filterOf(String... texts) {
    return MotionFilterReader.read(Statements.parse(Wearer.files(texts)).all());
  }

  private static String pick(Random random) {
    return TESTS.get(random.nextInt(TESTS.size()));
  }

  /** Mostly calm, with values that land on the limits, and with gaps. */
  private static List<?> outcome(RuleSet rules, long seed) {
    Random random = new Random(seed);
    List<Object> seen = new ArrayList<>();
    try (Wearer wearer = new Wearer(rules)) {
      for (long tick = 1; tick < 6000; tick++) {
        boolean lively = random.nextInt(8) == 0;
        double magnitudeG = lively ? random.nextInt(9) / 2.0 : 1;
        double verticalG = lively ? -(random.nextInt(5) - 2) / 2.0 : 0.25;
        wearer.session.motion(new Motion(tick, values(magnitudeG, verticalG), true, false));
        switch (random.nextInt(300)) {
          case 0 -> wearer.session.tune("waist", Map.of("limit_g", random.nextInt(8) / 2.0));
          case 1 -> wearer.session.battery(50);
          case 2 -> wearer.session.silence(tick / 100.0 + 2, 2);
          case 3 -> tick += 40;
          default -> {}
        }
        seen.add(wearer.session.rules().stream().map(Rule::matches).toList());
      }
      assertThat(wearer.problems).isEmpty();
      seen.add(wearer.alerts);
    }
    return seen;
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void rulesMatchAtTheSameSamplesWithAndWithoutIt(long seed) {
    Random random = new Random(seed);
    String text =
        STATE
            + IntStream.range(0, 6)
                .mapToObj(
                    i ->
                        "insert into Hit select t from Motion(%s and %s and (%s or %s));\n"
                            .formatted(pick(random), pick(random), pick(random), pick(random)))
                .collect(Collectors.joining())
            + """
            insert rstream into Expired select rstream t from Hit#time(0.155 sec);
            insert into Alert select 'now' as type, cast(current_timestamp, string) as detail
            from Battery;
            """;

    assertThat(Wearer.rules(text).wanted()).isNotEqualTo(MotionFilter.ANY);
    assertThat(outcome(Wearer.rules(text), seed))
        .isEqualTo(outcome(Wearer.rules(text, EVERY_SAMPLE), seed));
  }

  @Test
  void noKindOfTestKeepsBackWhatEsperMatches() {
    // Each has its own ticks, so that no other lets its samples through.
    String text =
        STATE
            + IntStream.range(0, TESTS.size())
                .mapToObj(
                    i ->
                        "insert into Hit select t from Motion(tick %% 19 = %d and %s);\n"
                            .formatted(i, TESTS.get(i)))
                .collect(Collectors.joining());

    assertThat(outcome(Wearer.rules(text), 4))
        .isEqualTo(outcome(Wearer.rules(text, EVERY_SAMPLE), 4));
  }

  @Test
  void timersFireOnTimeWhileNoSampleMatches() {
    RuleSet rules =
        Wearer.rules(
            """
            insert into Blow select t from Motion(magnitudeG > 2);
            insert into Alert select 'later' as type from pattern [Blow -> timer:interval(1)];
            """);
    try (Wearer wearer = new Wearer(rules)) {
      assertThat(wearer.rest(2).feel(3).rest(0.985).alerts).isEmpty();
      assertThat(wearer.feel(1).alerts).extracting(Finding::type).containsExactly("later");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select * from Motion;",
        "select * from Motion(walking);",
        "select * from `Motion`(Math.abs(verticalG) > 9);",
        "select * from pattern [every Motion(magnitudeG > 9)];",
        "select (select t from Motion#lastevent) from Motion(magnitudeG > 9);",
        "create context Bouts initiated by Motion(magnitudeG > 9) terminated after 1 sec;",
        "create schema Same as org.fallgate.rules.event.Motion;",
      })
  void rulesThatItCannotReadGetEverySample(String rule) {
    MotionFilter filter = filterOf("select * from Motion(magnitudeG > 9);", rule);

    assertThat(filter.mayMatch(new Motion(1, values(1, 0), true, false), new double[0])).isTrue();
  }

  @Test
  void theShippedRulesAreShownTwoSamplesEachSecondOfRest() {
    List<RuleFile> shipped = RuleFile.readAll(Path.of("default"));
    MotionFilter filter = MotionFilterReader.read(Statements.parse(shipped).all());
    double[] limits =
        filter.variables().stream().mapToDouble(name -> name.endsWith("T") ? -100 : 1.2).toArray();

    assertThat(IntStream.range(0, 100))
        .filteredOn(tick -> filter.mayMatch(new Motion(tick, values(1, 0), true, false), limits))
        .containsExactly(0, 50);
  }
}
