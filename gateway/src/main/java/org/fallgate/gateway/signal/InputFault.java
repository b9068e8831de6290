package org.fallgate.gateway.signal;

/** Why detection cannot use the data that a sensor is sending, and what to do about it. */
public enum InputFault {
  CLOCK_COARSE(
      "Most samples repeat a time stamp, so falls cannot be seen. Send t in seconds to the"
          + " millisecond: whole seconds are too coarse a clock, and so is a 32-bit float after days."),
  CLOCK_UNIT(
      "The time stamps are not in seconds, so falls cannot be seen. Send t in seconds; divide a"
          + " clock in milliseconds by 1000."),
  CLOCK_BACKWARDS(
      "The time stamps keep going back, so falls cannot be seen. Send t from one clock that rises"
          + " from each message to the next."),
  TWO_SENDERS(
      "Two senders are using this sensor at once, so falls may be missed. Switch off the one that is"
          + " not worn, or list both under 'sensors' in the config."),
  RATE_LOW(
      "By their time stamps under 15 samples come a second, so falls cannot be seen. Sample at 20 Hz"
          + " or more, and send t in seconds."),
  NOT_NUMBERS(
      "Most samples are not numbers or far out of range, so falls cannot be seen. Send g and degrees"
          + " per second, not raw counts."),
  UNREADABLE(
      "The sensor's messages cannot be read, so falls cannot be seen. Check their format, and the"
          + " sensor's codec or token in the config.");

  private final String detail;

  InputFault(String detail) {
    this.detail = detail;
  }

  public String detail() {
    return detail;
  }
}
