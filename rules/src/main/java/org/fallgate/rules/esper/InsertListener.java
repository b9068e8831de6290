package org.fallgate.rules.esper;

import com.espertech.esper.common.client.EventBean;

/**
 * Sees each {@code insert into} before Esper does. Called on the thread that drives the runtime.
 */
public interface InsertListener {
  /** Whether the statement at this index may insert. If not, its event is dropped. */
  boolean admits(int rule);

  /**
   * Takes an admitted event, which reaches other statements only through {@link
   * IsolatedRuntime#process}. Esper delivers inserts into named windows itself.
   */
  void enqueue(EventBean event, int rule);
}
