package org.fallgate.rules.esper;

import com.espertech.esper.runtime.internal.kernel.service.EPRuntimeSPI;
import java.lang.reflect.Field;

/**
 * Ties two of Esper's thread-locals to their runtime, by reflection. A pool of threads takes turns
 * to drive a runtime, one at a time, so one value does for all of them.
 *
 * <ul>
 *   <li>The event service's work queues lead back to their own thread-local. Every thread that ever
 *       drove a runtime would keep it and its classes for ever: some megabytes for each reload.
 *   <li>The version of the variables that a thread reads outlasts the call that set it. Pinned, it
 *       cannot depend on which thread has the turn, so a live run reads what a replay reads.
 * </ul>
 */
final class ThreadLocalPinning {
  private ThreadLocalPinning() {}

  static void apply(EPRuntimeSPI runtime) {
    try {
      pin(runtime.getEventService(), "threadLocals");
      Object variables = runtime.getServicesContext().getVariableManagementService();
      pin(field(variables, "versionThreadLocal").get(variables), "perThreadVersion");
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of Esper is not the one built against", e);
    }
  }

  private static void pin(Object owner, String name) throws ReflectiveOperationException {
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
