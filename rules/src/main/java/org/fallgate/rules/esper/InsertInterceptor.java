package org.fallgate.rules.esper;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.common.internal.context.util.EPStatementHandle;
import com.espertech.esper.common.internal.context.util.InternalEventRouteDest;
import com.espertech.esper.common.internal.context.util.InternalEventRouter;
import org.fallgate.rules.epl.Statement;

/**
 * Stands between the statements and Esper's work queue.
 *
 * <p>Esper drains that queue before {@code sendEvent} returns, so a site rule that feeds itself
 * would hang its wearer's detection. A public listener can watch an insert, but can neither drop it
 * nor tell which insert caused it.
 */
final class InsertInterceptor implements InternalEventRouteDest {
  private final InternalEventRouteDest esper;
  private final InsertListener listener;

  InsertInterceptor(InternalEventRouteDest esper, InsertListener listener) {
    this.esper = esper;
    this.listener = listener;
  }

  @Override
  public void route(EventBean event, EPStatementHandle author, boolean toWindow, int precedence) {
    int rule = Statement.index(author.getStatementName());
    if (listener.admits(rule)) {
      if (toWindow) {
        esper.route(event, author, true, precedence);
      } else {
        listener.enqueue(event, rule);
      }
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
