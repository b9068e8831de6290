package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import org.fallgate.gateway.incident.RandomDay.Step;

/** Whatever happens in a day, people are called until someone has reached the resident. */
class CareLoopPropertyTest {
  @Provide
  Arbitrary<List<Step>> days() {
    return RandomDay.steps();
  }

  @Property(tries = 200, seed = "18")
  void someoneWhoIsDownAndUnreachedAlwaysHasACallOrATimerPending(
      @ForAll("days") List<Step> steps,
      @ForAll boolean window,
      @ForAll @IntRange(min = -1, max = 1) int maxReminders)
      throws IOException {
    try (RandomDay day = new RandomDay(Files.createTempDirectory("care"), window, maxReminders)) {
      for (Step step : steps) {
        day.take(step);
        assertThat(day.wrongMessages).as("after %s", step).isEmpty();
        if (day.needsSomeone()) {
          assertThat(day.pending()).as("after %s", step).isNotEqualTo("nothing");
          Statistics.collect(day.pending());
        }
      }
      day.expectACall();
      day.expectEveryAlarmRestored();
    }
    Statistics.coverage(
        seen ->
            Stream.of("calls", "cancel window", "arrival", "long lie")
                .forEach(pending -> seen.check(pending).count(count -> count >= 50)));
  }
}
