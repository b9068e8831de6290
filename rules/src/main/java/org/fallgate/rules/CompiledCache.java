package org.fallgate.rules;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.compiler.client.util.EPCompiledIOUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compiled rules on disk. Compiling takes seconds; a cache that fails only costs that time. */
final class CompiledCache {
  private static final Logger LOG = LoggerFactory.getLogger(CompiledCache.class);

  private final Path folder;

  CompiledCache(Path folder) {
    this.folder = folder;
  }

  EPCompiled get(String key, Supplier<EPCompiled> compile) {
    Path file = folder.resolve("rules-" + key + ".jar");
    if (Files.isRegularFile(file)) {
      try {
        return EPCompiledIOUtil.read(file.toFile());
      } catch (IOException | RuntimeException e) {
        LOG.warn("{} is damaged, so the rules are compiled again: {}", file, e.toString());
      }
    }
    EPCompiled compiled = compile.get();
    try {
      Path draft = Files.createTempFile(Files.createDirectories(folder), "rules", ".tmp");
      EPCompiledIOUtil.write(compiled, draft.toFile());
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.info("Compiled rules cannot be kept in {}: {}", folder, e.toString());
    }
    return compiled;
  }
}
