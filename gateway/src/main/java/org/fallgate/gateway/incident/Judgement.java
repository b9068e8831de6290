package org.fallgate.gateway.incident;

/** Whether an incident really happened. The API calls it the verdict. */
public enum Judgement {
  REAL,
  FALSE,
  /** It was staged or simulated. */
  TEST
}
