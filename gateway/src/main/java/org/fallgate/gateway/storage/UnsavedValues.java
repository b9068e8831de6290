package org.fallgate.gateway.storage;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Values that are not yet on the disk, by key. Owned by the incident thread. */
final class UnsavedValues<K, V> {
  private final Map<K, V> values = new LinkedHashMap<>();
  private final Set<K> changedSinceWrite = new HashSet<>();

  void put(K key, V value) {
    values.put(key, value);
    changedSinceWrite.add(key);
  }

  /** Oldest first; removing from it gives a value up. */
  Map<K, V> values() {
    return values;
  }

  /** Says that all the values are being written. */
  void writing() {
    changedSinceWrite.clear();
  }

  /** Says that the write has worked. What has changed since it began is still unsaved. */
  void written() {
    values.keySet().retainAll(changedSinceWrite);
  }

  boolean changed() {
    return !changedSinceWrite.isEmpty();
  }
}
