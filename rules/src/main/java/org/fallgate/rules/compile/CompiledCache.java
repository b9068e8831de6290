package org.fallgate.rules.compile;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compiled rules on disk. Compiling takes seconds; a cache that fails only costs that time. */
public final class CompiledCache {
  /** Those used least recently go first. Each is about a quarter of a megabyte. */
  static final int MAX_FILES = 32;

  private static final String PREFIX = "rules-";
  private static final Logger LOG = LoggerFactory.getLogger(CompiledCache.class);

  private final Path folder;

  public CompiledCache(Path folder) {
    this.folder = folder;
  }

  public CompiledRules get(String key, Supplier<CompiledRules> compile) {
    Path file = folder.resolve(PREFIX + key + ".bin");
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        CompiledRules compiled = CompiledRules.read(in);
        file.toFile().setLastModified(System.currentTimeMillis());
        return compiled;
      } catch (IOException | RuntimeException e) {
        LOG.warn("{} is damaged, so the rules are compiled again: {}", file, e.toString());
      }
    }
    CompiledRules compiled = compile.get();
    try {
      makeRoom();
      Path draft = Files.createTempFile(folder, PREFIX, ".tmp");
      compiled.write(Files.newOutputStream(draft));
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.info("Compiled rules cannot be kept in {}: {}", folder, e.toString());
    }
    return compiled;
  }

  private void makeRoom() throws IOException {
    // Times are read once, since another process may touch a file while they are sorted.
    Map<File, Long> used = new HashMap<>();
    try (Stream<Path> entries = Files.list(Files.createDirectories(folder))) {
      entries
          .map(Path::toFile)
          .filter(file -> file.getName().matches(PREFIX + "\\w+\\.(bin|tmp)"))
          .forEach(file -> used.put(file, file.lastModified()));
    }
    used.entrySet().stream()
        .sorted(Map.Entry.<File, Long>comparingByValue().reversed())
        .skip(MAX_FILES - 1)
        .forEach(entry -> entry.getKey().delete());
  }
}
