package org.fallgate.gateway.config;

import java.util.Map;
import org.fallgate.gateway.Json;
import org.jspecify.annotations.Nullable;

/**
 * The residents that a token may see.
 *
 * @param names by id, since an id may have been someone else's before; null for everyone
 */
public record Scope(@Nullable Map<String, String> names) {
  public static final Scope EVERYONE = new Scope(null);

  public boolean limited() {
    return names != null;
  }

  /** A limited scope does not include the hub itself, whose alerts may name anyone. */
  public boolean includes(String id) {
    return includes(id, null);
  }

  /** {@code name} is the one that a record was stored under; null for the id's present occupant. */
  public boolean includes(String id, @Nullable String name) {
    return names == null || (names.containsKey(id) && (name == null || name.equals(names.get(id))));
  }

  public boolean includes(Config.Channel channel) {
    return names == null || names.keySet().stream().anyMatch(channel::serves);
  }

  /** The names as a JSON object, for a query; null for everyone. */
  public @Nullable String json() {
    return names == null ? null : Json.write(names);
  }
}
