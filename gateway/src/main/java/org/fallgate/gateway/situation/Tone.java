package org.fallgate.gateway.situation;

/** The colour of a {@link Stage}, most urgent first. */
public enum Tone {
  /** The resident needs someone, and nobody is there yet. */
  ALARM,
  /** Someone is there. */
  ATTENDED,
  /** A fall might not be noticed, or not be told. */
  WARN,
  UNKNOWN,
  OK
}
