package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fallgate.simulator.recording.Exports.MOTION;
import static org.fallgate.simulator.recording.Exports.ROWS;
import static org.fallgate.simulator.recording.Exports.assertSame;
import static org.fallgate.simulator.recording.Exports.both;
import static org.fallgate.simulator.recording.Exports.rows;
import static org.fallgate.simulator.recording.Exports.time;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private Exports exports;

  @BeforeEach
  void inAFolder(@TempDir Path folder) {
    exports = new Exports(folder);
  }

  private static final String HEADER = "time,ax,ay,az,gx,gy,gz\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "M/d/yyyy HH:mm:ss.SSS",
        "d/M/yyyy HH:mm:ss.SSS",
        "dd.MM.yy HH:mm:ss,SSS",
        "yy-MM-dd HH:mm:ss.SSS",
        "yyyy/MM/dd HH:mm:ss.SSS",
        "yyyyMMdd_HH:mm:ss.SSS",
        "yyyy-M-d H:m:s:SSS",
        "dd-MMM-yyyy HH:mm:ss.SSS",
        "EEE, MMMM d, yyyy h:mm:ss.SSS a",
        "yyyy-MM-dd HH:mm:ss.SSS '+0100'",
        "yyyy-MM-dd HH:mm:ss.SSS 'GMT+1'",
        "yyyy-MM-dd HH:mm:ss.SSS 'CET'",
        "yyyy-MM-dd HH:mm:ss.SSS 'America/New_York'",
        "mm:ss.SS"
      })
  void anyClockRunsOnThroughMidnight(String pattern) throws IOException {
    assertSame(timed(i -> time(i, pattern)), MOTION);
  }

  @ParameterizedTest
  @ValueSource(strings = {":", "."})
  void millisecondsMayLackTheirLeadingZeros(String mark) throws IOException {
    assertSame(timed(i -> time(i, "H:m:s") + mark + 20 * i % 1000), MOTION);
  }

  @Test
  void aFractionMayLackItsTrailingZeros() throws IOException {
    assertSame(timed(i -> time(i, "HH:mm:ss.SSS").replaceFirst("\\.?0{1,3}$", "")), MOTION);
  }

  @ParameterizedTest
  @CsvSource({
    "01,+0100 [Europe/London],01,+0000 [Europe/London]",
    "01,[Europe/London],01,[Europe/London]",
    "01,BST,01,GMT",
    "01,'',03,''"
  })
  void aChangeOfSummerTimeLeavesNoGap(String hour, String zone, String nextHour, String nextZone)
      throws IOException {
    IntFunction<String> time =
        i ->
            "2030-10-27 %s:%s %s"
                .formatted(
                    i < 100 ? hour : nextHour, time(i, "mm:ss.SSS"), i < 100 ? zone : nextZone);

    assertSame(timed(time), MOTION);
  }

  @Test
  void aDateThatCannotBeIsRefusedByLine() {
    assertThatThrownBy(() -> timed(i -> time(i, i == 7 ? "'31/31/2030' H:m:s" : "H:m:s.SSS")))
        .hasMessageContainingAll(":9:", "is not a time");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 13, 49})
  void aClockInWholeSecondsIsSpreadWhereverInASecondItStarts(int first) throws IOException {
    assertSame(timed(i -> Integer.toString(1_900_000_000 + (i + first) / 50)), MOTION);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void burstsAreSpreadAtTheSensorsRate(double apartS) throws IOException {
    assertSame(timed(i -> Double.toString(i / 4 * 0.08 + i % 4 * apartS)), MOTION);
  }

  @Test
  void theDelaysOfARadioAreTakenOutAndALossStaysAGap() throws IOException {
    Random random = new Random(3);
    List<Integer> sent =
        IntStream.range(0, 6000).filter(i -> i < 4000 || i >= 4100).boxed().toList();
    StringBuilder text = new StringBuilder(HEADER);
    double arrivalS = 0;
    for (int i : sent) {
      if (i % 4 == 0) {
        // The link stalls for 0.6 s at row 1000, and then delivers its backlog.
        arrivalS =
            Math.max(arrivalS, (i + 3) / 50.0 + 0.05 * random.nextDouble() + (i == 1000 ? 0.6 : 0));
      }
      text.append(arrivalS).append(',').append(both(i)).append('\n');
    }

    List<Sample> samples = exports.read(text.toString());

    assertThat(samples).hasSameSizeAs(sent);
    for (int k = 1; k < samples.size(); k++) {
      double stepS = (sent.get(k) - sent.get(k - 1)) / 50.0;
      assertThat(samples.get(k).t()).as("row %d", k).isCloseTo(sent.get(k) / 50.0, within(0.05));
      assertThat(samples.get(k).t() - samples.get(k - 1).t()).isCloseTo(stepS, within(0.1 * stepS));
    }
  }

  @Test
  void copiesOfARowAreNotTakenForABurst() throws IOException {
    List<Sample> samples =
        exports.read(HEADER + rows(2 * ROWS, i -> i / 2 / 50.0 + "," + both(i / 2)));

    assertThat(samples.stream().distinct()).isEqualTo(MOTION);
  }

  @Test
  void aClockTooCoarseToUseGivesWayToTheRate() throws IOException {
    String minutes = HEADER + rows(i -> time(i, "M/d/yyyy H:mm,") + both(i));

    assertThatThrownBy(() -> exports.read(minutes)).hasMessageContainingAll("'time'", "--rate");
    assertSame(exports.read(minutes, Map.of(ReadOption.RATE, "50")), MOTION);
    assertThat(exports.warnings()).singleElement().asString().contains("timed by their rate");
  }

  @Test
  void aSpreadsheetsDaysAreNotTakenForSeconds() throws IOException {
    String days = HEADER + rows(i -> 47_546 + i / 50.0 / 86_400 + "," + both(i));

    assertThatThrownBy(() -> exports.read(days)).hasMessageContainingAll("--time-unit", "days");
    assertSame(exports.read(days, Map.of(ReadOption.TIME_UNIT, "days")), MOTION);
  }

  @Test
  void rowsWithTheNewestFirstAreRefused() {
    assertThatThrownBy(() -> timed(i -> Double.toString(9 - i / 50.0)))
        .hasMessageContaining("oldest first");
  }

  @Test
  void aLowRateIsNamed() throws IOException {
    assertThatThrownBy(() -> timed(i -> Double.toString(i / 2.0)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(": 2 Hz is too slow");
    assertThat(timed(i -> Double.toString(i / 20.0))).hasSize(ROWS);
    assertThat(timed(i -> Double.toString(i / 12.5))).hasSize(ROWS);
    assertThat(exports.warnings()).singleElement().asString().contains("12.5 Hz is too slow");
  }

  @Test
  void copiesOfARowDoNotHideALowRate() throws IOException {
    exports.read(HEADER + rows(i -> i / 3 * 0.1 + i % 3 * 0.001 + "," + both(i / 3)));

    assertThat(exports.warnings()).singleElement().asString().contains(": 10.2 Hz is too slow");
  }

  private List<Sample> timed(IntFunction<String> time) throws IOException {
    return exports.read(HEADER + rows(i -> "\"" + time.apply(i) + "\"," + both(i)));
  }
}
