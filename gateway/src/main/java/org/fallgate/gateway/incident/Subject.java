package org.fallgate.gateway.incident;

import java.util.Objects;
import java.util.Optional;
import org.fallgate.gateway.config.Config;
import org.jspecify.annotations.Nullable;

/**
 * Whom an incident is about, as it was when it opened. An id may pass to a new occupant and a zone
 * may be changed, and neither must change what has happened.
 *
 * @param zone at an alarm centre; 0 if it is not known
 */
public record Subject(String name, @Nullable String location, int zone) {
  public static Subject of(Config config, String id) {
    return config
        .resident(id)
        .map(it -> new Subject(it.name(), it.location(), Objects.requireNonNullElse(it.zone(), 0)))
        .orElse(new Subject(id, null, 0));
  }

  /** The config's resident of this id, unless that is someone else by now. */
  public Optional<Config.Resident> in(Config config, String id) {
    return config.resident(id).filter(it -> it.name().equals(name));
  }

  /** With any correction that the config has made since. */
  public @Nullable String locationIn(Config config, String id) {
    return in(config, id).map(Config.Resident::location).orElse(location);
  }
}
