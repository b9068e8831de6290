package org.fallgate.rules;

import java.util.Arrays;

/**
 * One runtime's share of what Esper's generated classes would keep in static fields; see {@link
 * SharedClasses}. Public only because those classes call it.
 */
public final class RuleSlots {
  /** The slot that holds the session's {@link Problems}. */
  static final int PROBLEMS = 0;

  private static final ThreadLocal<Object[]> CURRENT = new ThreadLocal<>();

  private final Object[] values;

  RuleSlots(int count, Problems problems) {
    values = new Object[count];
    values[PROBLEMS] = problems;
  }

  /** Makes these the slots that rules use on this thread. Needed before any call into a runtime. */
  void enter() {
    CURRENT.set(values);
  }

  /** Lets go of a closed runtime, which idle threads would otherwise keep from the collector. */
  void clear() {
    Arrays.fill(values, null);
  }

  public static Object get(int slot) {
    return CURRENT.get()[slot];
  }

  public static void set(Object value, int slot) {
    CURRENT.get()[slot] = value;
  }

  public static boolean getFlag(int slot) {
    return Boolean.TRUE.equals(get(slot));
  }

  public static void setFlag(boolean value, int slot) {
    set(value, slot);
  }
}
