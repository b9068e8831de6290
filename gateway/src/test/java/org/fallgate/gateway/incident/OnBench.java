package org.fallgate.gateway.incident;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a fresh {@link Bench}. */
abstract class OnBench {
  @TempDir Path folder;
  Bench bench;

  @BeforeEach
  void open() {
    bench = new Bench(folder);
  }

  @AfterEach
  void close() {
    bench.close();
  }

  void restartWith(UnaryOperator<String> editOfConfig) {
    bench.close();
    bench = new Bench(folder, editOfConfig);
  }

  void acknowledge(String id) {
    bench.run(() -> bench.coordinator.responder.acknowledge(bench.incident(id), "carer"));
  }

  void resolve(String id) {
    bench.run(() -> bench.coordinator.responder.resolve(bench.incident(id), "carer"));
  }
}
