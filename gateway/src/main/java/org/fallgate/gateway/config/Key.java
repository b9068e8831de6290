package org.fallgate.gateway.config;

/** One key of the config file, declared in a {@link Section}. */
public interface Key<T> {
  /** Its name after those of the sections above it, such as {@code http.tls.key}. */
  String path();

  default String name() {
    return path().substring(path().lastIndexOf('.') + 1);
  }

  /** Checks what the file holds under this key, which may be nothing, and gives its value. */
  T valueOf(ConfigNode setting);
}
