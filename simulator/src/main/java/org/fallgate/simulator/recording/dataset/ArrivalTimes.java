package org.fallgate.simulator.recording.dataset;

/** Recovers when samples were taken from stamps that say when they arrived, often in bursts. */
final class ArrivalTimes {
  private ArrivalTimes() {}

  /**
   * Rising times in the stamps' unit. A sample was taken no later than it arrived, and at least one
   * period before the next; the latest such time is chosen, which keeps real gaps.
   */
  static double[] spread(double[] stamps) {
    double period = period(stamps);
    double[] times = stamps.clone();
    for (int i = times.length - 2; i >= 0; i--) {
      times[i] = Math.min(times[i], times[i + 1] - period);
    }
    return times;
  }

  /** A least-squares slope without the first tenth, where a backlog arrives all at once. */
  private static double period(double[] stamps) {
    int first = stamps.length / 10;
    double middle = (first + stamps.length - 1) / 2.0;
    double covariance = 0;
    double variance = 0;
    for (int i = first; i < stamps.length; i++) {
      covariance += (i - middle) * (stamps[i] - stamps[first]);
      variance += (i - middle) * (i - middle);
    }
    return covariance > 0 ? covariance / variance : 0;
  }
}
