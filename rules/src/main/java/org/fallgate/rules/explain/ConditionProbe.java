package org.fallgate.rules.explain;

import com.espertech.esper.common.client.soda.BetweenExpression;
import com.espertech.esper.common.client.soda.Conjunction;
import com.espertech.esper.common.client.soda.CreateExpressionClause;
import com.espertech.esper.common.client.soda.Disjunction;
import com.espertech.esper.common.client.soda.EPStatementObjectModel;
import com.espertech.esper.common.client.soda.Expression;
import com.espertech.esper.common.client.soda.ExpressionPrecedenceEnum;
import com.espertech.esper.common.client.soda.Expressions;
import com.espertech.esper.common.client.soda.FilterStream;
import com.espertech.esper.common.client.soda.OnInsertSplitStreamClause;
import com.espertech.esper.common.client.soda.OnSetClause;
import com.espertech.esper.common.client.soda.RelationalOpExpression;
import com.espertech.esper.common.client.soda.SelectClause;
import com.espertech.esper.common.client.soda.Stream;
import com.espertech.esper.compiler.client.EPCompileException;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.Statement;

/**
 * A companion to a statement, which selects both sides of each of the original's conditions, for
 * every event that the original looks at. That way Esper computes the margins of any rule.
 *
 * @param statement the index of the original
 */
public record ConditionProbe(int statement, String epl, Condition condition) {
  /** Part of the key of compiled probes. Change it whenever the same rules give other probes. */
  public static final String FORMAT = "probes-2";

  private static final Set<String> ORDERINGS = Set.of("<", "<=", ">", ">=");

  /** A probe for each statement that has conditions. */
  public static List<ConditionProbe> all(List<Statement> statements) {
    List<ConditionProbe> probes = new ArrayList<>();
    Map<String, Expression> named = namedExpressions(statements);
    for (int index = 0; index < statements.size(); index++) {
      if (statements.get(index).created().isEmpty()) {
        int original = index;
        model(statements.get(index))
            .flatMap(model -> of(original, model, named))
            .ifPresent(probes::add);
      }
    }
    return probes;
  }

  public String id() {
    return "p" + statement;
  }

  /** Esper's parse of one statement, which the caller may change. */
  private static Optional<EPStatementObjectModel> model(Statement statement) {
    try {
      return Optional.of(
          EPCompilerProvider.getCompiler()
              .eplToModel(Statement.forEsper(statement.text()), EventSchema.configuration()));
    } catch (EPCompileException reportedByTheCompiler) {
      return Optional.empty();
    }
  }

  /** Each named expression's body, by the text of a call in whose place it can stand unchanged. */
  private static Map<String, Expression> namedExpressions(List<Statement> statements) {
    Map<String, Expression> bodies = new HashMap<>();
    statements.stream()
        .filter(statement -> !statement.created().isEmpty())
        .flatMap(statement -> model(statement).stream())
        .map(EPStatementObjectModel::getCreateExpression)
        .filter(create -> create != null && create.getExpressionDeclaration() != null)
        .map(CreateExpressionClause::getExpressionDeclaration)
        .forEach(
            it -> {
              String parameters = String.join(",", it.getParameterNames());
              bodies.put(it.getName() + "(" + parameters + ")", it.getExpression());
            });
    return bodies;
  }

  private static Optional<ConditionProbe> of(
      int index, EPStatementObjectModel model, Map<String, Expression> named) {
    boolean plain =
        model.getOnExpr() == null
            || model.getOnExpr() instanceof OnSetClause
            || model.getOnExpr() instanceof OnInsertSplitStreamClause;
    if (!plain || model.getFromClause() == null || model.getMatchRecognizeClause() != null) {
      return Optional.empty();
    }
    SelectClause columns = SelectClause.create();
    List<Condition> parts =
        takeTests(model).stream().map(it -> condition(it, columns, named)).toList();
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    model.setAnnotations(null);
    model.setOnExpr(null);
    model.setInsertInto(null);
    model.setOutputLimitClause(null);
    model.setSelectClause(columns);
    return Optional.of(new ConditionProbe(index, model.toEPL(), new Condition.Group(true, parts)));
  }

  /** Removes the tests from the model, but for those that decide what an aggregate is over. */
  private static List<Expression> takeTests(EPStatementObjectModel model) {
    List<Expression> tests = new ArrayList<>();
    if (model.getHavingClause() != null) {
      tests.add(model.getHavingClause());
      model.setHavingClause(null);
      return tests;
    }
    List<Stream> streams = model.getFromClause().getStreams();
    if (streams.size() == 1
        && streams.get(0) instanceof FilterStream only
        && only.getFilter().getFilter() != null) {
      tests.add(only.getFilter().getFilter());
      only.getFilter().setFilter(null);
      only.setViews(new ArrayList<>());
    }
    // In a split, each branch has its own 'where', and the statement matches if any does.
    if (model.getWhereClause() != null && model.getOnExpr() == null) {
      tests.add(model.getWhereClause());
    }
    model.setWhereClause(null);
    model.setGroupByClause(null);
    return tests;
  }

  private static Condition condition(
      Expression test, SelectClause columns, Map<String, Expression> named) {
    Expression body = named.get(text(test));
    if (body != null) {
      // The compiler has yet to refuse an expression that calls itself.
      Map<String, Expression> others = new HashMap<>(named);
      others.remove(text(test));
      return condition(body, columns, others);
    }
    List<Expression> sides = test.getChildren();
    if (test instanceof Conjunction || test instanceof Disjunction) {
      return new Condition.Group(
          test instanceof Conjunction,
          sides.stream().map(it -> condition(it, columns, named)).toList());
    }
    if (test instanceof BetweenExpression range
        && !range.isNotBetween()
        && range.isLowEndpointIncluded()
        && range.isHighEndpointIncluded()) {
      return condition(
          Expressions.and(
              Expressions.ge(sides.get(0), sides.get(1)),
              Expressions.le(sides.get(0), sides.get(2))),
          columns,
          named);
    }
    if (test instanceof RelationalOpExpression relation
        && ORDERINGS.contains(relation.getOperator())) {
      String text = text(sides.get(0)) + " " + relation.getOperator() + " " + text(sides.get(1));
      return new Condition.Comparison(
          new Condition.Test(text, select(test, columns)),
          select(sides.get(0), columns),
          select(sides.get(1), columns));
    }
    return new Condition.Test(text(test), select(test, columns));
  }

  private static String select(Expression expression, SelectClause columns) {
    String name = "c" + columns.getSelectList().size();
    columns.add(expression, name);
    return name;
  }

  private static String text(Expression expression) {
    StringWriter text = new StringWriter();
    expression.toEPL(text, ExpressionPrecedenceEnum.MINIMUM);
    // Esper writes a constant such as 2.8 as 2.8d.
    return text.toString().replaceAll("(\\b\\d+\\.\\d+)d\\b", "$1").replace('"', '\'');
  }
}
