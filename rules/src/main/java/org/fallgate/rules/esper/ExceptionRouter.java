package org.fallgate.rules.esper;

import com.espertech.esper.common.client.hook.exception.ExceptionHandler;
import com.espertech.esper.common.client.hook.exception.ExceptionHandlerFactory;
import com.espertech.esper.common.client.hook.exception.ExceptionHandlerFactoryContext;
import com.espertech.esper.common.internal.epl.expression.core.ExprEvaluatorContext;
import org.fallgate.rules.epl.Statement;

/**
 * Where a statement's exception ends up: with the runtime that this thread has entered. Public only
 * because Esper and the generated classes call it.
 */
public final class ExceptionRouter implements ExceptionHandlerFactory {

  @Override
  public ExceptionHandler getHandler(ExceptionHandlerFactoryContext factory) {
    return context -> {
      int rule = Statement.index(String.valueOf(context.getStatementName()));
      if (rule >= 0) {
        threw(context.getThrowable(), rule);
      }
    };
  }

  /** A negative index is a probe's, whose failure is not the rule's. */
  public static void threw(Throwable thrown, int rule) {
    if (rule >= 0) {
      StateSlots.reportFailure(rule, thrown);
    }
  }

  /** In place of Esper's method of these arguments, which logs a stack trace for every event. */
  public static void callThrew(
      String statement,
      String method,
      Class<?>[] types,
      String owner,
      Object[] arguments,
      Throwable thrown,
      boolean rethrow,
      int rule) {
    threw(thrown, rule);
  }

  /** The same for a method of an object. */
  public static void callThrew(
      String statement,
      String method,
      Class<?>[] types,
      String owner,
      Object[] arguments,
      Throwable thrown,
      ExprEvaluatorContext context,
      int rule) {
    threw(thrown, rule);
  }
}
