package org.fallgate.rules.event;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A value from a button or a room sensor. Rules see it as the event {@code Input}, with its {@link
 * #number} and the time {@code t}.
 *
 * @param active whether the value counts as on; null for a word that is not known, which matches
 *     neither {@code active} nor {@code not active}
 * @param changed whether it differs from the one before
 * @param retained it is no news, but the last known value, of unknown age
 */
public record Input(
    String name, String value, @Nullable Boolean active, boolean changed, boolean retained) {
  private static final Set<String> ON =
      Set.of(
          "true",
          "on",
          "yes",
          "press",
          "pressed",
          "single",
          "detected",
          "occupied",
          "fall",
          "fallen");
  private static final Set<String> OFF =
      Set.of("", "false", "off", "no", "none", "clear", "idle", "release", "released");
  private static final Set<String> NO_READING =
      Set.of("unavailable", "offline", "unknown", "null", "nan", "-nan");

  /** Whether a value counts as on; null unless it is a number or a known word. */
  public static @Nullable Boolean state(String value) {
    Double number = number(value);
    if (number != null) {
      return number != 0;
    }
    String word = value.toLowerCase(Locale.ROOT);
    return ON.contains(word) || OFF.contains(word) ? ON.contains(word) : null;
  }

  /** Whether a device says by this that it does not know. Rules are not shown such a value. */
  public static boolean isNoReading(String value) {
    return NO_READING.contains(value.toLowerCase(Locale.ROOT));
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
