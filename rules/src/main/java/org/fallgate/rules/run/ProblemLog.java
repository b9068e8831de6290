package org.fallgate.rules.run;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.fallgate.rules.epl.StatementIndex;
import org.jspecify.annotations.Nullable;

/** What has gone wrong in one session's statements, each told once. Any thread may read. */
public final class ProblemLog {
  private final StatementIndex rules;
  private final Consumer<String> listener;
  private final Map<Integer, String> byRule = new ConcurrentHashMap<>();

  public ProblemLog(StatementIndex rules, Consumer<String> listener) {
    this.rules = rules;
    this.listener = listener;
  }

  /** A negative index stands for a statement that could not be made out. */
  public void report(int rule, String what) {
    if (byRule.putIfAbsent(rule, what) == null) {
      listener.accept((rule < 0 ? "a rule" : rules.describe(rule)) + " " + what);
    }
  }

  public void threw(int rule, Throwable thrown) {
    if (!byRule.containsKey(rule)) {
      Throwable cause = thrown;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      String why = cause.toString().replaceAll("^[\\w.]+\\.|\\p{Cntrl}", "");
      report(rule, "failed (" + why + "); correct it. The other rules go on");
    }
  }

  public boolean any() {
    return !byRule.isEmpty();
  }

  public @Nullable String of(int rule) {
    return byRule.get(rule);
  }
}
