package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.evaluation.Device;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LabelCommandTest {
  @TempDir Path folder;

  @Test
  void aFallBeginsThreeQuarterSecondsBeforeItsMostDisturbedOneHoweverTheSensorIsTurned()
      throws IOException {
    Path file = write("fall.csv", Device.turned(blowAt(4.1, 8), new Random(1)));

    assertThat(Cli.run("label", "--json", file).lines())
        .extracting(it -> it.get("phase").asText() + " " + it.get("from_t") + " " + it.get("to_t"))
        .containsExactly(
            "daily 0.0 3.25",
            "transition 3.25 3.75",
            "fall_initiation 3.25 4.25",
            "impact 4.25 5.25",
            "aftermath 5.25 7.99");
  }

  @Test
  void phasesOutsideTheRecordingAreLeftOut() throws IOException {
    Cli run = Cli.run("label", write("early.csv", blowAt(0.1, 1.2)));

    assertThat(run.out())
        .contains("computed", "fall_initiation", "impact")
        .doesNotContain("daily", "transition", "aftermath");
  }

  @Test
  void aFileThatIsTooShortIsOneLineAndDoesNotStopTheOthers() throws IOException {
    Cli run = Cli.run("label", write("a.csv", blowAt(0.1, 0.5)), write("b.csv", blowAt(2, 4)));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains("a.csv", "too short");
    assertThat(run.out()).contains("b.csv");
  }

  private static List<Sample> blowAt(double blowT, double seconds) {
    return IntStream.range(0, (int) (seconds * 100))
        .mapToObj(
            i -> Sample.of(i / 100.0, 0, 0, Math.abs(i / 100.0 - blowT) < 0.03 ? 4 : 1, 0, 0, 0))
        .toList();
  }

  private Path write(String name, List<Sample> samples) throws IOException {
    return Files.write(folder.resolve(name), Csv.rows(samples));
  }
}
