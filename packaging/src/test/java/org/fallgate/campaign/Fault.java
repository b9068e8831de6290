package org.fallgate.campaign;

/** What the campaign does to the hub and to its surroundings. */
enum Fault {
  KILL("kill -9 while samples arrive"),
  KILL_ON_SIGHT("kill -9 as a fall is shown"),
  STOP("SIGTERM while samples arrive"),
  STOP_AFTER_IMPACT("SIGTERM just after an impact"),
  RELAY_KILL("kill -9 of a relay before the fall"),
  RELAY_CUT("relay cut off during the fall"),
  KILL_BEHIND_RELAY("kill -9 just after an impact that a relay brought"),
  SAVE_WITHOUT_CHANNELS("config save that has lost its channels"),
  SAVE_WITHOUT_RESIDENTS("config save that has lost some residents"),
  SAVE_CUT_ANYWHERE("config save cut at any byte"),
  DROP_OUT("sensor drop-out before the fall"),
  IMPACT_GAP("sensor gap around the impact"),
  SERVER_ERROR("receiver answers 500"),
  HANG_UP("receiver hangs up"),
  SILENCE("receiver never answers"),
  THROTTLE("429 without Retry-After"),
  RETRY_AFTER("429 with Retry-After"),
  THROTTLED_NOTICE("Retry-After of an hour to a notice"),
  THROTTLED_TEST("Retry-After of an hour to a channel test"),
  CLOCK_FORWARD("wall clock set forward"),
  CLOCK_BACK("wall clock set back"),
  FULL_DISK("full disk");

  private final String description;

  Fault(String description) {
    this.description = description;
  }

  @Override
  public String toString() {
    return description;
  }
}
