package org.fallgate.rules.esper;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.runtime.ConfigurationRuntimeThreading;
import com.espertech.esper.common.client.variable.EPVariableService;
import com.espertech.esper.common.internal.context.util.InternalEventRouteDest;
import com.espertech.esper.runtime.client.DeploymentOptions;
import com.espertech.esper.runtime.client.EPDeployException;
import com.espertech.esper.runtime.client.EPEventService;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.client.EPStatement;
import com.espertech.esper.runtime.internal.kernel.service.EPEventServiceSPI;
import com.espertech.esper.runtime.internal.kernel.service.EPRuntimeSPI;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.fallgate.rules.epl.EventSchema;

/**
 * One wearer's Esper runtime, on classes that all wearers share. One thread drives it at a time,
 * and must {@link #enter} it first.
 */
public final class IsolatedRuntime implements AutoCloseable {
  /** The id under which the rules are deployed. */
  public static final String DEPLOYMENT = "rules";

  private static final long OLD_VALUES_MS = 100;
  private static final AtomicLong MADE = new AtomicLong();

  private final StateSlots slots;
  private final EPRuntimeSPI runtime;
  private final EPEventServiceSPI events;
  private final InsertInterceptor interceptor;

  /** A runtime with no statements and its clock at zero, entered on this thread. */
  private IsolatedRuntime(StateSlots slots, InsertListener inserts) {
    this.slots = slots;
    slots.enter();
    runtime =
        (EPRuntimeSPI)
            EPRuntimeProvider.getRuntime("wearer-" + MADE.incrementAndGet(), configuration());
    ThreadLocalPinning.apply(runtime);
    events = (EPEventServiceSPI) runtime.getEventService();
    events.advanceTime(0);
    interceptor = new InsertInterceptor((InternalEventRouteDest) events, inserts);
    runtime.getServicesContext().setInternalEventRouteDest(interceptor);
  }

  /**
   * Deploys the rules in a new runtime, which is left entered on this thread.
   *
   * @param failures takes the index of each statement that throws, and what it threw
   */
  public static IsolatedRuntime start(
      SharedClasses classes, InsertListener inserts, BiConsumer<Integer, Throwable> failures)
      throws EPDeployException {
    IsolatedRuntime started = new IsolatedRuntime(classes.newSlots(failures), inserts);
    DeploymentOptions options =
        new DeploymentOptions()
            .setDeploymentId(DEPLOYMENT)
            .setDeploymentClassLoaderOption(context -> classes.loader());
    try {
      started.runtime.getDeploymentService().deploy(classes.compiled(), options);
    } catch (EPDeployException | RuntimeException e) {
      started.close();
      throw e;
    }
    return started;
  }

  /** Points the shared classes at this runtime's state, until this thread enters another. */
  public void enter() {
    slots.enter();
  }

  public EPEventService events() {
    return events;
  }

  public EPVariableService variables() {
    return runtime.getVariableService();
  }

  /** Null if no statement has this name. */
  public EPStatement statement(String name) {
    return runtime.getDeploymentService().getStatement(DEPLOYMENT, name);
  }

  /** Delivers an event that was held back by the {@link InsertListener}. */
  public void process(EventBean event) {
    events.routeEventBean(event);
    interceptor.processThreadWorkQueue();
  }

  @Override
  public void close() {
    slots.enter();
    runtime.destroy();
    slots.clear();
  }

  private static Configuration configuration() {
    Configuration configuration = EventSchema.configuration();
    // One thread drives a runtime at a time, on the wearer's clock, so it needs no locks or timer.
    configuration.getRuntime().getExecution().setDisableLocking(true);
    // A variable's old values are kept for other threads' statements, and there are none.
    configuration.getRuntime().getVariables().setMsecVersionRelease(OLD_VALUES_MS);
    configuration.getRuntime().getExceptionHandling().addClass(ExceptionRouter.class);
    ConfigurationRuntimeThreading threading = configuration.getRuntime().getThreading();
    threading.setInternalTimerEnabled(false);
    threading.setListenerDispatchPreserveOrder(false);
    threading.setInsertIntoDispatchPreserveOrder(false);
    threading.setNamedWindowConsumerDispatchPreserveOrder(false);
    return configuration;
  }
}
