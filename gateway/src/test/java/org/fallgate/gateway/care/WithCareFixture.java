package org.fallgate.gateway.care;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.situation.CareState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a fresh {@link CareFixture}. */
public abstract class WithCareFixture {
  public static final Actor CARER = Actor.unnamed("carer");

  @TempDir Path folder;
  CareFixture bench;

  @BeforeEach
  void open() {
    bench = new CareFixture(folder);
  }

  @AfterEach
  void close() {
    bench.close();
  }

  void restartWith(UnaryOperator<String> editOfConfig) {
    bench.close();
    bench = new CareFixture(folder, editOfConfig);
  }

  void acknowledge(String id) {
    bench.run(() -> bench.loop.answers.acknowledge(bench.incident(id), CARER));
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
                bench.loop.alarms.help("room-1", Actor.unnamed("sensor")).id()));
  }

  void cancel() {
    bench.run(() -> bench.loop.answers.cancel("room-1", Actor.unnamed("sensor")));
  }

  void arrive(String id) {
    bench.run(() -> bench.loop.answers.arrived(bench.incident(id), CARER));
  }

  String state(String id) {
    return Json.word(bench.incident(id).status().state());
  }

  CareState care() {
    return bench.loop.views.care("room-1");
  }

  void resolve(String id) {
    bench.run(() -> bench.loop.answers.resolve(bench.incident(id), CARER, Resolution.NONE));
  }
}
