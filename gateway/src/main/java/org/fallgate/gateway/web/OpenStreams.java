package org.fallgate.gateway.web;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * The WebSockets and event streams that are open. Their token was checked once, so each is checked
 * again when the config changes. Owned by the event loop.
 */
final class OpenStreams {
  /** A request that holds its connection. */
  record Handle(BooleanSupplier closed, Runnable close) {}

  private final AccessControl access;
  private final Map<Handle, AccessControl.Grant> grants = new HashMap<>();

  OpenStreams(AccessControl access) {
    this.access = access;
  }

  void add(Handle stream, AccessControl.Grant grant) {
    grants.put(stream, grant);
    closeWithdrawn();
  }

  void closeWithdrawn() {
    grants.keySet().removeIf(stream -> stream.closed.getAsBoolean());
    for (Map.Entry<Handle, AccessControl.Grant> entry : Map.copyOf(grants).entrySet()) {
      if (!access.stillGood(entry.getValue())) {
        grants.remove(entry.getKey());
        entry.getKey().close.run();
      }
    }
  }
}
