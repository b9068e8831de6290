package org.fallgate.cli.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import org.fallgate.simulator.wearable.capture.Recorder;
import org.jspecify.annotations.Nullable;

/**
 * Says how a recording is going: on a terminal in one line that is rewritten every second, and
 * elsewhere in a line for each tenth. Owned by one thread.
 */
public final class RecordProgress implements Consumer<Recorder.State>, AutoCloseable {
  /** Longer than the pause between a phone's batches. */
  private static final long QUIET_SECONDS = 3;

  private final PrintWriter err;
  private final boolean terminal;
  private final long totalSeconds;
  private final long stepSeconds;
  private @Nullable String opening;
  private boolean warned;
  private long shownSeconds;
  private long samples;
  private long sampleSeconds;
  private int shownLength;

  /**
   * @param opening the line to print once the recording has started
   */
  public RecordProgress(PrintWriter err, boolean terminal, Duration length, String opening) {
    this.err = err;
    this.terminal = terminal;
    this.opening = opening;
    totalSeconds = Math.max(1, Math.round(length.toMillis() / 1000.0));
    stepSeconds = terminal ? 1 : Math.max(1, totalSeconds / 10);
  }

  @Override
  public void accept(Recorder.State state) {
    if (opening != null) {
      err.println(opening);
      opening = null;
    }
    if (state.warning() != null && !warned) {
      close();
      err.println("The gateway cannot use this sensor's data: " + state.warning());
    }
    warned = state.warning() != null;
    long seconds = state.elapsed().toSeconds();
    if (state.samples() > samples) {
      samples = state.samples();
      sampleSeconds = seconds;
    }
    if (seconds >= shownSeconds + stepSeconds) {
      shownSeconds = seconds;
      long quiet = seconds - sampleSeconds;
      show(
          "%s of %s s: %s samples".formatted(seconds, totalSeconds, samples)
              + (state.missed() > 0 ? ", " + state.missed() + " missed" : "")
              + (state.dropped() > 0 ? ", " + state.dropped() + " dropped" : "")
              + (quiet >= QUIET_SECONDS ? ", none for " + quiet + " s" : ""));
    }
  }

  private void show(String line) {
    if (terminal) {
      err.print("\r" + line + " ".repeat(Math.max(0, shownLength - line.length())));
      err.flush();
      shownLength = line.length();
    } else {
      err.println(line);
    }
  }

  /** Ends the line that was being rewritten. */
  @Override
  public void close() {
    if (shownLength > 0) {
      err.println();
      shownLength = 0;
    }
  }
}
