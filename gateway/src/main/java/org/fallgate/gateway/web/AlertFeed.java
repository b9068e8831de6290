package org.fallgate.gateway.web;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;

/**
 * Puts alerts on the event stream. A fall waits until it is saved, so that a kill cannot take back
 * what a person has seen, and that resident's later alerts keep their place behind it. A live
 * warning never waits. Safe for any thread.
 */
final class AlertFeed {
  private static final Set<String> SAVED_FIRST =
      Set.of(AlertTypes.FALL, AlertTypes.LONG_LIE, AlertTypes.HELP);

  /** The wait for the disk is bounded already; this covers an incident thread that is stuck. */
  private static final long LONGEST_WAIT_MS = 2000;

  private final Events events;
  private final Map<String, CompletableFuture<?>> shown = new ConcurrentHashMap<>();

  AlertFeed(Events events) {
    this.events = events;
  }

  /**
   * One thread at a time publishes a resident's alerts.
   *
   * @param save hands the alert to the incidents, and completes when it is saved
   */
  void publish(Alert alert, String json, Supplier<CompletableFuture<?>> save) {
    Runnable show = () -> events.alert(alert.resident(), json);
    if (alert.type().equals(AlertTypes.PRE_IMPACT) && !alert.stale()) {
      show.run();
      save.get();
      return;
    }
    // First, so that a client can at once ask for what it has just seen.
    CompletableFuture<?> saved = save.get();
    CompletableFuture<?> turn = shown.getOrDefault(alert.resident(), CompletableFuture.allOf());
    if (SAVED_FIRST.contains(alert.type())) {
      turn = CompletableFuture.allOf(turn, saved).orTimeout(LONGEST_WAIT_MS, TimeUnit.MILLISECONDS);
    }
    shown.put(alert.resident(), turn.handle((done, failure) -> true).thenRun(show));
  }

  /** Completes when every alert so far has been shown. */
  CompletableFuture<?> caughtUp() {
    return CompletableFuture.allOf(shown.values().toArray(CompletableFuture<?>[]::new));
  }
}
