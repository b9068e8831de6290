package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.cli.Csv.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchReplayTest {
  private static final List<Sample> FALL =
      Scenario.once(Step.parse("stand:1,walk:4,fall:5"), 238, 1).remaining();

  @TempDir Path folder;

  @Test
  void theTimelineNamesEachAlertAndTheLead() throws IOException {
    Cli run = Cli.run("replay", write("fall.csv", rows(FALL)));

    assertThat(run.exit()).isZero();
    assertThat(run.out()).containsSubsequence("fall.csv", "pre_impact", "fall", "ms before it");
  }

  @Test
  void aBadFileIsOneLineAndDoesNotStopTheOthers() throws IOException {
    Path good = write("good.csv", rows(FALL));
    List<String> damaged = rows(FALL);
    damaged.set(4, "0.02,abc,0,1,0,0,0");

    Cli run =
        Cli.run("replay", "--json", folder.resolve("gone.csv"), write("bad.csv", damaged), good);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(2).containsSubsequence("gone.csv", "bad.csv:5");
    assertThat(run.lines())
        .hasSize(2)
        .allMatch(alert -> alert.get("recording").asText().equals(good.toString()));
  }

  @Test
  void unusableSamplesAreCountedAndChangeNothing() throws IOException {
    Cli clean = Cli.run("replay", "--json", write("fall.csv", rows(FALL)));
    List<String> dirty = rows(FALL);
    dirty.addAll(900, List.of(dirty.get(800), "3.78,NaN,0,1,0,0,0", "3.78,0,0,1,Infinity,0,0"));

    Cli run = Cli.run("replay", "--json", write("fall.csv", dirty));

    assertThat(run.exit()).isZero();
    assertThat(run.out()).isEqualTo(clean.out());
    assertThat(run.err()).contains("dropped 3 samples");
  }

  @Test
  void aFileCutAtThePrintedTimeGivesTheSameWarning() throws IOException {
    JsonNode warning = Cli.run("replay", "--json", write("fall.csv", rows(FALL))).lines().get(0);
    List<Sample> cut = FALL.stream().filter(it -> it.t() <= warning.get("t").asDouble()).toList();

    assertThat(Cli.run("replay", "--json", write("fall.csv", rows(cut))).lines())
        .containsExactly(warning);
  }

  @Test
  void manyFilesAtOnceEachGetTheirOwnAlertsInOrder() throws IOException {
    List<Object> words = new ArrayList<>(List.of("replay", "--json"));
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      Path file = write(i + ".csv", rows(FALL));
      words.add(file);
      expected.addAll(List.of(file + " pre_impact", file + " fall"));
    }

    assertThat(Cli.run(words.toArray()).lines())
        .extracting(alert -> alert.get("recording").asText() + " " + alert.get("type").asText())
        .isEqualTo(expected);
  }

  @Test
  void theFlagsSettleWhatAFileLeavesOpen() throws IOException {
    List<String> counts = new ArrayList<>();
    for (Sample s : FALL) {
      counts.add("arm,0,0,2048,0,0,0");
      counts.add(
          "hip,%s,%s,%s,%s,%s,%s"
              .formatted(
                  s.ax() * 2048,
                  s.ay() * 2048,
                  s.az() * 2048,
                  s.gx() * 16,
                  s.gy() * 16,
                  s.gz() * 16));
    }
    List<Object> words = new ArrayList<>(List.of("replay", "--json", write("raw.csv", counts)));
    words.addAll(
        List.of("--columns", "device,ax,ay,az,gx,gy,gz", "--rate", "238", "--device", "hip"));
    words.addAll(List.of("--accel-scale", "2048", "--gyro-scale", "16"));

    assertThat(Cli.run(words.toArray()).lines())
        .extracting(alert -> alert.get("type").asText())
        .containsExactly("pre_impact", "fall");
  }

  @Test
  void aSlowRecordingSaysItsRate() throws IOException {
    List<String> slow = rows(Scenario.once(Step.parse("stand:3"), 10, 1).remaining());

    Cli run = Cli.run("replay", write("slow.csv", slow));

    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("slow.csv: 10 Hz is too slow");
  }

  private Path write(String name, List<String> rows) throws IOException {
    return Files.write(folder.resolve(name), rows);
  }
}
