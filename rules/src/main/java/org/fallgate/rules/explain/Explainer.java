package org.fallgate.rules.explain;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.runtime.client.EPStatement;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.Statement;
import org.jspecify.annotations.Nullable;

/** Keeps how each statement matched, or how close it came. Owned by the session's thread. */
public final class Explainer {
  private static final class Outcome {
    double distance = Double.MAX_VALUE;
    long held;
    long inserts;
    @Nullable Double t;
    List<JudgedCondition> closest = List.of();
    List<JudgedCondition> lastHeld = List.of();
  }

  /**
   * How the statement at an index fared.
   *
   * @param t when it first matched, or else came closest; null if nothing reached it
   * @param conditions those that decided it then
   */
  public record StageResult(
      int statement, long matches, @Nullable Double t, List<JudgedCondition> conditions) {}

  private final List<Statement> statements;
  private final DoubleSupplier clockT;
  private final Outcome[] outcomes;
  private final Set<Integer> probed = new HashSet<>();
  private double fromT = Double.NEGATIVE_INFINITY;
  private double toT = Double.POSITIVE_INFINITY;

  /**
   * {@code deployed} finds a statement by name, and gives null for a probe that did not compile.
   */
  public Explainer(
      List<Statement> statements,
      List<ConditionProbe> probes,
      Function<String, @Nullable EPStatement> deployed,
      DoubleSupplier clockT) {
    this.statements = statements;
    this.clockT = clockT;
    outcomes = Stream.generate(Outcome::new).limit(statements.size()).toArray(Outcome[]::new);
    for (ConditionProbe probe : probes) {
      EPStatement statement = deployed.apply(probe.id());
      if (statement != null) {
        probed.add(probe.statement());
        statement.addListener(
            (arrived, left, source, owner) -> {
              for (EventBean row : arrived == null ? new EventBean[0] : arrived) {
                judge(probe.condition(), row, outcomes[probe.statement()]);
              }
            });
      }
    }
  }

  /** Leaves out of the results what happens at other times. */
  public void limitTo(double firstT, double lastT) {
    fromT = firstT;
    toT = lastT;
  }

  private boolean counts() {
    return clockT.getAsDouble() >= fromT && clockT.getAsDouble() <= toT;
  }

  private void judge(Condition condition, EventBean row, Outcome outcome) {
    double distance = condition.distance(row);
    if (distance == 0) {
      outcome.lastHeld = condition.deciding(row);
    }
    if (counts()) {
      outcome.held += distance == 0 ? 1 : 0;
      if (distance < outcome.distance) {
        outcome.distance = distance;
        outcome.t = clockT.getAsDouble();
        outcome.closest = condition.deciding(row);
      }
    }
  }

  public void inserted(int statement) {
    outcomes[statement].inserts += counts() ? 1 : 0;
  }

  /** The conditions of a statement's latest match; none if it has no probe. */
  public List<JudgedCondition> lastHeld(int statement) {
    return outcomes[statement].lastHeld;
  }

  public StageResult result(int statement) {
    Outcome it = outcomes[statement];
    long matches = statements.get(statement).targets().isEmpty() ? it.held : it.inserts;
    // A probe can disagree with its statement, as when an output clause holds a match back.
    boolean agree = (matches > 0) == (it.held > 0);
    return new StageResult(
        statement, matches, matches > 0 && !agree ? null : it.t, agree ? it.closest : List.of());
  }

  /** The stages: what inserts anything but a {@code State}, or tests a parameter. */
  public List<StageResult> stages(Set<String> parameters) {
    return IntStream.range(0, statements.size())
        .filter(index -> isStage(index, parameters))
        .mapToObj(this::result)
        .toList();
  }

  private boolean isStage(int index, Set<String> parameters) {
    Statement statement = statements.get(index);
    return statement.targets().isEmpty()
        ? probed.contains(index) && statement.words().stream().anyMatch(parameters::contains)
        : !statement.targets().contains(EventSchema.STATE);
  }
}
