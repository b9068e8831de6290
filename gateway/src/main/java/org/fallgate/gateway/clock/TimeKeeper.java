package org.fallgate.gateway.clock;

/** Keeps times that the wall clock gave, and so must hear when that clock is set. */
public interface TimeKeeper {
  void correct(ClockStep step);

  /** The times so far were right, whatever the clock says from now on. */
  void acceptTimes();
}
