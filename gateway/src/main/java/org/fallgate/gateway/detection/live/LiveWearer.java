package org.fallgate.gateway.detection.live;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Inspection;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.RuleRevision;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.InputFault;
import org.fallgate.gateway.signal.InputMonitor;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives one wearer's pipeline from a queue. Transports call the {@link SampleSink} methods from
 * any thread. Everything else happens in turns on the shared threads, one turn at a time; a turn is
 * short, so a flood from one wearer cannot hold up another.
 */
final class LiveWearer implements SampleSink {
  static final int MAX_QUEUED_SAMPLES = 60_000;

  private static final int SAMPLES_PER_TURN = 200;
  private static final int NO_BATTERY = -1;
  private static final Logger LOG = LoggerFactory.getLogger(LiveWearer.class);

  /** What all the wearers of a hub have in common. */
  record Shared(
      Executor threads,
      Consumer<Alert> listener,
      Latencies latencies,
      SampleBudget budget,
      WearerMemories memories) {}

  private final String resident;
  private final Executor threads;
  private final Consumer<Alert> listener;
  private final SampleBudget budget;
  private final WearerMemories memories;
  private final InputMonitor input = new InputMonitor();
  private final Latencies latencies;
  private final Pipeline pipeline;
  private final AlertTimer timer;
  private final ArrivalStatistics cadence = new ArrivalStatistics();
  private final ClipBuffer clips = new ClipBuffer();
  private final PendingInputs inputs = new PendingInputs();

  private final Queue<Packet> queue = new ConcurrentLinkedQueue<>();
  private final List<SampleTap> taps = new CopyOnWriteArrayList<>();
  private final AtomicInteger queuedSamples = new AtomicInteger();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final AtomicBoolean tickDue = new AtomicBoolean();
  private final AtomicLong refusedSamples = new AtomicLong();
  private final AtomicLong badFrames = new AtomicLong();
  private final Object revising = new Object();
  private volatile RuleRevision latest;
  private volatile @Nullable LocalDateTime minute;
  private volatile boolean retired;
  private volatile boolean closed;
  private volatile int batteryPercent = NO_BATTERY;
  private volatile String link = "waiting";
  private volatile long advancedNanos = RunningTime.nanos();
  private volatile long dataNanos = RunningTime.nanos();
  private volatile WearerStatus status;
  private volatile double seconds;

  private WearerMemory kept;
  private int toldBatteryPercent = NO_BATTERY;
  private @Nullable LocalDateTime toldMinute;
  private int nextInPacket;
  private long causeNanos;
  private double behindSeconds;
  private long emitNanos;

