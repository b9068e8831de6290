package org.fallgate.rules;

/** A trade-off between missed falls and false alarms. Each parameter may give a value for it. */
public enum Preset {
  SENSITIVE,
  BALANCED,
  QUIET
}
