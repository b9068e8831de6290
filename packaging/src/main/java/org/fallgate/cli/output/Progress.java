package org.fallgate.cli.output;

import java.io.PrintWriter;
import java.util.function.IntConsumer;

/** Says on stderr, at each tenth, how much of a long job is done. Safe for any thread. */
public final class Progress implements IntConsumer {
  private final PrintWriter err;
  private final int total;
  private int shownTenths;

  public Progress(PrintWriter err, int total) {
    this.err = err;
    this.total = total;
  }

  @Override
  public synchronized void accept(int done) {
    int tenths = done * 10 / total;
    if (tenths > shownTenths) {
      shownTenths = tenths;
      err.println(done + " of " + total + " recordings");
    }
  }
}
