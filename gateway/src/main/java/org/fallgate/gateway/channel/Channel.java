package org.fallgate.gateway.channel;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Sends one message once. Retries and escalation are not its job. Any thread may call. Two that
 * send to the same place in the same way are equal.
 */
public interface Channel {

  /** Never blocks, and completes within a time limit; a failure is a {@link SendException}. */
  CompletableFuture<Void> send(Message message);

  /** What is known to be wrong without sending anything. */
  default @Nullable String problem() {
    return null;
  }

  /** Whether its problem would keep a call from getting through. */
  default boolean down() {
    return problem() != null;
  }
}
