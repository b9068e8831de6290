package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.event.Walk;
import org.fallgate.simulator.recording.dataset.Trial;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Steps and bouts of the test subjects, through the pipeline, with each sensor turned and its
 * gyroscope left out.
 */
class WalkingIT {
  private static final Detectors DETECTORS = Detectors.open(Sources.installed());

  /** A labelled time of one recording, with the walks that were found in that recording. */
  private record Stretch(List<Sample> samples, List<Walk> walks) {
    double seconds() {
      return samples.get(samples.size() - 1).t() - samples.get(0).t();
    }

    double within(Walk walk) {
      double endT = walk.t() + 30 / walk.cadenceSpm();
      return Math.max(
          0,
          Math.min(endT, samples.get(samples.size() - 1).t())
              - Math.max(endT - walk.durationS(), samples.get(0).t()));
    }

    double walkingS() {
      return walks.stream().mapToDouble(this::within).sum();
    }

    double cadenceError() {
      return Math.abs(
          walks.stream().mapToDouble(it -> within(it) * it.cadenceSpm()).sum() / walkingS()
              - spectralCadence(samples));
    }
  }

  @AfterAll
  static void closeModels() {
    DETECTORS.close();
  }

  /** The strongest pace from 66 to 156 a minute, by the mean power over ten-second pieces. */
  private static double spectralCadence(List<Sample> samples) {
    double mean = samples.stream().mapToDouble(Sample::magnitudeG).average().orElseThrow();
    Collection<List<Sample>> pieces =
        samples.stream()
            .collect(Collectors.groupingBy(it -> (int) ((it.t() - samples.get(0).t()) / 10)))
            .values();
    Map<Double, Double> power = new HashMap<>();
    for (double spm = 66; spm <= 156; spm += 0.5) {
      for (List<Sample> piece : pieces) {
        double[] sum = new double[2];
        for (Sample it : piece) {
          sum[0] += (it.magnitudeG() - mean) * Math.cos(2 * Math.PI * spm / 60 * it.t());
          sum[1] += (it.magnitudeG() - mean) * Math.sin(2 * Math.PI * spm / 60 * it.t());
        }
        power.merge(spm, sum[0] * sum[0] + sum[1] * sum[1], Double::sum);
      }
    }
    return Collections.max(power.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private static Stretch play(Trial trial) {
    List<Sample> recorded = trial.load().samples();
    List<Sample> samples =
        recorded.stream()
            .map(
                it ->
                    Sample.of(
                        it.t() - recorded.get(0).t(),
                        0.6 * it.ay() + 0.8 * it.az(),
                        0.6 * it.az() - 0.8 * it.ay(),
                        it.ax()))
            .toList();
    List<Walk> walks = new ArrayList<>();
    try (Pipeline pipeline =
        DETECTORS.start(WearerSetup.DEFAULT.withPlacement(trial.placement()), decision -> {})) {
      pipeline.onWalk(walks::add);
      samples.forEach(pipeline::accept);
      Optional.ofNullable(pipeline.walkSoFar()).ifPresent(walks::add);
    }
    return new Stretch(samples, walks);
  }

  private static Stream<Trial> unseen(String dataset) {
    return Unseen.of(dataset, any -> true).trials().stream();
  }

  private static List<Stretch> played(Stream<Trial> trials, String... activities) {
    return Parallel.map(
        trials.filter(it -> List.of(activities).contains(it.activity())).toList(), WalkingIT::play);
  }

  private static double share(String name, List<Stretch> all) {
    double seconds = all.stream().mapToDouble(Stretch::seconds).sum();
    double share = all.stream().mapToDouble(Stretch::walkingS).sum() / seconds;
    System.out.printf(
        "Walking in %s: %.1f%% of %.0f min, %d stretches%n",
        name, 100 * share, seconds / 60, all.size());
    return share;
  }

  private static void assertFound(String name, List<Stretch> walking) {
    double error =
        walking.stream()
            .filter(it -> it.walkingS() > 0)
            .mapToDouble(Stretch::cadenceError)
            .average()
            .orElseThrow();
    System.out.printf("Cadence in %s: %.1f off%n", name, error);
    assertThat(share(name, walking)).isGreaterThanOrEqualTo(0.9);
    assertThat(error).isLessThanOrEqualTo(3);
  }

  @Test
  void hapt() throws IOException {
    List<Trial> trials = unseen("hapt").toList();
    List<Stretch> whole = Parallel.map(trials, WalkingIT::play);
    Map<Integer, List<Stretch>> byLabel = new HashMap<>();
    for (String line : Files.readAllLines(trials.get(0).path().resolveSibling("labels.txt"))) {
      int[] row = Arrays.stream(line.strip().split(" ")).mapToInt(Integer::parseInt).toArray();
      for (int i = 0; i < trials.size(); i++) {
        if (trials.get(i).path().toString().contains("exp%02d".formatted(row[0]))) {
          byLabel
              .computeIfAbsent(row[2], absent -> new ArrayList<>())
              .add(new Stretch(whole.get(i).samples.subList(row[3], row[4]), whole.get(i).walks));
        }
      }
    }

    assertFound("hapt walking", byLabel.get(1));
    assertThat(
            share("hapt stairs", Stream.of(2, 3).flatMap(it -> byLabel.get(it).stream()).toList()))
        .isGreaterThanOrEqualTo(0.9);
    assertThat(
            share(
                "hapt at rest",
                Stream.of(4, 5, 6).flatMap(it -> byLabel.get(it).stream()).toList()))
        .isLessThanOrEqualTo(0.02);
  }

  @Test
  void motionsense() {
    assertFound("motionsense walking", played(unseen("motionsense"), "walking"));
    assertThat(share("motionsense at rest", played(unseen("motionsense"), "sitting", "standing")))
        .isLessThanOrEqualTo(0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"SA", "SE"})
  void sisfallYoungAndOlder(String group) {
    List<Trial> trials = unseen("sisfall").filter(it -> it.subject().startsWith(group)).toList();

    assertFound("sisfall walking " + group, played(trials.stream(), "D01", "D02"));
    assertThat(
            share(
                "sisfall chair and bed " + group,
                played(trials.stream(), "D07", "D08", "D09", "D10", "D12", "D13", "D14")))
        .isLessThanOrEqualTo(0.02);
  }

  /** It has no labels of walking, so ten seconds that each pass 1.25 g stand for a walk. */
  @Test
  void daphnet() {
    List<Stretch> moving = new ArrayList<>();
    for (Stretch all : played(unseen("daphnet"), "parkinsons")) {
      for (int from = 0; from + 640 <= all.samples.size(); from += 640) {
        List<Sample> piece = all.samples.subList(from, from + 640);
        if (IntStream.range(0, 10)
            .allMatch(
                s ->
                    piece.subList(64 * s, 64 * s + 64).stream()
                            .mapToDouble(Sample::magnitudeG)
                            .summaryStatistics()
                            .getMax()
                        > 1.25)) {
          moving.add(new Stretch(piece, all.walks));
        }
      }
    }

    assertThat(share("daphnet on the move", moving)).isGreaterThanOrEqualTo(0.9);
  }
}
