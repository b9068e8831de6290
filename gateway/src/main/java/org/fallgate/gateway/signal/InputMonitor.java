package org.fallgate.gateway.signal;

import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notices when data arrives that detection cannot use, and finds out why. It judges the samples as
 * they arrive, a few seconds at a time, so that the answer to an upload can already say so. Safe
 * for any thread.
 */
public final class InputMonitor {
  private static final int WINDOW_ROWS = 300;
  private static final int FEWEST_ROWS = 3;
  private static final long WINDOW_NANOS = 4_000_000_000L;
  private static final long FORGET_NANOS = 60_000_000_000L;
  private static final double USABLE_SHARE = 0.4;

  static final double LONGEST_STEP_S = 1 / 15.0;
  // No wearable is faster, so a shorter mean step is a clock in minutes or days.
  private static final double SHORTEST_MEAN_STEP_S = 1 / 4000.0;
  // Nor slower. At 20 to 400 Hz a clock in milliseconds steps by 2.5 or more.
  private static final double WRONG_UNIT_STEP = 2;

  /** These also come and go on a sound link, as when an upload is sent twice. */
  private static final Set<InputFault> PASSING =
      EnumSet.of(InputFault.CLOCK_BACKWARDS, InputFault.NOT_NUMBERS, InputFault.UNREADABLE);

  private static final int WINDOWS_TO_BELIEVE = 3;

  private final SampleScreen screen = new SampleScreen(this::passed);
  private final SenderCount senders = new SenderCount();
  private final Map<InputFault, Integer> signs = new EnumMap<>(InputFault.class);
  private double previousT = Double.NaN;
  private double passedT;
  private int rows;
  private int usableRows;
  private double usableSeconds;
  private int badWindows;
  private long openedNanos;
  private long heardNanos;
  private @Nullable InputFault fault;

  /** Takes samples that arrived at this {@link System#nanoTime}. */
  public synchronized void samples(List<Sample> samples, long nanos) {
    senders.packet(samples);
    for (Sample sample : samples) {
      InputFault sign = signIn(sample);
      screen.accept(sample);
      count(sign, nanos);
    }
  }

  /** Takes a message or frame that held no samples because it could not be decoded. */
  public synchronized void unreadable(long nanos) {
    count(InputFault.UNREADABLE, nanos);
  }

  /** What is wrong now; null if the data is usable, or none has come for a minute. */
  public synchronized @Nullable InputFault fault(long nanos) {
    if (rows >= FEWEST_ROWS && nanos - openedNanos >= WINDOW_NANOS) {
      judge();
    }
    if (nanos - heardNanos > FORGET_NANOS) {
      fault = null;
      badWindows = 0;
      senders.forget();
    }
    return senders.several() ? InputFault.TWO_SENDERS : fault;
  }

  /** What this sample would point to, should the window turn out to be unusable. */
  private @Nullable InputFault signIn(Sample sample) {
    double step = sample.t() - previousT;
    previousT = sample.t();
    if (Double.isNaN(sample.t()) || !SampleScreen.plausibleMotion(sample)) {
      return InputFault.NOT_NUMBERS;
    } else if (step == 0) {
      return InputFault.CLOCK_COARSE;
    } else if (step > WRONG_UNIT_STEP || !SampleScreen.plausibleTime(sample)) {
      return InputFault.CLOCK_UNIT;
    }
    return step > LONGEST_STEP_S ? InputFault.RATE_LOW : null;
  }

  private void passed(Sample sample) {
    double step = sample.t() - passedT;
    passedT = sample.t();
    if (step <= LONGEST_STEP_S) {
      usableRows++;
      usableSeconds += step;
    }
  }

  private void count(@Nullable InputFault sign, long nanos) {
    openedNanos = rows++ == 0 ? nanos : openedNanos;
    heardNanos = nanos;
    // A sample that looks right and is dropped all the same is older than one already taken.
    signs.merge(sign == null ? InputFault.CLOCK_BACKWARDS : sign, 1, Integer::sum);
    if (rows == WINDOW_ROWS) {
      judge();
    }
  }

  private void judge() {
    InputFault found = cause();
    badWindows = found == null ? 0 : badWindows + 1;
    if (found == null) {
      fault = null;
    } else if (fault == null && (badWindows >= WINDOWS_TO_BELIEVE || believedAtOnce(found))) {
      fault = found;
    }
    signs.clear();
    rows = 0;
    usableRows = 0;
    usableSeconds = 0;
  }

  /** A few rows around a drop-out prove nothing. */
  private boolean believedAtOnce(InputFault found) {
    return !PASSING.contains(found) && rows >= 4 * FEWEST_ROWS;
  }

  private @Nullable InputFault cause() {
    if (usableRows >= USABLE_SHARE * rows) {
      return usableSeconds / usableRows < SHORTEST_MEAN_STEP_S ? InputFault.CLOCK_UNIT : null;
    }
    signs.merge(InputFault.CLOCK_BACKWARDS, -usableRows, Integer::sum);
    return Collections.max(signs.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
