package org.fallgate.gateway.situation;

/** Why an incident opened again. */
public enum ReopenCause {
  NOT_ARRIVED,
  LONG_LIE,
  HELP,
  VERDICT
}
