package org.fallgate.rules.event;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A value from a button or a room sensor. Rules see it as the event {@code Input}, with its {@link
 * #number} and the time {@code t}.
 *
 * @param active whether the value counts as on
 * @param changed whether it differs from the one before
 * @param retained it is no news, but the last known value, of unknown age
 */
public record Input(String name, String value, boolean active, boolean changed, boolean retained) {
  private static final Set<String> OFF =
      Set.of(
          "",
          "false",
          "off",
          "no",
          "none",
          "null",
          "clear",
          "idle",
          "release",
          "released",
          "unknown",
          "unavailable",
          "offline");

  /** Whether a value counts as on: anything but zero or a word for off. */
  public static boolean saysOn(String value) {
    Double number = number(value);
    return number == null ? !OFF.contains(value.toLowerCase(Locale.ROOT)) : number != 0;
  }

  /** Null unless the value is a number. */
  public @Nullable Double number() {
    return number(value);
  }

  public static @Nullable Double number(String value) {
    return value.matches("[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d{1,2})?") ? Double.valueOf(value) : null;
  }

  /** As rules that have just been loaded are shown it. */
  public Input remembered() {
    return new Input(name, value, active, false, true);
  }
}
