package org.fallgate.simulator.wearable.bench;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.event.Motion;

/** A recording as a 100 Hz wearable would have sent it, and a way to play it for ever. */
record LoopedRecording(List<Sample> samples) {
  /** Takes for each 10 ms the newest sample so far. */
  static LoopedRecording of(List<Sample> recorded) {
    double firstT = recorded.get(0).t();
    double lastT = recorded.get(recorded.size() - 1).t();
    List<Sample> samples = new ArrayList<>();
    int newest = 0;
    for (int tick = 0; firstT + seconds(tick) <= lastT; tick++) {
      double t = firstT + seconds(tick) + 1e-6;
      while (newest + 1 < recorded.size() && recorded.get(newest + 1).t() <= t) {
        newest++;
      }
      samples.add(recorded.get(newest).at(seconds(tick)));
    }
    return new LoopedRecording(samples);
  }

  static double seconds(long ticks) {
    return ticks / (double) Motion.RATE_HZ;
  }

  /** Ticks until {@link #at} repeats itself. */
  int period() {
    return 2 * samples.size();
  }

  /**
   * The recording forwards, then backwards, and so on. Starting it over would be a leap that no
   * body makes, and the gateway would rightly set the gyroscope aside.
   */
  Sample at(long tick) {
    int place = (int) (tick % period());
    if (place < samples.size()) {
      return samples.get(place).at(seconds(tick));
    }
    Sample s = samples.get(period() - 1 - place);
    return Sample.of(seconds(tick), s.ax(), s.ay(), s.az(), -s.gx(), -s.gy(), -s.gz());
  }
}
