package org.fallgate.gateway.sensor.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.signal.Sample;

/**
 * Tells lost samples from late ones, for a sensor that has no clock. After a stall the radio
 * catches up in a burst, and after a loss it stays behind by what was lost. So the readings after a
 * pause are held for the moment that it takes to see which. One thread at a time.
 */
final class LossDetector {
  /** A shorter loss is closed up: the conditioner would bridge it anyway. */
  private static final double PAUSE_SECONDS = 0.25;

  private static final double CAUGHT_UP_SECONDS = 0.2;

  /** The burst is over when the radio has gained no more than its own jitter for this long. */
  private static final double SETTLED_SECONDS = 0.3;

  private static final double JITTER_SECONDS = 0.05;

  private record Held(Sample reading, double arrival) {}

  private final TimeBase timeBase;
  private final Consumer<Sample> timed;
  private final List<Held> held = new ArrayList<>();
  private double lastArrival = Double.NaN;
  private double pausedFrom;
  private double behindSeconds;
  private double gainedToSeconds;
  private double gainedAt;

  /** {@code timed} is given each reading with its time. */
  LossDetector(TimeBase timeBase, Consumer<Sample> timed) {
    this.timeBase = timeBase;
    this.timed = timed;
  }

  /**
   * @param arrival seconds on the gateway's steady clock
   */
  void accept(Sample reading, double arrival) {
    double waited = arrival - lastArrival;
    if (waited > TimeBase.GAP_SECONDS) {
      flush();
    } else if (held.isEmpty()
        && Double.isNaN(reading.t())
        && waited > PAUSE_SECONDS
        && !Double.isNaN(timeBase.period())) {
      pausedFrom = lastArrival;
      behindSeconds = Double.POSITIVE_INFINITY;
      gainedToSeconds = Double.POSITIVE_INFINITY;
      lastArrival = arrival;
      hold(reading, arrival);
      return;
    }
    lastArrival = arrival;
    if (held.isEmpty()) {
      pass(reading, arrival);
    } else {
      hold(reading, arrival);
    }
  }

  /** Gives up what is held, as nothing more is coming. */
  void flush() {
    if (!held.isEmpty() && behindSeconds > CAUGHT_UP_SECONDS) {
      timeBase.lost(behindSeconds);
    }
    held.forEach(it -> pass(it.reading, it.arrival));
    held.clear();
  }

  private void hold(Sample reading, double arrival) {
    held.add(new Held(reading, arrival));
    behindSeconds = Math.min(behindSeconds, arrival - pausedFrom - held.size() * timeBase.period());
    if (behindSeconds < gainedToSeconds - JITTER_SECONDS) {
      gainedToSeconds = behindSeconds;
      gainedAt = arrival;
    }
    if (behindSeconds <= CAUGHT_UP_SECONDS || arrival - gainedAt >= SETTLED_SECONDS) {
      flush();
    }
  }

  private void pass(Sample reading, double arrival) {
    double t = timeBase.next(reading.t(), arrival);
    if (!Double.isNaN(t)) {
      timed.accept(reading.at(t));
    }
  }
}
