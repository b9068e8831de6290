package org.fallgate.rules.esper;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One runtime's share of what Esper's generated classes would keep in static fields; see {@link
 * SharedClasses}. Public only because those classes call it.
 */
public final class StateSlots {
  private static final ThreadLocal<StateSlots> CURRENT = new ThreadLocal<>();

  private final Object[] values;
  private @Nullable BiConsumer<Integer, Throwable> failures;

  StateSlots(int count, BiConsumer<Integer, Throwable> failures) {
    values = new Object[count];
    this.failures = failures;
  }

  /** Makes these the slots that rules use on this thread. Needed before any call into a runtime. */
  void enter() {
    CURRENT.set(this);
  }

  /** Lets go of a closed runtime, which idle threads would otherwise keep from the collector. */
  void clear() {
    Arrays.fill(values, null);
    failures = null;
  }

  /** Tells the runtime that this thread has entered that one of its statements threw. */
  static void reportFailure(int rule, Throwable thrown) {
    BiConsumer<Integer, Throwable> listener = CURRENT.get().failures;
    if (listener != null) {
      listener.accept(rule, thrown);
    }
  }

  public static Object get(int slot) {
    return CURRENT.get().values[slot];
  }

  public static void set(Object value, int slot) {
    CURRENT.get().values[slot] = value;
  }

  public static boolean getFlag(int slot) {
    return Boolean.TRUE.equals(get(slot));
  }

  public static void setFlag(boolean value, int slot) {
    set(value, slot);
  }
}
