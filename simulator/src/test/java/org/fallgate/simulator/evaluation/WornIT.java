package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Trials;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real people lying still and real tables, each played over and over. */
class WornIT {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());
  private static final double HALF_AN_HOUR_S = 1800;

  @AfterAll
  static void closeModels() {
    DETECTORS.close();
  }

  private static Stream<Trial> trials(String dataset) {
    return Trials.find(Needs.dataset(dataset), badRow -> fail(badRow)).stream();
  }

  private static double notWornAt(List<Sample> part, double seconds) {
    double stepS = (part.get(part.size() - 1).t() - part.get(0).t()) / (part.size() - 1);
    Stream<Sample> looped =
        IntStream.range(0, (int) (seconds / stepS))
            .mapToObj(i -> part.get(i % part.size()).at(i * stepS));
    return WornTest.notWornAt(DETECTORS, looped::iterator);
  }

  @Test
  void nobodyWhoLiesStillInDsaCountsAsNotWorn() {
    assertThat(trials("dsa").filter(it -> it.activity().startsWith("lying")))
        .hasSize(10)
        .allSatisfy(
            it ->
                assertThat(notWornAt(it.load().samples(), HALF_AN_HOUR_S))
                    .as("%s", it)
                    .isInfinite());
  }

  @Test
  void norInAnyRecordingOfHapt() {
    assertThat(trials("hapt"))
        .isNotEmpty()
        .allSatisfy(
            it -> assertThat(WornTest.notWornAt(DETECTORS, it.load().samples())).isInfinite());
  }

  /** A quarter of a minute may hold no breath that shows, and looping it adds none. */
  @Test
  void nearlyAllOfHaptsShortSpellsOfLyingStayWornWhenLooped() throws IOException {
    Map<String, List<Sample>> byRun = new HashMap<>();
    Path labels = trials("hapt").findFirst().orElseThrow().path().resolveSibling("labels.txt");
    trials("hapt")
        .forEach(
            it ->
                byRun.put(it.path().getFileName().toString().substring(7, 9), it.load().samples()));
    List<Double> times = new ArrayList<>();
    for (String line : Files.readAllLines(labels)) {
      int[] row = Arrays.stream(line.strip().split(" ")).mapToInt(Integer::parseInt).toArray();
      List<Sample> run = byRun.get("%02d".formatted(row[0]));
      if (row[2] == 6 && run != null) {
        times.add(notWornAt(run.subList(row[3], row[4]), 400));
      }
    }
    assertThat(times).hasSize(80).filteredOn(Double::isFinite).hasSizeLessThanOrEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "S01R02_trunk, 65, 97",
    "S02R01_trunk, 0, 36",
    "S02R01_trunk, 65, 148",
    "S02R02_trunk, 0, 30",
    "S07R02_trunk, 0, 26",
    "S02R01_thigh-before, 0, 48",
    "S02R02_thigh-after, 120, 198",
    "S07R02_thigh-before, 0, 50",
    "S01R02_thigh-before, 0, 38",
    "S02R01_ankle-after, 8, 42"
  })
  void aTableOfDaphnetIsKnownWithinFiveMinutes(String file, double fromS, double toS) {
    List<Sample> all =
        trials("daphnet")
            .filter(it -> it.path().endsWith(file + ".csv"))
            .findFirst()
            .orElseThrow()
            .load()
            .samples();

    assertThat(notWornAt(all.stream().filter(it -> it.t() >= fromS && it.t() < toS).toList(), 400))
        .isLessThan(300);
  }
}
