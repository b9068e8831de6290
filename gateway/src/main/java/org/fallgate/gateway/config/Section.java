package org.fallgate.gateway.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The keys that may stand together, under one key or in each item of a list. They are added while
 * the class that declares them is initialised, and never after. A key's {@code type} is a function
 * that checks its value and converts it, such as {@link ConfigNode#flag}.
 */
public final class Section implements Key<ConfigNode> {
  private record Value<T>(String path, Function<ConfigNode, T> type) implements Key<T> {
    @Override
    public T valueOf(ConfigNode setting) {
      return type.apply(setting);
    }
  }

  private final String path;
  private final List<Key<?>> keys = new ArrayList<>();

  Section(String path) {
    this.path = path;
  }

  /** For the keys that one type of channel has besides {@link Keys#CHANNELS}. */
  public static Section ofChannel() {
    return new Section(Keys.CHANNELS.path);
  }

  /** Every type refuses a missing value, each with its own advice. */
  public <T> Key<T> required(String name, Function<ConfigNode, T> type) {
    return add(new Value<>(below(name), type));
  }

  public <T> Key<T> withDefault(String name, Function<ConfigNode, T> type, T fallback) {
    return required(name, it -> it.or(fallback, type));
  }

  public <T> Key<Optional<T>> optional(String name, Function<ConfigNode, T> type) {
    return withDefault(name, type.andThen(Optional::of), Optional.empty());
  }

  /** As {@link #optional}, but a key that is written with no value does not count as left out. */
  public <T> Key<Optional<T>> optionalNotBlank(String name, Function<ConfigNode, T> type) {
    return required(name, it -> it.written() ? Optional.of(type.apply(it)) : Optional.empty());
  }

  /** A path whose default, like its value, is relative to the config file's folder. */
  Key<Path> pathWithDefault(String name, String fallback) {
    return required(name, it -> it.path(fallback));
  }

  Section section(String name) {
    return add(new Section(below(name)));
  }

  /** Takes keys that several sections share. */
  public void include(Section shared) {
    keys.addAll(shared.keys);
  }

  private <K extends Key<?>> K add(K key) {
    keys.add(key);
    return key;
  }

  private String below(String name) {
    return path.isEmpty() ? name : path + "." + name;
  }

  List<Key<?>> keys() {
    return List.copyOf(keys);
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public ConfigNode valueOf(ConfigNode setting) {
    return setting.allow(keys);
  }
}
