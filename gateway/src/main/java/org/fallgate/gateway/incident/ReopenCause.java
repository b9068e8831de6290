package org.fallgate.gateway.incident;

/** Why an incident opened again. */
public enum ReopenCause {
  NOT_ARRIVED,
  LONG_LIE,
  HELP,
  VERDICT
}
