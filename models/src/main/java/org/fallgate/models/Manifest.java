package org.fallgate.models;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What a model takes and gives. Its input is float32 {@code [1, window, signals]}, oldest row
 * first; an output is float32 {@code [1, classes]}, as probabilities.
 *
 * @param file the {@code NAME.json} file, which lies beside {@code NAME.onnx}
 * @param window rows at {@code rateHz}
 */
public record Manifest(
    Path file,
    List<String> signals,
    double rateHz,
    int window,
    List<String> classes,
    String sha256) {

  private static final ObjectMapper JSON = new ObjectMapper();

  public static Manifest read(Path file) {
    JsonNode root;
    try {
      root = JSON.readTree(Files.readAllBytes(file));
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      int line = place == null ? 1 : place.getLineNr();
      throw new ModelException(file + ":" + line + ": not valid JSON; correct or restore the file");
    } catch (IOException e) {
      throw new ModelException(file + ": cannot be read; check that it exists and may be read");
    }
    require(root.path("rate_hz").asDouble() > 0, file, "rate_hz", "a positive number");
    require(
        root.path("window").isInt() && root.path("window").asInt() > 0,
        file,
        "window",
        "a positive number of rows");
    String sha256 = root.path("sha256").asText();
    require(sha256.matches("\\p{XDigit}{64}"), file, "sha256", "the model's 64-digit checksum");
    return new Manifest(
        file,
        names(root, "signals", file),
        root.path("rate_hz").asDouble(),
        root.path("window").asInt(),
        names(root, "classes", file),
        sha256);
  }

  public String name() {
    return file.getFileName().toString().replaceFirst("\\.json$", "");
  }

  public Path onnxFile() {
    return file.resolveSibling(name() + ".onnx");
  }

  /** The start of the checksum, which tells one training from another. */
  public String version() {
    return sha256.substring(0, 12);
  }

  private static List<String> names(JsonNode root, String key, Path file) {
    List<String> names = new ArrayList<>();
    root.path(key).forEach(node -> names.add(node.asText()));
    require(root.path(key).isArray() && !names.isEmpty(), file, key, "a list of names");
    return List.copyOf(names);
  }

  private static void require(boolean holds, Path file, String key, String wanted) {
    if (!holds) {
      throw new ModelException(file + ": \"" + key + "\" is missing or wrong; give " + wanted);
    }
  }
}
