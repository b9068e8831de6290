package org.fallgate.gateway.situation;

/** How loudly a message should be told. */
public enum Urgency {
  LOW,
  NORMAL,
  HIGH,
  CRITICAL
}
