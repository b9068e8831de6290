package org.fallgate.simulator.recording.dataset;

/** What a trial shows, which settles the alerts that are right for it. */
public enum Kind {
  FALL,
  /** A loss of balance that the person recovered from. */
  NEAR_FALL,
  DAILY
}
