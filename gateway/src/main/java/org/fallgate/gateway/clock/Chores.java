package org.fallgate.gateway.clock;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.Recurring;

/**
 * Work that comes round on the steady clock. One that fails keeps no other from running. Not
 * thread-safe.
 */
public final class Chores {
  private static final class Chore {
    final long everyMs;
    final Runnable work;
    long dueMs;

    Chore(long dueMs, long everyMs, Runnable work) {
      this.dueMs = dueMs;
      this.everyMs = everyMs;
      this.work = work;
    }
  }

  private final List<Chore> chores = new ArrayList<>();
  private final Clocks clocks;

  public Chores(Clocks clocks) {
    this.clocks = clocks;
  }

  /** With an {@code everyMs} of 0, it runs at each call of {@link #runDue}. */
  public void add(String name, long firstMs, long everyMs, Runnable work) {
    chores.add(new Chore(clocks.steadyMs() + firstMs, everyMs, new Recurring(name, work)));
  }

  /** In the order that they were added. */
  public void runDue() {
    long now = clocks.steadyMs();
    for (Chore chore : chores) {
      if (now >= chore.dueMs) {
        // Keeps the beat, but does not make up for a long pause.
        chore.dueMs = Math.max(chore.dueMs + chore.everyMs, now + chore.everyMs / 2);
        chore.work.run();
      }
    }
  }
}
