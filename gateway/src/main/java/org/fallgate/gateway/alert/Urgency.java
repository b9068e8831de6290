package org.fallgate.gateway.alert;

/** How loudly a message should be told. */
public enum Urgency {
  LOW,
  NORMAL,
  HIGH,
  CRITICAL
}
