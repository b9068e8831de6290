package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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

/** Follows "Adding your own model" in docs/models.md, with that page's own files and command. */
class OwnModelTest {
  @TempDir Path folder;

  @Test
  void aModelAManifestAndARuleFileAreEnough() throws IOException, NoSuchAlgorithmException {
    String page = Files.readString(Path.of(System.getProperty("fallgate.home"), "docs/models.md"));
    String steps = page.substring(page.indexOf("## Adding your own model"));
    Path own = Files.createDirectory(folder.resolve("own"));
    byte[] model = largerMeanWins();
    String checksum = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(model));
    Files.write(own.resolve("mine.onnx"), model);
    Files.writeString(own.resolve("mine.json"), block(steps, "json").replace("CHECKSUM", checksum));
    Files.writeString(own.resolve("mine.epl"), block(steps, "epl"));
    Files.write(
        folder.resolve("fall.csv"),
        Csv.rows(Scenario.once(Step.parse("stand:1,walk:4,fall:6"), 100, 1).remaining()));

    Cli run =
        Cli.run(
            Arrays.stream(block(steps, "sh").strip().split(" "))
                .skip(1)
                .map(word -> Files.exists(folder.resolve(word)) ? folder.resolve(word) : word)
                .toArray());

    assertThat(run.err()).isEmpty();
    assertThat(run.out()).containsPattern("s  fall +rule suspected-fall, model mine");
  }

  private static String block(String text, String language) {
    return text.split("```" + language + "\n")[1].split("```")[0];
  }

  /** An ONNX graph: the softmax of two signals' means. The numbers are onnx.proto's fields. */
  private static byte[] largerMeanWins() {
    byte[] overRows = message(5, text(1, "axes"), number(8, 1), number(20, 7));
    byte[] dropAxis = message(5, text(1, "keepdims"), number(3, 0), number(20, 2));
    byte[] graph =
        message(
            7,
            message(1, text(1, "in"), text(2, "mean"), text(4, "ReduceMean"), overRows, dropAxis),
            message(1, text(1, "mean"), text(2, "out"), text(4, "Softmax")),
            text(2, "mine"),
            floats(11, "in", 1, 25, 2),
            floats(12, "out", 1, 2));
    return joined(number(1, 8), graph, message(8, number(2, 17)));
  }

  private static byte[] floats(int field, String name, int... shape) {
    byte[][] sizes =
        Arrays.stream(shape).mapToObj(size -> message(1, number(1, size))).toArray(byte[][]::new);
    return message(field, text(1, name), message(2, message(1, number(1, 1), message(2, sizes))));
  }

  private static byte[] text(int field, String value) {
    return message(field, value.getBytes(StandardCharsets.UTF_8));
  }

  private static byte[] message(int field, byte[]... parts) {
    byte[] body = joined(parts);
    return joined(varint(field << 3 | 2), varint(body.length), body);
  }

  private static byte[] number(int field, int value) {
    return joined(varint(field << 3), varint(value));
  }

  private static byte[] varint(int value) {
    return value < 128
        ? new byte[] {(byte) value}
        : joined(new byte[] {(byte) (value | 128)}, varint(value >> 7));
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
