package org.fallgate.gateway.sensor.radio;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.signal.Packet;
import org.jspecify.annotations.Nullable;

/** One wearable's last links, and how much the present one loses. Its owner guards it. */
public final class LinkLog {
  private static final int MOST_SPANS = 50;
  private static final double GAP_S = 1;
  private static final double WINDOW_S = 10;

  /**
   * A time without a gap, on one radio.
   *
   * @param relay null for the hub's own radio
   * @param gapBeforeS null for the first
   * @param rssiDbm when the radio was chosen; null if not known
   * @param lossShare in its worst ten seconds
   */
  public record Span(
      @Nullable String relay,
      Instant from,
      double seconds,
      @Nullable Double gapBeforeS,
      @Nullable Integer rssiDbm,
      double lossShare) {}

  private final double nominalHz;
  private final Deque<Span> spans = new ArrayDeque<>();
  private long lastNanos;
  private int rssiDbm;
  private double windowS;
  private int windowSamples = -1;
  private double bestHz;
  private double lossShare;

  /** {@code nominalHz} is not a number if the sensor chooses its rate. */
  LinkLog(double nominalHz) {
    this.nominalHz = nominalHz;
  }

  void connected(int strengthDbm) {
    rssiDbm = strengthDbm;
    windowSamples = -1;
    lossShare = 0;
  }

  void add(Packet packet) {
    Span last = spans.peekLast();
    double waitedS = Math.max(0, packet.arrivedNanos() - lastNanos) / 1e9;
    lastNanos = packet.arrivedNanos();
    measure(packet.samples().size(), waitedS);
    if (last != null && waitedS < GAP_S && Objects.equals(last.relay, packet.heardBy())) {
      spans.removeLast();
      spans.add(
          new Span(
              last.relay,
              last.from,
              last.seconds + waitedS,
              last.gapBeforeS,
              last.rssiDbm,
              Math.max(last.lossShare, lossShare)));
      return;
    }
    Instant from = Instant.now().minusNanos(System.nanoTime() - lastNanos);
    spans.add(
        new Span(
            packet.heardBy(),
            from,
            0,
            last == null ? null : Double.valueOf(waitedS),
            rssiDbm == 0 ? null : Integer.valueOf(rssiDbm),
            lossShare));
    if (spans.size() > MOST_SPANS) {
      spans.removeFirst();
    }
  }

  /** A sensor with no clock shows its losses only as a rate below its best. */
  private void measure(int samples, double waitedS) {
    windowS = windowSamples < 0 ? 0 : windowS + waitedS;
    windowSamples = windowSamples < 0 ? 0 : windowSamples + samples;
    if (windowS >= WINDOW_S) {
      double hz = windowSamples / windowS;
      bestHz = Math.max(bestHz, hz > nominalHz ? nominalHz : hz);
      lossShare = Math.max(0, 1 - hz / bestHz);
      windowS = 0;
      windowSamples = 0;
    }
  }

  double lossShare() {
    return lossShare;
  }

  List<Span> spans() {
    return List.copyOf(spans);
  }
}
