package org.fallgate.rules;

import org.fallgate.rules.esper.StateSlots;

/**
 * The state of the runtime that is running on this thread.
 *
 * @deprecated This was public only for Esper's generated classes, which no longer call it.
 */
@Deprecated
public final class RuleSlots {
  private RuleSlots() {}

  public static Object get(int slot) {
    return StateSlots.get(slot);
  }

  public static void set(Object value, int slot) {
    StateSlots.set(value, slot);
  }

  public static boolean getFlag(int slot) {
    return StateSlots.getFlag(slot);
  }

  public static void setFlag(boolean value, int slot) {
    StateSlots.setFlag(value, slot);
  }
}
