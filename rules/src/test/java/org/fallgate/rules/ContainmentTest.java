package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.run.AlertGate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContainmentTest {
  private static final String SHIPPED =
      """
      create variable double fellT = -100;
      insert into Classify select 'm' as model from Motion(magnitudeG > 2);
      insert into Outcome select t from Verdict(model = 'm');
      @name('fall') insert into Alert select 'fall' as type, t as impactT from Outcome
        where t - fellT > 5;
      on Alert(type = 'fall') as it set fellT = coalesce(it.impactT, fellT);
      """;

  static Stream<Arguments> faults() {
    String echo = "@name('bad') insert into ";
    return Stream.of(
        Arguments.of("failed", echo + "X select tick % (tick - tick) as n from Motion"),
        Arguments.of("failed", echo + "X select t from Motion(5 % (tick - tick) = 0)"),
        Arguments.of("failed", echo + "X select t from Motion(5 % (tick - tick) > t + ax)"),
        Arguments.of("failed", echo + "X select Integer.parseInt(model) as n from Verdict"),
        Arguments.of("failed", echo + "X select type.substring(99) as n from Alert"),
        Arguments.of("failed", echo + "X select * from Alert(cast(type, int) > 0)"),
        Arguments.of("feeds itself", echo + "Motion select * from Motion(magnitudeG < 2)"),
        Arguments.of("feeds itself", echo + "Classify select model from Verdict"),
        Arguments.of("feeds itself", echo + "Classify select 'm' as model from Outcome"),
        Arguments.of("feeds itself", echo + "Alert select type from Alert"),
        Arguments.of(
            "feeds itself",
            "create window W#lastevent (n long); insert into W select tick as n from Motion; "
                + echo
                + "W select n + 1 as n from W"),
        Arguments.of("over 20 alerts", echo + "Alert select 'chatter' as type from Motion"),
        Arguments.of("no type", echo + "Alert select 'hello' as detail from Motion"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"t * 1000", "1.8e9", "Math.sqrt(-t)", "t / 0", "-t / 0"})
  void aTimeThatCannotBeIsReplacedAndBlocksNoLaterFall(String time) {
    String site =
        "@name('bad') insert into Alert select 'fall' as type, %s as impactT, %s as warningT"
                .formatted(time, time)
            + " from Motion(tick = 100)";
    try (Wearer wearer = new Wearer(Wearer.rules(SHIPPED, site))) {
      wearer.rest(8).feel(3).rest(1);

      assertThat(wearer.alerts).extracting(Finding::impactT).containsExactly(1.0, 8.01);
      assertThat(wearer.alerts.get(0).warningT()).isEqualTo(1.0);
      assertThat(wearer.problems).singleElement().asString().contains("bad", "has not come yet");
    }
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultyRuleIsReportedOnceAndEachFallIsStillRaisedOnce(String problem, String site) {
    try (Wearer wearer = new Wearer(Wearer.rules(SHIPPED, "\n" + site))) {
      wearer.rest(1).feel(3).rest(6).feel(3).rest(1);

      assertThat(wearer.alerts)
          .filteredOn(alert -> alert.type().equals("fall"))
          .extracting(Finding::impactT)
          .containsExactly(1.01, 7.02);
      assertThat(wearer.problems).singleElement().asString().contains(problem);
      assertThat(wearer.problems.get(0)).startsWith("2.epl:2: rule 'bad' ");
      assertThat(wearer.asked).isLessThan(10);
      assertThat(wearer.alerts).hasSizeLessThanOrEqualTo(2 + AlertGate.MAX_IN_WINDOW);
      assertThat(wearer.session.rules()).filteredOn(rule -> rule.problem() != null).hasSize(1);
    }
  }

  @Test
  void aSecondOpinionAFollowUpAndALargeBatchAreNoLoop() {
    String site =
        """
        insert into Classify select 'second' as model from Verdict(model = 'm');
        insert into Alert select 'call' as type from Alert(type = 'fall');
        insert into Batch select t from Motion#length_batch(6000);
        """;
    try (Wearer wearer = new Wearer(Wearer.rules(SHIPPED, site))) {
      wearer.feel(3).rest(61);

      assertThat(wearer.types()).containsExactly("fall", "call");
      assertThat(wearer.asked).isEqualTo(2);
      assertThat(wearer.problems).isEmpty();
    }
  }
}
