package org.fallgate.gateway.sensor.codec;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;

/**
 * Turns one wearable's notifications into timed samples, over all its connections. The back end's
 * reader thread calls {@link #accept}; the supervisor's thread calls the rest, and never waits on
 * the reader while samples are coming.
 */
public final class SampleStream {
  private final Codec codec;
  private final SampleSink sink;
  private final TimeBase timeBase;
  private final Collector collector = new Collector();
  private final LossDetector losses;
  private Decoder decoder;
  private boolean started;
  private volatile long readings;

  public SampleStream(Codec codec, SampleSink sink) {
    this.codec = codec;
    this.sink = sink;
    this.timeBase = new TimeBase(codec.nominalHz());
    this.losses = new LossDetector(timeBase, collector.samples::add);
    this.decoder = codec.newDecoder();
  }

  /**
   * Begins a connection. Until {@link #start}, readings are dropped: their scale is not yet set.
   */
  public synchronized void reset() {
    flush();
    decoder = codec.newDecoder();
    timeBase.interrupt();
    started = false;
  }

  /** The device has been configured. */
  public synchronized void start() {
    started = true;
  }

  /** The samples have stopped, so any that were held back to judge a pause are handed over. */
  public synchronized void flush() {
    losses.flush();
    offer(System.nanoTime());
  }

  /** How many readings have been decoded so far. */
  public long readings() {
    return readings;
  }

  /** Decodes one notification that arrived at this {@link System#nanoTime}. */
  public synchronized void accept(byte[] notification, long arrivedNanos) {
    collector.arrivedSeconds = arrivedNanos / 1e9;
    decoder.decode(notification, collector);
    offer(arrivedNanos);
  }

  private void offer(long arrivedNanos) {
    if (!collector.samples.isEmpty()) {
      // A radio cannot be told to wait, so what a full queue refuses is lost.
      sink.offer(Packet.decoded(List.copyOf(collector.samples), arrivedNanos));
      collector.samples.clear();
    }
  }

  private final class Collector implements Decoder.Output {
    private final List<Sample> samples = new ArrayList<>();
    private double arrivedSeconds;

    @Override
    public void reading(Sample reading) {
      if (started) {
        readings++;
        losses.accept(reading, arrivedSeconds);
      }
    }

    @Override
    public void battery(int percent) {
      sink.battery(percent);
    }

    @Override
    public void help() {
      sink.help();
    }

    @Override
    public void badFrame() {
      if (started) {
        sink.badFrames(1);
      }
    }
  }
}
