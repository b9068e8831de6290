package org.fallgate.rules.run;

import com.espertech.esper.common.client.EventBean;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.BiConsumer;
import org.fallgate.rules.esper.InsertListener;
import org.jspecify.annotations.Nullable;

/**
 * Holds the events of every {@code insert into} until the session processes them. It counts
 * matches, knows which insert led to which, and stops a rule that feeds itself. Owned by the
 * session's thread; any may read the counts.
 */
public final class InsertQueue implements InsertListener {
  /** A second opinion from another model passes the same statements twice; more is a loop. */
  private static final int MAX_LAPS = 3;

  /** For loops through named windows, which Esper works off itself. A minute of Motion is 6000. */
  private static final int MAX_PER_INPUT = 20_000;

  private static final int WITNESSES = 100;

  /** An event on its way, the index of the statement that inserted it, and what led to that. */
  public record Insert(EventBean event, int rule, @Nullable Insert cause) {}

  private final BiConsumer<Integer, String> problems;
  private final Queue<Insert> queue = new ArrayDeque<>();
  private final long[] matches;
  private final boolean[] stopped;
  private @Nullable Insert cause;
  private int sinceInput;
  private int suspect;

  public InsertQueue(int statements, BiConsumer<Integer, String> problems) {
    this.problems = problems;
    matches = new long[statements];
    stopped = new boolean[statements];
  }

  @Override
  public boolean admits(int rule) {
    stopLoop(rule);
    if (!stopped[rule]) {
      matches[rule]++;
    }
    return !stopped[rule];
  }

  @Override
  public void enqueue(EventBean event, int rule) {
    queue.add(new Insert(event, rule, cause));
  }

  /** What is inserted from now on follows from this; null for a new input from outside. */
  public void follow(@Nullable Insert insert) {
    cause = insert;
    if (insert == null) {
      sinceInput = 0;
    }
  }

  public @Nullable Insert next() {
    return queue.poll();
  }

  public long matches(int rule) {
    return matches[rule];
  }

  public void forgetMatches() {
    Arrays.fill(matches, 0);
  }

  /**
   * A loop may pass through shipped statements, which must go on. Site files load last, so the
   * statement to stop is the one in the loop that was loaded last.
   */
  private void stopLoop(int rule) {
    int laps = 0;
    int newest = rule;
    int newestInLap = rule;
    for (Insert earlier = cause; earlier != null; earlier = earlier.cause) {
      newest = Math.max(newest, earlier.rule);
      if (earlier.rule == rule) {
        laps++;
        newestInLap = newest;
      }
    }
    if (laps >= MAX_LAPS) {
      stop(newestInLap);
    }
    suspect = ++sinceInput <= MAX_PER_INPUT - WITNESSES ? rule : Math.max(suspect, rule);
    if (sinceInput == MAX_PER_INPUT) {
      sinceInput = 0;
      stop(suspect);
    }
  }

  private void stop(int rule) {
    if (!stopped[rule]) {
      stopped[rule] = true;
      problems.accept(rule, "feeds itself, and was stopped; keep it from matching what it inserts");
    }
  }
}
