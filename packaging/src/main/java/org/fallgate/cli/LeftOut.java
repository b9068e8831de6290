package org.fallgate.cli;

import java.io.PrintWriter;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import picocli.CommandLine.ExitCode;

/** Reports what a command over many recordings goes on without. */
final class LeftOut implements Consumer<BadInputException> {
  private final PrintWriter err;
  private boolean anyBadRow;

  LeftOut(PrintWriter err) {
    this.err = err;
  }

  /** A row of a {@code labels.csv}, which its author can correct. Call it from one thread. */
  @Override
  public void accept(BadInputException badRow) {
    anyBadRow = true;
    recording(badRow);
  }

  /**
   * A recording that cannot be read, as a few in the public datasets cannot. Any thread may call.
   */
  void recording(BadInputException problem) {
    err.println("Left out: " + problem.getMessage());
  }

  /** A bad row fails the command once it has done the rest, so that a script notices. */
  int exitCode() {
    return anyBadRow ? ExitCode.USAGE : ExitCode.OK;
  }
}
