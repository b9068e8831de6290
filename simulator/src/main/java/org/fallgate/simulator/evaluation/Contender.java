package org.fallgate.simulator.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.models.Manifest;
import org.fallgate.models.Model;
import org.fallgate.rules.RuleFile;

/**
 * A detector in the comparison: a profile, or a paper's baseline under that profile's rules.
 *
 * @param detectors compiled so that {@code profile} asks this contender's models
 */
public record Contender(String name, String profile, Detectors detectors) {
  private static final int TIMED_RUNS = 101;

  /** The profile, and each model beside its own whose manifest calls itself its baseline. */
  public static List<Contender> of(String profile, Detectors detectors) {
    Contender main = new Contender(profile, profile, detectors);
    List<Contender> all = new ArrayList<>(List.of(main));
    for (Model model : main.models()) {
      String name = model.manifest().name();
      for (Path other : manifestsBeside(model.manifest())) {
        if (paper(other).path("baseline_of").asText().equals(name)) {
          all.add(main.replacing(name, Manifest.read(other).name()));
        }
      }
    }
    return all;
  }

  /** What each model's manifest says of its paper, for those that have one. */
  public List<JsonNode> papers() {
    return models().stream()
        .map(model -> paper(model.manifest().file()))
        .filter(JsonNode::isObject)
        .toList();
  }

  /** Whether it can confirm a fall from acceleration alone: with no model, or with one that can. */
  public boolean needsNoGyroscope() {
    return models().isEmpty()
        || models().stream()
            .map(model -> model.manifest().signals())
            .anyMatch(signals -> !signals.contains("gx") && !signals.contains("tiltRateDps"));
  }

  /** For each model, the median time of one inference. */
  public List<Double> inferenceMs() {
    return models().stream().map(Contender::medianMs).toList();
  }

  public double megabytes() {
    return models().stream().mapToLong(it -> it.manifest().onnxFile().toFile().length()).sum()
        / 1e6;
  }

  private List<Model> models() {
    return detectors.rules(profile).models().stream().map(detectors.models()::get).toList();
  }

  private Contender replacing(String model, String baseline) {
    List<RuleFile> files =
        detectors.rules(profile).files().stream()
            .map(it -> new RuleFile(it.path(), it.text().replace(quote(model), quote(baseline))))
            .toList();
    return new Contender(baseline, profile, detectors.with(Map.of(profile, files)));
  }

  private static String quote(String name) {
    return "'" + name + "'";
  }

  private static double medianMs(Model model) {
    float[] window = new float[model.manifest().window() * model.manifest().signals().size()];
    for (int i = 0; i < window.length; i++) {
      window[i] = (float) Math.sin(i);
    }
    double[] times = new double[TIMED_RUNS];
    for (int run = 0; run < times.length; run++) {
      long start = System.nanoTime();
      model.classify(window);
      times[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    return times[TIMED_RUNS / 2];
  }

  private static List<Path> manifestsBeside(Manifest manifest) {
    try (Stream<Path> files = Files.list(manifest.file().resolveSibling(""))) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JsonNode paper(Path manifest) {
    try {
      return Json.read(Files.readString(manifest), JsonNode.class).path("paper");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
