package org.fallgate.cli.output;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.recording.dataset.Trial;
import picocli.CommandLine.ExitCode;

/** Reports what a command over many recordings goes on without. Any thread may call. */
public final class LeftOut implements Consumer<BadInputException> {
  private static final int MOST_TOLD = 25;

  private final PrintWriter err;
  private final AtomicLong count = new AtomicLong();
  private volatile boolean anyBadRow;

  public LeftOut(PrintWriter err) {
    this.err = err;
  }

  /** A row of a {@code labels.csv}, which its author can correct. */
  @Override
  public void accept(BadInputException badRow) {
    anyBadRow = true;
    tell(badRow);
  }

  /**
   * A recording that cannot be read. That makes its row in a {@code labels.csv} a bad one, but
   * nobody can correct the few such files in the public datasets, some of which are labelled
   * folders.
   */
  public void recording(Trial trial, BadInputException problem) {
    if (trial.inLabelledFolder() && !Role.isFixed(trial)) {
      accept(problem);
    } else {
      tell(problem);
    }
  }

  private void tell(BadInputException problem) {
    if (count.incrementAndGet() <= MOST_TOLD) {
      err.println("Left out: " + problem.getMessage());
    }
  }

  /**
   * Gives the exit code. A bad row fails the command once it has done the rest, so that a script
   * notices.
   */
  public int finish() {
    if (count.get() > MOST_TOLD) {
      err.println("Left out: " + (count.get() - MOST_TOLD) + " more");
    }
    return anyBadRow ? ExitCode.USAGE : ExitCode.OK;
  }
}
