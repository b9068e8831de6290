package org.fallgate.gateway.care;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Recurring;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The incident thread, and the storage thread behind it. Any thread may hand it work. */
final class CareThread {
  private static final Logger LOG = LoggerFactory.getLogger(CareThread.class);

  private final ScheduledThreadPoolExecutor thread = executor("incidents");
  private final ScheduledThreadPoolExecutor storageThread = executor("storage");
  private final List<Runnable> answers = new ArrayList<>();
  private final Runnable settling;
  private boolean closed;

  /**
   * @param settle follows each piece of work, and is given what hands out the results so far
   */
  CareThread(Consumer<Runnable> settle) {
    settling =
        new Recurring(
            "commit and send",
            () -> {
              List<Runnable> ready = List.copyOf(answers);
              answers.clear();
              settle.accept(() -> ready.forEach(Runnable::run));
            });
  }

  private static ScheduledThreadPoolExecutor executor(String name) {
    return new ScheduledThreadPoolExecutor(
        1, work -> new Thread(work, name), new ThreadPoolExecutor.DiscardPolicy());
  }

  CareLoop.Threads threads() {
    return new CareLoop.Threads(this::run, storageThread);
  }

  void every(long ms, Runnable work) {
    thread.scheduleWithFixedDelay(() -> run(work), ms, ms, TimeUnit.MILLISECONDS);
  }

  /** Begins no commit. */
  void runUnsettled(Runnable work) {
    thread.execute(work);
  }

  CompletableFuture<?> run(Runnable work) {
    return get(
        () -> {
          work.run();
          return true;
        });
  }

  <T> CompletableFuture<T> get(Supplier<T> work) {
    return ask(() -> CompletableFuture.completedFuture(work.get()));
  }

  /** {@code work} runs on the incident thread, and so must whatever completes its result. */
  <T> CompletableFuture<T> ask(Supplier<CompletableFuture<T>> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    thread.execute(
        () -> {
          if (!closed) {
            CompletableFuture.completedFuture(work)
                .thenCompose(Supplier::get)
                .whenComplete((value, failure) -> answer(result, value, failure));
            settling.run();
          }
        });
    return result;
  }

  private <T> void answer(CompletableFuture<T> result, T value, @Nullable Throwable failure) {
    if (failure == null) {
      answers.add(() -> result.complete(value));
      return;
    }
    if (!(failure.getCause() instanceof BadInputException)) {
      LOG.error("Incident work failed", failure);
    }
    result.completeExceptionally(failure);
  }

  /** Runs {@code last} after the work so far, and waits for both threads to end. */
  void close(Runnable last) {
    thread.execute(
        () -> {
          closed = true;
          last.run();
        });
    try {
      for (ScheduledThreadPoolExecutor each : List.of(thread, storageThread)) {
        each.shutdown();
        if (!each.awaitTermination(20, TimeUnit.SECONDS)) {
          LOG.error("The database did not close in time");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
