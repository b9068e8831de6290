package org.fallgate.rules;

import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.runtime.ConfigurationRuntimeThreading;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.internal.kernel.service.EPEventServiceSPI;
import java.util.concurrent.atomic.AtomicLong;

/** Makes and ends Esper runtimes. Safe for any thread. */
final class Runtimes {
  private static final AtomicLong MADE = new AtomicLong();

  private Runtimes() {}

  /** A runtime with no statements, and its clock at zero. */
  static EPRuntime create() {
    Configuration configuration = Vocabulary.configuration();
    // One thread drives a runtime at a time, on the wearer's clock, so it needs no locks or timer.
    configuration.getRuntime().getExecution().setDisableLocking(true);
    configuration.getRuntime().getExceptionHandling().addClass(RuleFaults.class);
    ConfigurationRuntimeThreading threading = configuration.getRuntime().getThreading();
    threading.setInternalTimerEnabled(false);
    threading.setListenerDispatchPreserveOrder(false);
    threading.setInsertIntoDispatchPreserveOrder(false);
    threading.setNamedWindowConsumerDispatchPreserveOrder(false);
    EPRuntime runtime =
        EPRuntimeProvider.getRuntime("wearer-" + MADE.incrementAndGet(), configuration);
    runtime.getEventService().advanceTime(0);
    return runtime;
  }

  static void destroy(EPRuntime runtime) {
    // Each thread that drove the runtime holds a thread-local value that leads back to its own key,
    // and so would keep the runtime and its classes for ever. This puts a new key in its place.
    ((EPEventServiceSPI) runtime.getEventService()).clearCaches();
    runtime.destroy();
  }
}
