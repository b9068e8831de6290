package org.fallgate.rules;

import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.runtime.ConfigurationRuntimeThreading;
import com.espertech.esper.runtime.client.EPEventService;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.internal.kernel.service.EPEventServiceImpl;
import java.lang.reflect.Field;
import java.util.concurrent.atomic.AtomicLong;

/** Makes Esper runtimes. Safe for any thread. */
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
    shareScratchSpace(runtime.getEventService());
    runtime.getEventService().advanceTime(0);
    return runtime;
  }

  /**
   * Esper keeps a runtime's work queues in a thread-local, whose value leads back to its own key.
   * Every thread that ever drove the runtime would so keep it and its classes for ever, some
   * megabytes for each reload. As one thread drives it at a time, one value does for all.
   */
  private static void shareScratchSpace(EPEventService events) {
    try {
      Field field = EPEventServiceImpl.class.getDeclaredField("threadLocals");
      field.setAccessible(true);
      ThreadLocal<?> perThread = (ThreadLocal<?>) field.get(events);
      Object only = perThread.get();
      perThread.remove();
      field.set(
          events,
          new ThreadLocal<Object>() {
            @Override
            public Object get() {
              return only;
            }
          });
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of Esper is not the one built against", e);
    }
  }
}
