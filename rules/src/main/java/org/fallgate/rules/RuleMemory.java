package org.fallgate.rules;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one wearer's rules must still know after a restart.
 *
 * @param flags the booleans marked {@link Persistent}
 * @param numbers the numbers marked so, which format 4 does not have
 * @param downSeconds how long ago the wearer fell; null unless they are still down
 * @param longLieTold whether that fall's long lie has been raised
 */
public record RuleMemory(
    Map<String, Boolean> flags,
    @Nullable Map<String, Double> numbers,
    @Nullable Double downSeconds,
    boolean longLieTold) {
  public RuleMemory {
    flags = Map.copyOf(flags);
    numbers = numbers == null ? Map.of() : Map.copyOf(numbers);
  }
}
