package org.fallgate.gateway.detection;

/** How one wearer's samples arrive: how often, in what batches, and how many are missing. */
final class ArrivalStatistics {
  // A typical warning comes about this long before the impact, so it would arrive too late.
  private static final double SLOW_BATCH_S = 0.6;
  private static final int SLOW_BATCHES_IN_A_ROW = 2;
  private static final double MEMORY_SAMPLES = 1000;

  private final LossMeter loss = new LossMeter();

  private long arrivedNanos;
  private long packets;
  private double intervalSeconds;
  private boolean realTime;
  private int slowBatches;
  private double previousT;
  private long steps;
  private double meanStepSeconds;

  /** Notes a packet that holds {@code spanSeconds} of motion. */
  void packet(long nanos, double spanSeconds) {
    double waitedSeconds = (nanos - arrivedNanos) / 1e9;
    arrivedNanos = nanos;
    boolean slow = spanSeconds > SLOW_BATCH_S;
    if (packets++ == 0) {
      slowBatches = slow ? 1 : 0;
      return;
    }
    // An upload of stored samples comes much faster than they were taken, and is not a slow link.
    realTime = waitedSeconds > spanSeconds / 2;
    slowBatches = slow && realTime ? Math.min(slowBatches + 1, SLOW_BATCHES_IN_A_ROW) : 0;
    double share = Math.max(1.0 / (packets - 1), 0.1);
    intervalSeconds += (Math.min(waitedSeconds, spanSeconds + 1) - intervalSeconds) * share;
  }

  void sample(double t) {
    double step = t - previousT;
    previousT = t;
    if (step > 0 && steps > 0) {
      loss.step(step);
    }
    if (step <= 0 || step >= Pipeline.SILENCE_S) {
      return;
    }
    meanStepSeconds += (step - meanStepSeconds) / Math.min(++steps, MEMORY_SAMPLES);
  }

  /** Whether the last packet came at about the pace at which its samples were taken. */
  boolean realTime() {
    return realTime;
  }

  boolean tooSlowToWarn() {
    return slowBatches >= SLOW_BATCHES_IN_A_ROW;
  }

  /** How long the next packet may take before the wait counts as silence. */
  double patienceSeconds() {
    return Math.max(Pipeline.SILENCE_S, 2.5 * intervalSeconds);
  }

  double sampleRateHz() {
    return meanStepSeconds > 0 ? 1 / meanStepSeconds : 0;
  }

  double packetRateHz() {
    return intervalSeconds > 0 ? 1 / intervalSeconds : 0;
  }

  double lossShare() {
    return loss.share();
  }
}
