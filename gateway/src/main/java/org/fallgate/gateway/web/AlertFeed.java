package org.fallgate.gateway.web;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;

/**
 * Puts alerts on the event stream. Each waits until it is saved, so that a kill cannot take back
 * what a person has seen, and until it is known to be news. A resident's alerts keep their order. A
 * live warning never waits. Safe for any thread.
 */
final class AlertFeed {

  /** The wait for the disk is bounded already; this covers an incident thread that is stuck. */
  private static final long LONGEST_WAIT_MS = 2000;

  private final Events events;
  private final Map<String, CompletableFuture<?>> shown = new ConcurrentHashMap<>();

  AlertFeed(Events events) {
    this.events = events;
  }

  /**
   * @param save hands the alert to the incidents, and completes when it is saved: with false if it
   *     is no news
   */
  void publish(Alert alert, String json, Supplier<CompletableFuture<Boolean>> save) {
    Runnable show = () -> events.alert(alert.resident(), json);
    if (alert.type().equals(AlertTypes.PRE_IMPACT) && !alert.stale()) {
      show.run();
      save.get();
      return;
    }
    // First, so that a client can at once ask for what it has just seen.
    CompletableFuture<Boolean> news =
        save.get()
            .exceptionally(failure -> true)
            .completeOnTimeout(true, LONGEST_WAIT_MS, TimeUnit.MILLISECONDS);
    shown.compute(
        alert.resident(),
        (resident, turn) ->
            news.thenAcceptBoth(
                turn == null ? news : turn.handle((done, failure) -> true),
                (isNews, ready) -> {
                  if (isNews) {
                    show.run();
                  }
                }));
  }

  /** Completes when every alert so far has been shown. */
  CompletableFuture<?> caughtUp() {
    return CompletableFuture.allOf(shown.values().toArray(CompletableFuture<?>[]::new));
  }
}
