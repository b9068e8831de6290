package org.fallgate.rules;

/**
 * One runtime's share of what Esper's generated classes would keep in static fields; see {@link
 * SharedClasses}. Public only because those classes call it.
 */
public final class RuleSlots {
  private static final ThreadLocal<Object[]> CURRENT = new ThreadLocal<>();

  private final Object[] values;

  RuleSlots(int count) {
    values = new Object[count];
  }

  /** Makes these the slots that rules use on this thread. Needed before any call into a runtime. */
  void enter() {
    CURRENT.set(values);
  }

  public static Object get(int slot) {
    return CURRENT.get()[slot];
  }

  public static void set(Object value, int slot) {
    CURRENT.get()[slot] = value;
  }
}
