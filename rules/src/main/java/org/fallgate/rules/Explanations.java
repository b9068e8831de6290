package org.fallgate.rules;

import com.espertech.esper.common.client.EventBean;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.StatementIndex;
import org.fallgate.rules.explain.Explainer;
import org.fallgate.rules.explain.JudgedCondition;
import org.fallgate.rules.explain.StopFinder;
import org.fallgate.rules.run.InsertQueue.Insert;
import org.jspecify.annotations.Nullable;

/**
 * Why one session's rules matched, or did not. Margins need rules compiled as {@link
 * Compiling#EXPLAINED}. Owned by the session's thread.
 */
public final class Explanations {
  private static final double NEVER_S = 900_000;

  private final RuleSet rules;
  private final StatementIndex statements;
  private final Explainer explainer;
  private @Nullable Consumer<String> onMatch;
  private @Nullable Insert lastAlert;

  Explanations(RuleSet rules, Explainer explainer) {
    this.rules = rules;
    statements = rules.statements();
    this.explainer = explainer;
  }

  void inserted(Insert insert) {
    explainer.inserted(insert.rule());
    if (onMatch != null && !insert.event().getEventType().getName().equals(EventSchema.STATE)) {
      onMatch.accept(statements.nameOf(insert.rule()));
    }
  }

  void alerting(Insert alert) {
    lastAlert = alert;
  }

  /** Hears the name of each statement that inserts anything but a {@code State}. */
  public void onMatch(Consumer<String> listener) {
    onMatch = listener;
  }

  /** Has {@link #stages} and {@link #stopOf} tell only of this time. */
  public void limitTo(double fromT, double toT) {
    explainer.limitTo(fromT, toT);
  }

  /** How each stage has fared so far. */
  public List<Explanation> stages() {
    return explainer.stages(rules.thresholds().keySet()).stream().map(this::explanation).toList();
  }

  /** The stage that has kept an alert of this type from being raised, if one is found. */
  public Optional<Explanation> stopOf(String alertType) {
    return new StopFinder(statements.all(), explainer).of(alertType).map(this::explanation);
  }

  /** What led to the alert that is being raised, earliest first. Ask while it is being heard. */
  public List<Explanation.Cause> causes() {
    Deque<Explanation.Cause> causes = new ArrayDeque<>();
    for (Insert insert = lastAlert; insert != null; insert = insert.cause()) {
      int index = insert.rule();
      causes.addFirst(
          new Explanation.Cause(
              statements.nameOf(index),
              statements.fileOf(index).name(),
              statements.all().get(index).line(),
              margins(explainer.lastHeld(index).stream().filter(Explanations::telling).toList()),
              numbers(insert.event())));
    }
    return List.copyOf(causes);
  }

  /** Not the pace at which a rule runs, nor the time since something that never happened. */
  private static boolean telling(JudgedCondition held) {
    Double value = held.value();
    return !held.text().startsWith("tick") && (value == null || Math.abs(value) < NEVER_S);
  }

  private static Map<String, Double> numbers(EventBean event) {
    Map<String, Double> numbers = new TreeMap<>();
    for (String field : event.getEventType().getPropertyNames()) {
      if (!field.equals("t")
          && event.get(field) instanceof Double value
          && Double.isFinite(value)) {
        numbers.put(field, value);
      }
    }
    return numbers;
  }

  private Explanation explanation(Explainer.StageResult result) {
    int index = result.statement();
    List<Explanation.Margin> conditions = margins(result.conditions());
    boolean matched = result.matches() > 0;
    return new Explanation(
        statements.nameOf(index),
        statements.fileOf(index).name(),
        statements.all().get(index).line(),
        result.matches(),
        result.t(),
        matched ? List.of() : conditions,
        matched ? conditions : List.of());
  }

  private static List<Explanation.Margin> margins(List<JudgedCondition> conditions) {
    return conditions.stream()
        .map(it -> new Explanation.Margin(it.text(), it.value(), it.limit(), it.margin()))
        .toList();
  }
}
