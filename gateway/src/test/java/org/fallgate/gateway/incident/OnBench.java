package org.fallgate.gateway.incident;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.fallgate.gateway.situation.CareState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a fresh {@link Bench}. */
abstract class OnBench {
  static final Actor CARER = Actor.unnamed("carer");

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
    bench.run(() -> bench.coordinator.answers.acknowledge(bench.incident(id), CARER));
  }

  void kill(Duration off) {
    bench.crash();
    bench.wall = bench.wall.plus(off);
    bench.start();
  }

  /** Returns the id of the incident that it opened or joined. */
  String help() {
    return bench.answer(
        () ->
            CompletableFuture.completedFuture(
                bench.coordinator.responder.help("room-1", Actor.unnamed("sensor")).id()));
  }

  void cancel() {
    bench.run(() -> bench.coordinator.answers.cancel("room-1", Actor.unnamed("sensor")));
  }

  void arrive(String id) {
    bench.run(() -> bench.coordinator.answers.arrived(bench.incident(id), CARER));
  }

  String state(String id) {
    return bench.incident(id).status().state().word();
  }

  CareState care() {
    return bench.coordinator.views.care("room-1");
  }

  void resolve(String id) {
    bench.run(() -> bench.coordinator.answers.resolve(bench.incident(id), CARER, Report.NONE));
  }
}
