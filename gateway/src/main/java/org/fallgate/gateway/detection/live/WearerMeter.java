package org.fallgate.gateway.detection.live;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Measures one wearer's turns, and sums the wearer up in a status. It belongs to the wearer's turn;
 * any thread may read the {@link #status}.
 */
final class WearerMeter {
  private static final AtomicLong WATCHES = new AtomicLong();

  private final Pipeline pipeline;
  private final WearerInbox inbox;
  private final ArrivalStatistics arrivals;
  private final Latencies latencies;
  private volatile WearerStatus status;
  private long lastWatched;
  private @Nullable String heardBy;
  private long dataNanos = RunningTime.nanos();

  // As they stood when the turn's work began.
  private long startNanos;
  private long samplesBefore;
  private long rulesBefore;
  private long modelBefore;

  private long emitNanos;

  WearerMeter(
      Pipeline pipeline, WearerInbox inbox, ArrivalStatistics arrivals, Latencies latencies) {
    this.pipeline = pipeline;
    this.inbox = inbox;
    this.arrivals = arrivals;
    this.latencies = latencies;
    status = snapshot();
  }

  /** A large packet takes several turns, and counts as arrived in the first. */
  void beginWork(Packet packet, boolean firstTurn) {
    startNanos = System.nanoTime();
    if (firstTurn) {
      heardBy = packet.heardBy();
      List<Sample> samples = packet.samples();
      double spanSeconds = samples.get(samples.size() - 1).t() - samples.get(0).t();
      arrivals.packet(packet.arrivedNanos(), spanSeconds > 0 ? Math.min(spanSeconds, 60) : 0);
      latencies.record(LatencyStage.DECODE, packet.decodedNanos() - packet.arrivedNanos());
      latencies.record(LatencyStage.QUEUE, startNanos - packet.decodedNanos());
    }
    samplesBefore = pipeline.samples();
    rulesBefore = pipeline.rulesAndModelNanos();
    modelBefore = pipeline.modelNanos();
    emitNanos = 0;
  }

  void endWork() {
    // A sensor that sends only garbage is as silent as one that sends nothing.
    if (pipeline.samples() > samplesBefore) {
      dataNanos = RunningTime.nanos();
    }
    long rulesNanos = pipeline.rulesAndModelNanos() - rulesBefore;
    long modelNanos = pipeline.modelNanos() - modelBefore;
    latencies.record(LatencyStage.CONDITION, System.nanoTime() - startNanos - rulesNanos);
    latencies.record(LatencyStage.RULES, rulesNanos - modelNanos - emitNanos);
    if (modelNanos > 0) {
      latencies.record(LatencyStage.MODEL, modelNanos);
    }
  }

  /** An alert has just been handed on. Both times are from {@link System#nanoTime}. */
  void emitted(long causeNanos, long decidedNanos) {
    long end = System.nanoTime();
    emitNanos += end - decidedNanos;
    latencies.record(LatencyStage.EMIT, end - decidedNanos);
    latencies.record(LatencyStage.ALERT, end - causeNanos);
  }

  /**
   * The time since the last usable sample. It leaves out any pause of the process, during which
   * samples waited in its sockets and the sensor was not silent.
   */
  long quietNanos() {
    return RunningTime.nanos() - dataNanos;
  }

  void refreshStatus() {
    status = snapshot();
    if (status.watching()) {
      lastWatched = WATCHES.incrementAndGet();
    }
  }

  @Nullable String heardBy() {
    return heardBy;
  }

  WearerStatus status() {
    return status;
  }

  private WearerStatus snapshot() {
    int percent = inbox.batteryPercent();
    boolean known = percent != WearerInbox.NO_BATTERY;
    double lowPercent = pipeline.revision().parameter("battery_low_percent").orElse(-1.0);
    return new WearerStatus(
        pipeline.states(),
        inbox.linkState(),
        pipeline.samples() == 0 ? null : quietNanos() / 1e9,
        known ? percent : null,
        known && percent <= lowPercent,
        arrivals.tooSlowToWarn()
            ? "samples come in batches too slow for a warning"
            : pipeline.cannotWarn(),
        pipeline.faults(),
        inbox.problem() == null && !pipeline.blind(),
        pipeline.samples(),
        pipeline.droppedSamples() + inbox.refusedSamples(),
        inbox.badFrameCount(),
        arrivals.sampleRateHz(),
        arrivals.packetRateHz(),
        arrivals.lossShare(),
        pipeline.rulesVersion(),
        heardBy,
        lastWatched);
  }
}
