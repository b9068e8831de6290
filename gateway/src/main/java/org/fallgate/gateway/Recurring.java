package org.fallgate.gateway;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a periodic task alive. An executor never runs one again once it has thrown. */
public final class Recurring implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Recurring.class);

  private final String name;
  private final Runnable task;
  private boolean failing;

  /** One thread at a time runs it. A run of failures is logged once. */
  public Recurring(String name, Runnable task) {
    this.name = name;
    this.task = task;
  }

  @Override
  public void run() {
    try {
      task.run();
      failing = false;
    } catch (RuntimeException | Error e) {
      if (!failing) {
        LOG.error("The periodic task '{}' failed, and will be tried again", name, e);
      }
      failing = true;
    }
  }
}
