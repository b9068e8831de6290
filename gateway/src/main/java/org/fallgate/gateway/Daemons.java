package org.fallgate.gateway;

/** Threads that do not keep the process alive. */
public final class Daemons {
  private Daemons() {}

  /** It is not started. */
  public static Thread thread(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }
}
