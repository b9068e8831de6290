package org.fallgate.gateway.sensor.codec;

/**
 * Gives one wearable's samples rising times with their true spacing, across bursts, reconnections
 * and jumps of its clock. Arrival times only set the pace and the length of gaps: their jitter
 * never reaches the spacing. One thread at a time.
 */
final class TimeBase {
  static final double UNKNOWN_RATE = Double.NaN;

  /** A radio catches up after a shorter stall. After a longer one, samples were lost. */
  static final double GAP_SECONDS = 1.5;

  /** An RC oscillator drifts by a few percent. More than this is a backlog or a replay. */
  private static final double MAX_DRIFT = 0.05;

  /** No supported device runs this much faster than it was told to. */
  private static final double MAX_SPEED_UP = 2.5;

  private static final double MIN_STEP_SECONDS = 0.0005;

  private final double nominalPeriod;
  private final RateEstimator perSample = new RateEstimator();
  private final RateEstimator perClockSecond = new RateEstimator();
  private long count;
  private double time;
  private double usualStep = 0.01;
  private double lastClock = Double.NaN;
  private double lastArrival = Double.NaN;
  private boolean interrupted = true;
  private double lostSeconds;

  TimeBase(double nominalHz) {
    this.nominalPeriod = 1 / nominalHz;
  }

  /** The next sample belongs to a new connection. */
  void interrupt() {
    interrupted = true;
  }

  /** So much was lost before the next sample of a device that has no clock. */
  void lost(double seconds) {
    lostSeconds = seconds;
  }

  /** Seconds between the samples of a device that has no clock; not a number until it is known. */
  double period() {
    double period = perSample.secondsPerTick();
    return Double.isNaN(period) || period * MAX_SPEED_UP < nominalPeriod ? nominalPeriod : period;
  }

  /**
   * The time of the next sample; not a number while the rate of a device with neither a clock nor a
   * nominal rate is still being measured.
   *
   * @param clock seconds on the device's clock, or {@link Decoder#NO_CLOCK}
   * @param arrival seconds on the gateway's steady clock
   */
  double next(double clock, double arrival) {
    double waited = Double.isNaN(lastArrival) ? 0 : arrival - lastArrival;
    double step =
        Double.isNaN(clock) ? countedStep(arrival, waited) : clockedStep(clock, arrival, waited);
    interrupted = false;
    lostSeconds = 0;
    lastClock = clock;
    lastArrival = arrival;
    if (Double.isNaN(step)) {
      return Double.NaN;
    }
    time += Math.max(step, MIN_STEP_SECONDS);
    return time;
  }

  private double countedStep(double arrival, double waited) {
    boolean gap = interrupted || waited > GAP_SECONDS;
    if (gap || lostSeconds > 0) {
      perSample.interrupt();
    }
    perSample.observe(count++, arrival);
    return gap ? Math.max(period(), waited) : period() + lostSeconds;
  }

  private double clockedStep(double clock, double arrival, double waited) {
    double ticked = clock - lastClock;
    if (interrupted || !(ticked >= 0 && ticked <= waited + GAP_SECONDS)) {
      // The clock wrapped, at whatever width, or was reset or garbled.
      perClockSecond.interrupt();
      return interrupted || waited > GAP_SECONDS ? Math.max(usualStep, waited) : usualStep;
    }
    perClockSecond.observe(clock, arrival);
    double pace = perClockSecond.secondsPerTick();
    double step = Math.abs(pace - 1) <= MAX_DRIFT ? ticked * pace : ticked;
    usualStep += 0.1 * (Math.min(step, 2 * usualStep + MIN_STEP_SECONDS) - usualStep);
    return step;
  }
}
