package org.fallgate.models;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession.SessionOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds models by name and loads each once. Safe for any thread. */
public final class ModelLibrary implements AutoCloseable {
  public static final String CPU = "cpu";
  public static final List<String> PROVIDERS = List.of(CPU, "cuda", "tensorrt");

  private static final Logger LOG = LoggerFactory.getLogger(ModelLibrary.class);

  private final List<Path> folders;
  private final String provider;
  private final Map<String, Model> loaded = new ConcurrentHashMap<>();

  /** Where two folders hold a model of one name, the earlier folder wins. */
  public ModelLibrary(List<Path> folders, String provider) {
    if (!PROVIDERS.contains(provider)) {
      throw new ModelException("provider " + provider + " is unknown; use one of " + PROVIDERS);
    }
    this.folders = List.copyOf(folders);
    this.provider = provider;
  }

  /** The model whose manifest is {@code NAME.json}, checked against that manifest. */
  public Model get(String name) {
    Model model = loaded.get(name);
    return model != null ? model : loaded.computeIfAbsent(name, this::load);
  }

  @Override
  public void close() {
    loaded.values().forEach(Model::close);
  }

  private Model load(String name) {
    Path file =
        folders.stream()
            .map(folder -> folder.resolve(name + ".json"))
            .filter(Files::exists)
            .findFirst()
            .orElseThrow(
                () ->
                    new ModelException(
                        "%s: no such manifest; add it with its .onnx file, or correct the rule"
                            .formatted(folders.get(0).resolve(name + ".json"))));
    Manifest manifest = Manifest.read(file);
    if (!provider.equals(CPU)) {
      try {
        return open(manifest, provider);
      } catch (ModelException e) {
        LOG.warn("Model {} runs on the CPU, not on {}: {}", name, provider, e.getMessage());
      }
    }
    return open(manifest, CPU);
  }

  private static Model open(Manifest manifest, String provider) {
    OrtEnvironment environment =
        OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "fallgate");
    try (SessionOptions options = new SessionOptions()) {
      // The models are small: a pool of spinning threads would cost more than it saves.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      if (provider.equals("cuda")) {
        options.addCUDA();
      } else if (provider.equals("tensorrt")) {
        options.addTensorrt(0);
      }
      return new Model(manifest, environment, options);
    } catch (OrtException e) {
      throw new ModelException(provider + " is not available: " + e.getMessage());
    }
  }
}