  LiveWearer(
      String resident,
      WearerSetup setup,
      Detectors detectors,
      Shared shared,
      Consumer<String> ruleProblems) {
    this.resident = resident;
    threads = shared.threads;
    listener = shared.listener;
    budget = shared.budget;
    memories = shared.memories;
    latencies = shared.latencies;
    timer = new AlertTimer(resident);
    pipeline = detectors.start(setup, this::decided);
    pipeline.onRuleProblem(ruleProblems);
    latest = pipeline.revision();
    pipeline.tap(
        sample -> {
          clips.add(sample);
          cadence.sample(sample.t());
          if (!taps.isEmpty()) {
            taps.forEach(tap -> tap.add(sample));
          }
        });
    Optional<WearerMemory> recalled = memories.recall(resident);
    kept = recalled.orElseGet(() -> pipeline.memory(System.currentTimeMillis()));
    causeNanos = System.nanoTime();
    recalled.ifPresent(memory -> pipeline.resume(memory, System.currentTimeMillis()));
    status = snapshot();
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
      tellDropped(size);
      return false;
    }
    budget.take(size);
    input.samples(packet.samples(), packet.arrivedNanos());
    queue.add(packet);
    schedule();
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
    InputFault fault = input.fault(System.nanoTime());
    return fault == null ? null : fault.detail();
  }

  @Override
  public void battery(int percent) {
    batteryPercent = Math.max(0, Math.min(100, percent));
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

  void input(Input value) {
    inputs.add(value);
    tickDue.set(true);
    schedule();
  }

  /** Asks for a look at the wall clock and a fresh status. */
  void tick(LocalDateTime localMinute) {
    minute = localMinute;
    tickDue.set(true);
    schedule();
  }

  /** Starts the new rules' runtime on the calling thread; a later turn changes over to it. */
  synchronized void revise(Detectors detectors, WearerSetup setup) {
    RuleRevision superseded = latest;
    RuleRevision next = pipeline.prepare(detectors, setup, superseded);
    boolean neverUsed;
    synchronized (revising) {
      latest = next;
      neverUsed = superseded.session() != pipeline.revision().session();
    }
    if (neverUsed && superseded.session() != next.session()) {
      superseded.session().close();
    }
  }

  Inspection inspect() {
    return pipeline.inspect(latest != pipeline.revision());
  }

  boolean hasRuleProblem() {
    return pipeline.revision().session().hasProblem();
  }

  Optional<Double> parameter(String name) {
    return latest.parameter(name);
  }

  /** The wearer's clock after the last turn. */
  double seconds() {
    return seconds;
  }

  WearerSetup setup() {
    return pipeline.revision().setup();
  }

  WearerStatus status() {
    return status;
  }

  List<Sample> clip(double fromT, double toT) {
    return clips.between(fromT, toT);
  }

  SampleTap tap(SampleBudget room) {
    SampleTap tap = new SampleTap(this, room);
    taps.add(tap);
    return tap;
  }

  void untap(SampleTap tap) {
    taps.remove(tap);
  }

  boolean caughtUp() {
    return queuedSamples.get() == 0;
  }

  boolean retired() {
    return retired;
  }

  /** When a turn last ended well, in {@link RunningTime}. */
  long advancedNanos() {
    return advancedNanos;
  }

  boolean idle() {
    return !scheduled.get() && queue.isEmpty();
  }

  boolean closed() {
    return closed;
  }

  /**
   * Decides on a fall that is under way, and keeps what the next start needs. Only in a turn, or
   * after the shared threads have stopped.
   */
  void close() {
    try {
      causeNanos = System.nanoTime();
      behindSeconds = 0;
      pipeline.stop(System.currentTimeMillis() - (RunningTime.nanos() - dataNanos) / 1_000_000);
      keepMemory();
    } catch (RuntimeException e) {
      LOG.error("Detection for {} failed as it stopped", resident, e);
    } finally {
      pipeline.close();
      latest.session().close();
      closed = true;
    }
  }

  /** Takes no more samples, and closes in its own turn when it has decided on those that it has. */
  void retire() {
    retired = true;
    schedule();
  }

  private void schedule() {
    if (scheduled.compareAndSet(false, true)) {
      threads.execute(this::turn);
    }
  }

  private void turn() {
    if (retired && queuedSamples.get() == 0) {
      // It stays scheduled, so there is no further turn.
      close();
      return;
    }
    try {
      Packet packet = queue.peek();
      if (packet != null) {
        work(packet);
      }
      if (tickDue.getAndSet(false)) {
        onTick();
      }
      seconds = pipeline.nowT();
      advancedNanos = RunningTime.nanos();
    } catch (RuntimeException e) {
      LOG.error("Detection for {} failed, and goes on with the next sample", resident, e);
    } finally {
      scheduled.set(false);
      if (!queue.isEmpty() || tickDue.get() || retired) {
        schedule();
      }
    }
  }

  private void work(Packet packet) {
    List<Sample> samples = packet.samples();
    double newestT = samples.get(samples.size() - 1).t();
    long start = System.nanoTime();
    if (nextInPacket == 0) {
      double spanSeconds = newestT - samples.get(0).t();
      cadence.packet(packet.arrivedNanos(), spanSeconds > 0 ? Math.min(spanSeconds, 60) : 0);
      latencies.record(LatencyStage.DECODE, packet.decodedNanos() - packet.arrivedNanos());
      latencies.record(LatencyStage.QUEUE, start - packet.decodedNanos());
    }
    long samplesBefore = pipeline.samples();
    long droppedBefore = pipeline.droppedSamples();
    long rulesBefore = pipeline.rulesAndModelNanos();
    long modelBefore = pipeline.modelNanos();
    causeNanos = packet.arrivedNanos();
    emitNanos = 0;
    int end = Math.min(samples.size(), nextInPacket + SAMPLES_PER_TURN);
    try {
      while (nextInPacket < end) {
        Sample sample = samples.get(nextInPacket++);
        behindSeconds = newestT > sample.t() ? newestT - sample.t() : 0;
        pipeline.accept(sample);
      }
    } finally {
      tellDropped(pipeline.droppedSamples() - droppedBefore);
      if (nextInPacket == samples.size()) {
        nextInPacket = 0;
        queue.remove();
        budget.release(samples.size());
        queuedSamples.addAndGet(-samples.size());
      }
    }
    // A sensor that sends only garbage is as silent as one that sends nothing.
    if (pipeline.samples() > samplesBefore) {
      dataNanos = RunningTime.nanos();
    }
    long rulesNanos = pipeline.rulesAndModelNanos() - rulesBefore;
    long modelNanos = pipeline.modelNanos() - modelBefore;
    latencies.record(LatencyStage.CONDITION, System.nanoTime() - start - rulesNanos);
    latencies.record(LatencyStage.RULES, rulesNanos - modelNanos - emitNanos);
    if (modelNanos > 0) {
      latencies.record(LatencyStage.MODEL, modelNanos);
    }
  }

  private void tellDropped(long count) {
    if (count > 0) {
      taps.forEach(tap -> tap.dropped(count));
    }
  }

  private void onTick() {
    causeNanos = System.nanoTime();
    behindSeconds = 0;
    if (latest != pipeline.revision() && pipeline.readyToRevise()) {
      synchronized (revising) {
        pipeline.revise(latest);
      }
      // The limit for a low battery may be another now.
      toldBatteryPercent = NO_BATTERY;
      inputs.repeat(pipeline::input);
    }
    LocalDateTime now = minute;
    if (now != null && !now.equals(toldMinute)) {
      toldMinute = now;
      pipeline.clock(now);
    }
    int percent = batteryPercent;
    if (percent != toldBatteryPercent) {
      toldBatteryPercent = percent;
      pipeline.battery(percent);
    }
    pipeline.inputFault(input.fault(causeNanos));
    // While the process was paused, samples waited in its sockets: the sensor was not silent.
    double quietSeconds = (RunningTime.nanos() - dataNanos) / 1e9;
    if (quietSeconds >= cadence.patienceSeconds()) {
      pipeline.quietFor(quietSeconds);
    }
    inputs.drain(pipeline::input);
    keepMemory();
    status = snapshot();
  }

  private void keepMemory() {
    WearerMemory now = pipeline.memory(System.currentTimeMillis());
    if (now.supersedes(kept)) {
      kept = now;
      memories.keep(resident, now);
    }
  }

  private void decided(Decision decision) {
    if (decision.type().equals(AlertTypes.PRE_IMPACT) && cadence.tooSlowToWarn()) {
      return;
    }
    long start = System.nanoTime();
    if (decision.type().equals(AlertTypes.FALL)) {
      // First, so that it is in the fall's own commit, and no kill can part the two.
      keepMemory();
    }
    listener.accept(timer.stamp(decision, causeNanos, behindSeconds, cadence.realTime()));
    long end = System.nanoTime();
    emitNanos += end - start;
    latencies.record(LatencyStage.EMIT, end - start);
    latencies.record(LatencyStage.ALERT, end - causeNanos);
    tickDue.set(true);
  }

  private WearerStatus snapshot() {
    return new WearerStatus(
        pipeline.states(),
        link,
        pipeline.samples() == 0 ? null : (RunningTime.nanos() - dataNanos) / 1e9,
        batteryPercent == NO_BATTERY ? null : batteryPercent,
        cannotWarn(),
        pipeline.faults(),
        pipeline.samples(),
        pipeline.droppedSamples() + refusedSamples.get(),
        badFrames.get(),
        cadence.sampleRateHz(),
        cadence.packetRateHz(),
        cadence.lossShare(),
        pipeline.rulesVersion());
  }

  private @Nullable String cannotWarn() {
    return cadence.tooSlowToWarn()
        ? "samples come in batches too slow for a warning"
        : pipeline.cannotWarn();
  }
}
