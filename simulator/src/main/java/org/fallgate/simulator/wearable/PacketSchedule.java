package org.fallgate.simulator.wearable;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.fallgate.gateway.signal.Sample;

/**
 * Groups samples into packets and settles when each is due and whether it is lost. It reads no
 * clock, so a seed always gives the same schedule. Owned by one thread.
 */
final class PacketSchedule implements Consumer<Sample> {
  /** Keeps a message under the gateway's limit of 256 KiB for WebSocket and MQTT. */
  private static final int MOST_SAMPLES = 1000;

  private static final double ROUNDING_S = 1e-6;

  /** {@code dueS} is on the motion's clock, and never earlier than the packet before. */
  record Entry(double dueS, List<Sample> samples, boolean lost) {}

  private final Impairments impairments;
  private final double packetS;
  private final SplittableRandom random;
  private final Consumer<Entry> sink;
  private final Spells bursts;
  private final Spells dropouts;
  private List<Sample> samples = new ArrayList<>();
  private double closedS;
  private double newestS;
  private double dueS;

  PacketSchedule(Playback playback, long seed, Consumer<Entry> sink) {
    this.impairments = playback.impairments();
    this.packetS = playback.packetMs() / 1000 * Math.max(1, playback.speed());
    this.random = new SplittableRandom(seed);
    this.sink = sink;
    this.bursts = new Spells(impairments.burstsPerMinute(), impairments.burstMs(), random.split());
    this.dropouts =
        new Spells(impairments.dropoutsPerMinute(), impairments.dropoutMs(), random.split());
  }

  @Override
  public void accept(Sample sample) {
    if (sample.t() - newestS > packetS) {
      flush(); // What came before a gap must not wait for the gap to end.
    }
    samples.add(sample);
    newestS = Math.max(newestS, sample.t());
    if (newestS - closedS >= packetS - ROUNDING_S || samples.size() == MOST_SAMPLES) {
      flush();
    }
  }

  /** Sends what is left. */
  void flush() {
    if (samples.isEmpty()) {
      return;
    }
    boolean lost = random.nextDouble() < impairments.lossShare();
    boolean inDropout = dropouts.endAfter(newestS) > newestS;
    double lateS = random.nextDouble() * impairments.jitterMs() / 1000;
    dueS = Math.max(dueS, bursts.endAfter(newestS) + lateS);
    closedS = newestS;
    List<Sample> packet = samples;
    samples = new ArrayList<>();
    sink.accept(new Entry(dueS, packet, lost || inDropout));
  }

  /** Spells of one length, with exponentially distributed calm between them. */
  private static final class Spells {
    private final double meanCalmS;
    private final double lengthS;
    private final SplittableRandom random;
    private double startS;

    Spells(double perMinute, double lengthMs, SplittableRandom random) {
      this.lengthS = lengthMs / 1000;
      this.meanCalmS = Math.max(0.001, 60 / perMinute - lengthS);
      this.random = random;
      this.startS = calmS();
    }

    /** The end of the spell that a time is in, or the time itself. */
    double endAfter(double t) {
      if (t >= startS + lengthS) {
        startS = t + calmS();
      }
      return t >= startS ? startS + lengthS : t;
    }

    private double calmS() {
      return meanCalmS * random.nextExponential();
    }
  }
}
