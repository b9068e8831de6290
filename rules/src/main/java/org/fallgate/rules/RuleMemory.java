package org.fallgate.rules;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one wearer's rules must still know after a restart.
 *
 * @param flags the variables marked {@link Persistent}
 * @param downSeconds how long ago the wearer fell; null unless they are still down
 * @param longLieTold whether that fall's long lie has been raised
 */
public record RuleMemory(
    Map<String, Boolean> flags, @Nullable Double downSeconds, boolean longLieTold) {
  public RuleMemory {
    flags = Map.copyOf(flags);
  }
}
