package org.fallgate.rules;

import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.runtime.ConfigurationRuntimeThreading;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.internal.kernel.service.EPRuntimeSPI;
import com.espertech.esper.runtime.internal.kernel.service.EPServicesContext;
import java.lang.reflect.Field;
import java.util.concurrent.atomic.AtomicLong;

/** Makes Esper runtimes. Safe for any thread. */
final class Runtimes {
  private static final long OLD_VALUES_MS = 100;
  private static final AtomicLong MADE = new AtomicLong();

  private Runtimes() {}

  /** A runtime with no statements, and its clock at zero. */
  static EPRuntime create() {
    Configuration configuration = Vocabulary.configuration();
    // One thread drives a runtime at a time, on the wearer's clock, so it needs no locks or timer.
    configuration.getRuntime().getExecution().setDisableLocking(true);
    // A variable's old values are kept for other threads' statements, and there are none.
    configuration.getRuntime().getVariables().setMsecVersionRelease(OLD_VALUES_MS);
    configuration.getRuntime().getExceptionHandling().addClass(RuleFaults.class);
    ConfigurationRuntimeThreading threading = configuration.getRuntime().getThreading();
    threading.setInternalTimerEnabled(false);
    threading.setListenerDispatchPreserveOrder(false);
    threading.setInsertIntoDispatchPreserveOrder(false);
    threading.setNamedWindowConsumerDispatchPreserveOrder(false);
    EPRuntime runtime =
        EPRuntimeProvider.getRuntime("wearer-" + MADE.incrementAndGet(), configuration);
    shareScratchSpace(runtime);
    runtime.getEventService().advanceTime(0);
    return runtime;
  }

  /**
   * Esper keeps a runtime's work queues in thread-locals, one of whose values leads back to its own
   * key. Every thread that ever drove the runtime would so keep it and its classes for ever, some
   * megabytes for each reload. Each look-up also grows slower with the number of runtimes. As one
   * thread drives a runtime at a time, one value does for all.
   */
  private static void shareScratchSpace(EPRuntime runtime) {
    EPServicesContext services = ((EPRuntimeSPI) runtime).getServicesContext();
    try {
      share(runtime.getEventService(), "threadLocals");
      share(services.getDispatchService(), "dispatchStateThreadLocal");
      share(services.getNamedWindowDispatchService(), "threadLocal");
      share(services.getTableExprEvaluatorContext(), "threadLocal");
      Object variables = services.getVariableManagementService();
      share(field(variables, "versionThreadLocal").get(variables), "perThreadVersion");
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of Esper is not the one built against", e);
    }
  }

  private static void share(Object owner, String name) throws ReflectiveOperationException {
    Field field = field(owner, name);
    ThreadLocal<?> perThread = (ThreadLocal<?>) field.get(owner);
    Object only = perThread.get();
    perThread.remove();
    field.set(
        owner,
        new ThreadLocal<Object>() {
          @Override
          public Object get() {
            return only;
          }
        });
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
