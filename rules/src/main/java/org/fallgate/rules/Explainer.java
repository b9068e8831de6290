package org.fallgate.rules;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPStatement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps how close each statement came to matching. Owned by the session's thread. */
final class Explainer {
  private static final class Closest {
    double distance = Double.MAX_VALUE;
    long held;
    @Nullable Double t;
    List<Explanation.Miss> misses = List.of();
  }

  private final RuleSet rules;
  private final Map<Integer, Closest> closest = new HashMap<>();

  Explainer(RuleSet rules, EPRuntime runtime, DoubleSupplier clockT) {
    this.rules = rules;
    for (Probe probe : rules.probes()) {
      EPStatement statement =
          runtime.getDeploymentService().getStatement(RuleSet.DEPLOYMENT, probe.id());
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
  List<Explanation> explanations(Inserts inserts) {
    List<Explanation> all = new ArrayList<>();
    for (int index = 0; index < rules.statements().size(); index++) {
      Statement statement = rules.statements().get(index);
      List<String> targets = statement.targets();
      boolean tuned =
          closest.containsKey(index)
              && List.of(statement.code().split("\\W+")).stream()
                  .anyMatch(rules.thresholds()::containsKey);
      if (targets.isEmpty() ? tuned : !targets.contains(Vocabulary.STATE)) {
        Closest best = closest.getOrDefault(index, new Closest());
        long matches = targets.isEmpty() ? best.held : inserts.matches(index);
        RuleFile file = rules.fileOf(index);
        all.add(
            new Explanation(
                statement.name(file),
                file.name(),
                statement.line(),
                matches,
                matches > 0 && best.held == 0 ? null : best.t,
                matches > 0 ? List.of() : best.misses));
      }
    }
    return all;
  }
}
