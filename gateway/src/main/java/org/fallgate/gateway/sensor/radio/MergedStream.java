package org.fallgate.gateway.sensor.radio;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/**
 * One wearable's samples from every radio, on one clock. A hand-over becomes a gap as long as it
 * was. Any thread may call.
 */
final class MergedStream {
  private static final double LEAST_GAP_S = 0.01;
  private static final int MOST_OVERTAKEN = 30_000;

  /** Played again at the start of the next batch, so that no fall is cut in two. */
  private static final int OVERLAP = 1_000;

  private static final long BATCH_ENDS_NANOS = 2_000_000_000L;
  private static final long LIVE_NANOS = 1_000_000_000L;

  /** One run of one radio, which times the samples by a clock of its own. */
  record Source(String radio, long run) {}

  private static final class Batch {
    final List<Sample> samples = new ArrayList<>();
    long arrivedNanos;
    long addedNanos;
  }

  private final SampleSink sink;
  private final Consumer<Packet> overtaken;
  private final LinkLog log;
  private final Map<String, Batch> batches = new HashMap<>();
  private @Nullable Source source;
  private double offsetS;
  private double lastT;
  private long lastNanos;

  /** {@code overtaken} is given the motion that comes after newer motion, and must not block. */
  MergedStream(SampleSink sink, double nominalHz, Consumer<Packet> overtaken) {
    this.sink = sink;
    this.overtaken = overtaken;
    log = new LinkLog(nominalHz);
  }

  synchronized boolean offer(Source from, Packet packet, @Nullable String holder) {
    List<Sample> samples = packet.samples();
    if (samples.isEmpty()) {
      return true;
    }
    double newestT = samples.get(samples.size() - 1).t();
    if (source != null && !from.equals(source)) {
      long waitedNanos = packet.arrivedNanos() - lastNanos;
      boolean interrupts =
          !from.radio.equals(source.radio)
              && source.radio.equals(holder)
              && waitedNanos < LIVE_NANOS;
      if (waitedNanos < 0 || interrupts) {
        setAside(from.radio, packet);
        return true;
      }
      offsetS =
          lastT - newestT + Math.max(waitedNanos / 1e9, newestT - samples.get(0).t() + LEAST_GAP_S);
      offsetS = Double.isFinite(offsetS) ? offsetS : 0;
    }
    source = from;
    lastT = newestT + offsetS;
    lastNanos = packet.arrivedNanos();
    log.add(packet);
    return sink.offer(
        offsetS == 0
            ? packet
            : new Packet(
                samples.stream().map(it -> it.at(it.t() + offsetS)).toList(),
                lastNanos,
                packet.decodedNanos(),
                packet.heardBy()));
  }

  private void setAside(String radio, Packet packet) {
    Batch batch = batches.computeIfAbsent(radio, absent -> new Batch());
    batch.samples.addAll(packet.samples());
    batch.arrivedNanos = packet.arrivedNanos();
    batch.addedNanos = System.nanoTime();
    if (batch.samples.size() >= MOST_OVERTAKEN) {
      handOver(radio, batch);
      batch.samples.subList(0, batch.samples.size() - OVERLAP).clear();
    }
  }

  private void handOver(String radio, Batch batch) {
    overtaken.accept(
        new Packet(
            List.copyOf(batch.samples),
            batch.arrivedNanos,
            batch.addedNanos,
            radio.equals(Radios.OWN) ? null : radio));
  }

  /** Hands over the overtaken motion to which nothing has been added for a moment. */
  synchronized void endBatches(long nanos) {
    for (Map.Entry<String, Batch> it : List.copyOf(batches.entrySet())) {
      if (nanos - it.getValue().addedNanos > BATCH_ENDS_NANOS) {
        handOver(it.getKey(), it.getValue());
        batches.remove(it.getKey());
      }
    }
  }

  synchronized boolean hasStreamed() {
    return source != null;
  }

  synchronized void connected(int rssiDbm) {
    log.connected(rssiDbm);
  }

  synchronized double lossShare() {
    return log.lossShare();
  }

  synchronized List<LinkLog.Span> spans() {
    return log.spans();
  }
}
