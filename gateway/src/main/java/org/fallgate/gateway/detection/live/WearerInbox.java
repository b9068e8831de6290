package org.fallgate.gateway.detection.live;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.fallgate.gateway.signal.InputFault;
import org.fallgate.gateway.signal.InputMonitor;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/**
 * What one wearer's transport has handed over: the packets that wait for detection, and what it has
 * said of the battery and the link. Any thread may call, but only the wearer's turn takes packets
 * out.
 */
final class WearerInbox implements SampleSink {
  static final int MAX_QUEUED_SAMPLES = 60_000;
  static final int NO_BATTERY = -1;

  private final SampleBudget budget;
  private final Runnable onQueued;
  private final LongConsumer onRefused;
  private final Runnable onHelp;
  private final InputMonitor input = new InputMonitor();
  private final Queue<Packet> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger queuedSamples = new AtomicInteger();
  private final AtomicLong refusedSamples = new AtomicLong();
  private final AtomicLong badFrames = new AtomicLong();
  private volatile boolean retired;
  private volatile int batteryPercent = NO_BATTERY;
  private volatile String link = "waiting";

  /** The listeners are called on the transport's thread; {@code onRefused} is given a count. */
  WearerInbox(SampleBudget budget, Runnable onQueued, LongConsumer onRefused, Runnable onHelp) {
    this.onHelp = onHelp;
    this.budget = budget;
    this.onQueued = onQueued;
    this.onRefused = onRefused;
  }

  @Override
  public boolean offer(Packet packet) {
    int size = packet.samples().size();
    if (size == 0) {
      return true;
    }
    int waiting = queuedSamples.getAndAdd(size);
    if (retired || !fits(waiting, size)) {
      queuedSamples.addAndGet(-size);
      refusedSamples.addAndGet(size);
      onRefused.accept(size);
      return false;
    }
    budget.take(size);
    input.samples(packet.samples(), packet.arrivedNanos());
    queue.add(packet);
    onQueued.run();
    return true;
  }

  @Override
  public boolean hasRoom(int samples) {
    return fits(queuedSamples.get(), samples);
  }

  private boolean fits(int waiting, int more) {
    return (waiting == 0 || waiting + more <= MAX_QUEUED_SAMPLES) && budget.admits(waiting, more);
  }

  @Override
  public @Nullable String problem() {
    InputFault fault = fault(System.nanoTime());
    return fault == null ? null : fault.detail();
  }

  @Override
  public void battery(int percent) {
    batteryPercent = Math.max(0, Math.min(100, percent));
  }

  /** Not queued, so that no backlog of samples holds up a call. */
  @Override
  public void help() {
    onHelp.run();
  }

  @Override
  public void badFrames(int count) {
    badFrames.addAndGet(count);
    input.unreadable(System.nanoTime());
  }

  @Override
  public void deferred() {
    badFrames.incrementAndGet();
  }

  @Override
  public void link(String state) {
    link = state;
  }

  /** The oldest packet, which stays queued until {@link #removeOldest}. */
  @Nullable Packet oldest() {
    return queue.peek();
  }

  void removeOldest() {
    int size = queue.remove().samples().size();
    budget.release(size);
    queuedSamples.addAndGet(-size);
  }

  /** Whether no sample waits, nor is being queued at this moment. */
  boolean caughtUp() {
    return queuedSamples.get() == 0;
  }

  /** Refuses all further samples. */
  void retire() {
    retired = true;
  }

  boolean retired() {
    return retired;
  }

  @Nullable InputFault fault(long nanos) {
    return input.fault(nanos);
  }

  int batteryPercent() {
    return batteryPercent;
  }

  String linkState() {
    return link;
  }

  long refusedSamples() {
    return refusedSamples.get();
  }

  long badFrameCount() {
    return badFrames.get();
  }
}
