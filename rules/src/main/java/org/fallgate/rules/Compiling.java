package org.fallgate.rules;

/** How rules that are not in the cache are compiled. */
public enum Compiling {
  /** In this process, which is quickest for a command that soon ends. */
  HERE,
  /** In a child process, which keeps a gateway small. */
  APART,
  /** In this process, with the extra statements that {@link Explanations} needs. */
  EXPLAINED
}
