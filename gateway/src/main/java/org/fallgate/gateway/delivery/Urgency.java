package org.fallgate.gateway.delivery;

/** How loudly a message should be told. */
public enum Urgency {
  LOW,
  NORMAL,
  HIGH,
  CRITICAL
}
