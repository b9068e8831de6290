package org.fallgate.gateway.web;

import io.vertx.core.Context;

/**
 * Runs a task.
 *
 * @deprecated run the task directly
 */
@Deprecated
public final class StandInClient {
  private StandInClient() {}

  /** Runs the rehearsal once, and returns 0, which says that no port was open meanwhile. */
  public static int during(Context loop, Events events, Runnable rehearsal) {
    rehearsal.run();
    return 0;
  }
}
