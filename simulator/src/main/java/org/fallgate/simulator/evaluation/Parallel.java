package org.fallgate.simulator.evaluation;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Work on every core. */
public final class Parallel {
  private Parallel() {}

  /**
   * In order. Each core takes one item at a time, where a parallel stream would leave a run of long
   * recordings to one of them.
   */
  public static <T, R> List<R> map(List<T> items, Function<T, R> work) {
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<CompletableFuture<R>> results =
          items.stream()
              .map(it -> CompletableFuture.supplyAsync(() -> work.apply(it), threads))
              .toList();
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      threads.shutdownNow();
    }
  }
}
