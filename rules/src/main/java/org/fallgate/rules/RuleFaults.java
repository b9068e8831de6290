package org.fallgate.rules;

import com.espertech.esper.common.client.hook.exception.ExceptionHandler;
import com.espertech.esper.common.client.hook.exception.ExceptionHandlerFactory;
import com.espertech.esper.common.client.hook.exception.ExceptionHandlerFactoryContext;
import com.espertech.esper.common.internal.epl.expression.core.ExprEvaluatorContext;
import org.fallgate.rules.esper.ExceptionRouter;

/**
 * Reports a statement's exception to the session that is running on this thread.
 *
 * @deprecated This was public only for Esper and its generated classes, which no longer call it.
 */
@Deprecated
public final class RuleFaults implements ExceptionHandlerFactory {

  @Override
  public ExceptionHandler getHandler(ExceptionHandlerFactoryContext factory) {
    return new ExceptionRouter().getHandler(factory);
  }

  public static void threw(Throwable thrown, int rule) {
    ExceptionRouter.threw(thrown, rule);
  }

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
