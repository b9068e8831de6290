package org.fallgate.rules;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.common.internal.context.util.EPStatementHandle;
import com.espertech.esper.common.internal.context.util.InternalEventRouteDest;
import com.espertech.esper.common.internal.context.util.InternalEventRouter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the rules and Esper's work queue, so every {@code insert into} passes here. It
 * counts matches, knows which insert led to which, and stops a rule that feeds itself. It costs
 * nothing while no rule matches. Owned by the session's thread; any may read the counts.
 */
final class Inserts implements InternalEventRouteDest {
  /** A second opinion from another model passes the same statements twice; more is a loop. */
  private static final int MAX_LAPS = 3;

  /** For loops through named windows, which Esper works off itself. A minute of Motion is 6000. */
  private static final int MAX_PER_INPUT = 20_000;

  private static final int WITNESSES = 100;

  /** An event on its way, the index of the statement that inserted it, and what led to that. */
  record Insert(EventBean event, int rule, @Nullable Insert cause) {}

  private final InternalEventRouteDest esper;
  private final BiConsumer<Integer, String> problems;
  private final Queue<Insert> queue = new ArrayDeque<>();
  private final long[] matches;
  private final boolean[] stopped;
  private @Nullable Insert cause;
  private int sinceInput;
  private int suspect;

  Inserts(InternalEventRouteDest esper, int statements, BiConsumer<Integer, String> problems) {
    this.esper = esper;
    this.problems = problems;
    matches = new long[statements];
    stopped = new boolean[statements];
  }

  @Override
  public void route(EventBean event, EPStatementHandle author, boolean toWindow, int precedence) {
    int rule = Statement.index(author.getStatementName());
    stopLoop(rule);
    if (!stopped[rule]) {
      matches[rule]++;
      if (toWindow) {
        esper.route(event, author, true, precedence);
      } else {
        queue.add(new Insert(event, rule, cause));
      }
    }
  }

  /** What is inserted from now on follows from this; null for a new input from outside. */
  void follow(@Nullable Insert insert) {
    cause = insert;
    if (insert == null) {
      sinceInput = 0;
    }
  }

  @Nullable Insert next() {
    return queue.poll();
  }

  long matches(int rule) {
    return matches[rule];
  }

  void forgetMatches() {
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

  @Override
  public void setInternalEventRouter(InternalEventRouter router) {
    esper.setInternalEventRouter(router);
  }

  @Override
  public void processThreadWorkQueue() {
    esper.processThreadWorkQueue();
  }

  @Override
  public void dispatch() {
    esper.dispatch();
  }

  @Override
  public String getRuntimeURI() {
    return esper.getRuntimeURI();
  }
}
