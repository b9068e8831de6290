package org.fallgate.rules.explain;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.Statement;

/**
 * Finds the stage that kept an alert from being raised. It walks back from the first statement that
 * could have raised it, along events that never came and variables that were never set. Used once.
 */
public final class StopFinder {
  private final List<Statement> statements;
  private final Explainer explainer;
  private final Set<Integer> visited = new HashSet<>();

  public StopFinder(List<Statement> statements, Explainer explainer) {
    this.statements = statements;
    this.explainer = explainer;
  }

  public Optional<Explainer.StageResult> of(String alertType) {
    return firstStop(it -> it.alertTypes().contains(alertType));
  }

  private Optional<Explainer.StageResult> firstStop(Predicate<Statement> among) {
    for (int index = 0; index < statements.size(); index++) {
      if (among.test(statements.get(index))
          && explainer.result(index).matches() == 0
          && visited.add(index)) {
        Optional<Explainer.StageResult> stop = stopAt(index);
        if (stop.isPresent()) {
          return stop;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Explainer.StageResult> stopAt(int index) {
    Explainer.StageResult own = explainer.result(index);
    Statement statement = statements.get(index);
    if (own.conditions().isEmpty()) {
      return firstStop(earlier -> feeds(earlier, statement));
    }
    Set<String> failed =
        own.conditions().stream()
            .flatMap(it -> Stream.of(it.text().split("\\W+")))
            .collect(Collectors.toSet());
    return firstStop(earlier -> !Collections.disjoint(earlier.assigned(), failed))
        .or(() -> Optional.of(own));
  }

  private static boolean feeds(Statement earlier, Statement later) {
    Set<String> read = new HashSet<>(later.words());
    later.targets().forEach(read::remove);
    boolean askedItsModel =
        read.contains(EventSchema.VERDICT)
            && earlier.models().stream()
                .anyMatch(model -> later.text().contains("'" + model + "'"));
    return askedItsModel
        || (!earlier.targets().contains(EventSchema.ALERT)
            && !Collections.disjoint(earlier.targets(), read));
  }
}
