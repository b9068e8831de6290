package org.fallgate.simulator.recording.clock;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The steps from each row's time to the next, which show what kind of clock wrote them. */
public final class TimeSteps {
  private final int count;
  private final int back;
  private final double[] forward;

  private TimeSteps(double[] steps) {
    count = steps.length;
    back = (int) Arrays.stream(steps).filter(step -> step < 0).count();
    forward = Arrays.stream(steps).filter(step -> step > 0).sorted().toArray();
  }

  /** Times that are not finite are passed over. */
  public static TimeSteps of(double[] times) {
    double[] t = Arrays.stream(times).filter(Double::isFinite).toArray();
    return new TimeSteps(IntStream.range(1, t.length).mapToDouble(i -> t[i] - t[i - 1]).toArray());
  }

  public int count() {
    return count;
  }

  public int back() {
    return back;
  }

  public int forward() {
    return forward.length;
  }

  /** Of the steps forward; NaN if there is none. */
  public double median() {
    return forward.length == 0 ? Double.NaN : forward[forward.length / 2];
  }

  /** The same without steps as short as those between copies of a row, unless nearly all are. */
  public double medianAbove(double shortest) {
    int longer = (int) Arrays.stream(forward).filter(step -> step > shortest).count();
    return longer > forward.length / 10 ? forward[forward.length - 1 - longer / 2] : median();
  }

  /** The longest step forward, apart from the rare ones that are gaps; NaN if there is none. */
  public double longestUsual() {
    return forward.length == 0 ? Double.NaN : forward[(int) ((forward.length - 1) * 0.99)];
  }
}
