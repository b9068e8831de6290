package org.fallgate.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ModelLibraryTest {
  private static final Path SHIPPED =
      Path.of(System.getProperty("fallgate.home"), "models/trained");

  @TempDir Path folder;

  static List<String> shipped() throws IOException {
    try (Stream<Path> files = Files.list(SHIPPED)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".json"))
          .map(name -> name.replace(".json", ""))
          .sorted()
          .toList();
    }
  }

  /** Training stores its own outputs for made-up windows in the manifest. */
  @ParameterizedTest
  @MethodSource("shipped")
  void javaGivesTheOutputsThatTrainingGave(String name) throws IOException {
    JsonNode probes = new ObjectMapper().readTree(SHIPPED.resolve(name + ".json").toFile());
    assertThat(probes.get("probes")).isNotEmpty();
    try (ModelLibrary library = new ModelLibrary(List.of(SHIPPED), ModelLibrary.CPU)) {
      Model model = library.get(name);
      for (JsonNode probe : probes.get("probes")) {
        float[] output = model.classify(probe(model.manifest(), probe.get("gain").asDouble()));
        for (int i = 0; i < output.length; i++) {
          assertThat(output[i]).isCloseTo(probe.get("output").get(i).floatValue(), within(1e-4f));
        }
      }
    }
  }

  @Test
  void aChangedModelIsRefused() throws IOException {
    copyWarn();
    Files.write(folder.resolve("warn.onnx"), new byte[] {0}, StandardOpenOption.APPEND);

    assertRefused("warn.onnx", "checksum");
  }

  @Test
  void theNewestIrVersionLoadsAndANewerOneIsRefusedWithThatReason() throws Exception {
    copyWarnWithIrVersion(Model.NEWEST_IR_VERSION);
    try (ModelLibrary library = new ModelLibrary(List.of(folder), ModelLibrary.CPU)) {
      assertThat(library.get("warn").manifest().name()).isEqualTo("warn");
    }

    copyWarnWithIrVersion(Model.NEWEST_IR_VERSION + 1);
    assertRefused("warn.onnx", "IR version 11", "reads is 10", "ir_version = 10");
  }

  @Test
  void aMissingModelIsRefused() throws IOException {
    assertRefused("warn.json", "no such manifest");
    copyWarn();
    Files.delete(folder.resolve("warn.onnx"));
    assertRefused("warn.onnx", "cannot be read");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"window\": | \"window\": 7, \"was\": | its input has the shape",
        "\"daily\", | | its output has the shape",
        "\"rate_hz\" | \"rate\" | \"rate_hz\" is missing",
        "\"classes\": | classes | warn.json:5: not valid JSON"
      })
  void aManifestThatDisagreesIsRefused(String before, String after, String message)
      throws IOException {
    copyWarn();
    Path manifest = folder.resolve("warn.json");
    Files.writeString(
        manifest, Files.readString(manifest).replace(before, after == null ? "" : after));

    assertRefused("warn.", message);
  }

  @Test
  void aProviderThatIsNotThereFallsBackToTheCpu() {
    try (ModelLibrary library = new ModelLibrary(List.of(SHIPPED), "cuda")) {
      Model model = library.get("warn");

      assertThat(model.classify(probe(model.manifest(), 1))).hasSize(2);
    }
  }

  private void copyWarn() throws IOException {
    for (String file : List.of("warn.json", "warn.onnx")) {
      Files.copy(SHIPPED.resolve(file), folder.resolve(file));
    }
  }

  private void copyWarnWithIrVersion(int version) throws Exception {
    byte[] onnx = Files.readAllBytes(SHIPPED.resolve("warn.onnx"));
    onnx[1] = (byte) version;
    Files.write(folder.resolve("warn.onnx"), onnx);
    String sum = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(onnx));
    String manifest = Files.readString(SHIPPED.resolve("warn.json"));
    Files.writeString(folder.resolve("warn.json"), manifest.replaceFirst("[0-9a-f]{64}", sum));
  }

  private void assertRefused(String... parts) {
    try (ModelLibrary library = new ModelLibrary(List.of(folder), ModelLibrary.CPU)) {
      assertThatThrownBy(() -> library.get("warn"))
          .isInstanceOf(ModelException.class)
          .hasMessageContainingAll(parts)
          .hasMessageNotContaining("\n");
    }
  }

  private static float[] probe(Manifest manifest, double gain) {
    int columns = manifest.signals().size();
    float[] window = new float[manifest.window() * columns];
    for (int i = 0; i < window.length; i++) {
      int row = i / columns;
      int column = i % columns;
      window[i] = (float) (gain * Math.abs(Math.sin(0.03 * row * (column + 1) + column)));
    }
    return window;
  }
}
