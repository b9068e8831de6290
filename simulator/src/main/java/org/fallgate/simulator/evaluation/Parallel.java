package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/** Work on every core. */
public final class Parallel {
  private Parallel() {}

  /** In order. */
  public static <T, R> List<R> map(List<T> items, Function<T, R> work) {
    List<R> results = new ArrayList<>();
    inOrder(items, work, results::add);
    return results;
  }

  /**
   * Hands each result over on this thread, as soon as those before it have been. Each core takes
   * one item at a time, where a parallel stream would leave a run of long recordings to one of
   * them.
   */
  public static <T, R> void inOrder(List<T> items, Function<T, R> work, Consumer<R> done) {
    ExecutorService threads =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<CompletableFuture<R>> results =
          items.stream()
              .map(it -> CompletableFuture.supplyAsync(() -> work.apply(it), threads))
              .toList();
      results.forEach(it -> done.accept(it.join()));
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      threads.shutdownNow();
    }
  }
}
