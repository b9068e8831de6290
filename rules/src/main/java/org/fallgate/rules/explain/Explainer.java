package org.fallgate.rules.explain;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.runtime.client.EPStatement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.Statement;
import org.jspecify.annotations.Nullable;

/** Keeps how close each statement came to matching. Owned by the session's thread. */
public final class Explainer {
  private static final class Closest {
    double distance = Double.MAX_VALUE;
    long held;
    @Nullable Double t;
    List<FailedCondition> misses = List.of();
  }

  /**
   * How the statement at an index fared.
   *
   * @param t when it first matched, or else came closest; null if nothing reached it
   */
  public record StageResult(
      int statement, long matches, @Nullable Double t, List<FailedCondition> misses) {}

  private final Map<Integer, Closest> closest = new HashMap<>();

  /**
   * {@code deployed} finds a statement by name, and gives null for a probe that did not compile.
   */
  public Explainer(
      List<ConditionProbe> probes,
      Function<String, @Nullable EPStatement> deployed,
      DoubleSupplier clockT) {
    for (ConditionProbe probe : probes) {
      EPStatement statement = deployed.apply(probe.id());
      if (statement != null) {
        Closest best = new Closest();
        closest.put(probe.statement(), best);
        statement.addListener(
            (arrived, left, source, owner) -> {
              for (EventBean row : arrived == null ? new EventBean[0] : arrived) {
                judge(probe.condition(), row, best, clockT.getAsDouble());
              }
            });
      }
    }
  }

  private static void judge(Condition condition, EventBean row, Closest best, double t) {
    double distance = condition.distance(row);
    best.held += distance == 0 ? 1 : 0;
    if (distance < best.distance) {
      best.distance = distance;
      best.t = t;
      best.misses = distance == 0 ? List.of() : condition.misses(row);
    }
  }

  /** The stages: what inserts anything but a {@code State}, or tests a parameter. */
  public List<StageResult> results(
      List<Statement> statements, Set<String> parameters, IntToLongFunction insertCounts) {
    List<StageResult> all = new ArrayList<>();
    for (int index = 0; index < statements.size(); index++) {
      Statement statement = statements.get(index);
      List<String> targets = statement.targets();
      boolean tuned =
          closest.containsKey(index)
              && List.of(statement.code().split("\\W+")).stream().anyMatch(parameters::contains);
      if (targets.isEmpty() ? tuned : !targets.contains(EventSchema.STATE)) {
        Closest best = closest.getOrDefault(index, new Closest());
        long matches = targets.isEmpty() ? best.held : insertCounts.applyAsLong(index);
        all.add(
            new StageResult(
                index,
                matches,
                matches > 0 && best.held == 0 ? null : best.t,
                matches > 0 ? List.of() : best.misses));
      }
    }
    return all;
  }
}
