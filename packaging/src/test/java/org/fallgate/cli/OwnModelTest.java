package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.cli.OnnxGraph.input;
import static org.fallgate.cli.OnnxGraph.mean;
import static org.fallgate.cli.OnnxGraph.model;
import static org.fallgate.cli.OnnxGraph.node;
import static org.fallgate.cli.OnnxGraph.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows "Adding your own model" in docs/models.md, with that page's own files and command. */
class OwnModelTest {
  private static final String FOUND = "s  fall +rule suspected-fall, model mine";

  @TempDir Path folder;

  private Cli replayWith(byte[] model) throws IOException, NoSuchAlgorithmException {
    String steps = Manual.section("docs/models.md", "## Adding your own model");
    Path own = Files.createDirectory(folder.resolve("own"));
    String checksum = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(model));
    Files.write(own.resolve("mine.onnx"), model);
    Files.write(own.resolve("mine.onnx.data"), new byte[8]);
    Files.writeString(
        own.resolve("mine.json"),
        Manual.blocks(steps, "json").get(0).replace("CHECKSUM", checksum));
    Files.writeString(own.resolve("mine.epl"), Manual.blocks(steps, "epl").get(0));
    Files.write(
        folder.resolve("fall.csv"),
        Csv.rows(Scenario.once(Step.parse("stand:1,walk:4,fall:6"), 100, 1).remaining()));
    return Cli.run(
        Arrays.stream(Manual.blocks(steps, "sh").get(0).strip().split(" "))
            .skip(1)
            .map(word -> Files.exists(folder.resolve(word)) ? folder.resolve(word) : word)
            .toArray());
  }

  private void assertRefused(byte[] model, String remedy) throws Exception {
    Cli run = replayWith(model);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("mine.onnx", remedy);
  }

  @Test
  void aModelAManifestAndARuleFileAreEnough() throws Exception {
    Cli run = replayWith(model(mean(1), node("Softmax", "mean", "out"), input(1, 25, 2), output()));

    assertThat(run.err()).isEmpty();
    assertThat(run.out()).containsPattern(FOUND);
  }

  @Test
  void aLabelBeforeTheProbabilitiesIsPassedOver() throws Exception {
    byte[] model =
        model(
            mean(1), OnnxGraph.label(), node("Softmax", "mean", "out"), input(1, 25, 2), output());

    assertThat(replayWith(model).out()).containsPattern(FOUND);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Identity", "LogSoftmax"})
  void outputsThatAreNoProbabilitiesAreRefused(String lastLayer) throws Exception {
    assertRefused(
        model(mean(1), node(lastLayer, "mean", "out"), input(1, 25, 2), output()), "add a softmax");
  }

  @Test
  void signalsBeforeRowsAreRefused() throws Exception {
    assertRefused(
        model(mean(2), node("Softmax", "mean", "out"), input(1, 2, 25), output()),
        "transpose inside the graph");
  }

  @Test
  void weightsInASecondFileAreRefused() throws Exception {
    assertRefused(
        model(
            mean(1),
            OnnxGraph.externalBias(),
            node("Softmax", "sum", "out"),
            input(1, 25, 2),
            output()),
        "keep the weights in the file");
  }
}
