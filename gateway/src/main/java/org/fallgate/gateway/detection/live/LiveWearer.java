package org.fallgate.gateway.detection.live;

import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.Origin;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.rules.event.Input;
import org.fallgate.rules.event.Walk;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives one wearer's pipeline from their inbox, in turns on the shared detection threads. One turn
 * runs at a time, and owns the pipeline and the plain fields; any thread may ask for one. A turn is
 * short, so a flood from one wearer cannot hold up another.
 */
final class LiveWearer {
  private static final int SAMPLES_PER_TURN = 200;
  private static final Logger LOG = LoggerFactory.getLogger(LiveWearer.class);

  /** What all the wearers of a hub have in common. */
  record Shared(
      Executor threads,
      Consumer<Alert> listener,
      Consumer<String> help,
      BiConsumer<SensorId, Walk> walks,
      Latencies latencies,
      SampleBudget budget,
      WearerMemories memories,
      BiConsumer<SensorId, String> ruleProblems) {}

  private final SensorId id;
  private final String device;
  private final Executor threads;
  private final Consumer<Alert> listener;
  private final WearerMemories memories;
  private final WearerInbox inbox;
  private final Pipeline pipeline;
  private final WearerReloader reloader;
  private final WearerMeter meter;
  private final AlertTimer timer;
  private final ArrivalStatistics arrivals = new ArrivalStatistics();
  private final ClipBuffer clips = new ClipBuffer();
  private final PendingInputs inputs = new PendingInputs();

  private final Queue<Consumer<Pipeline>> news = new ConcurrentLinkedQueue<>();
  private final List<SampleTap> taps = new CopyOnWriteArrayList<>();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final AtomicBoolean tickDue = new AtomicBoolean();
  private final AtomicBoolean gotUp = new AtomicBoolean();
  private volatile @Nullable LocalDateTime minute;
  private volatile @Nullable Boolean paused;
  private volatile boolean closed;
  private volatile long advancedNanos = RunningTime.nanos();
  private volatile double seconds;
  private volatile boolean suspectsFall;

  private WearerMemory kept;
  private int toldBatteryPercent = WearerInbox.NO_BATTERY;
  private @Nullable LocalDateTime toldMinute;
  private boolean alerted;
  private final Set<String> alertTypes = new HashSet<>();
  private int nextInPacket;
  private long causeNanos;
  private double behindSeconds;

  LiveWearer(SensorId id, String device, WearerSetup setup, Detectors detectors, Shared shared) {
    this.id = id;
    this.device = device;
    String resident = id.resident();
    threads = shared.threads;
    listener = shared.listener;
    memories = shared.memories;
    inbox =
        new WearerInbox(
            shared.budget, this::schedule, this::tellDropped, () -> shared.help.accept(resident));
    timer = new AlertTimer(resident);
    pipeline = detectors.start(setup, this::decided);
    pipeline.onRuleProblem(problem -> shared.ruleProblems.accept(id, problem));
    pipeline.onWalk(walk -> shared.walks.accept(id, walk));
    pipeline.paused(null);
    reloader = new WearerReloader(pipeline);
    meter = new WearerMeter(pipeline, inbox, arrivals, shared.latencies);
    pipeline.tap(
        sample -> {
          clips.add(sample);
          arrivals.sample(sample.t());
          if (!taps.isEmpty()) {
            taps.forEach(tap -> tap.add(sample));
          }
        });
    Optional<WearerMemory> recalled = memories.recall(resident, device);
    kept = recalled.orElseGet(() -> pipeline.memory(System.currentTimeMillis()));
    causeNanos = System.nanoTime();
    recalled.ifPresent(memory -> pipeline.resume(memory, System.currentTimeMillis()));
    meter.refreshStatus();
  }

  SensorId id() {
    return id;
  }

  String device() {
    return device;
  }

  WearerInbox inbox() {
    return inbox;
  }

  WearerReloader reloader() {
    return reloader;
  }

  void input(Input value) {
    inputs.add(value);
    tickDue.set(true);
    schedule();
  }

  /** Has the next turn tell the rules something. */
  void tell(Consumer<Pipeline> item) {
    news.add(item);
  }

  void paused(boolean now) {
    if (!Objects.equals(paused, now)) {
      paused = now;
      tell(it -> it.paused(now));
    }
  }

  /** Only if it is down now: a fall that it sees later is another. */
  void gotUp() {
    if (status().down()) {
      gotUp.set(true);
    }
  }

  /** Asks for a look at the wall clock and a fresh status. */
  void tick(LocalDateTime localMinute) {
    minute = localMinute;
    tickDue.set(true);
    schedule();
  }

  /** The wearer's clock after the last turn. */
  double seconds() {
    return seconds;
  }

  /** Whether a fall may be under way, or the wearer is down. */
  boolean suspectsFall() {
    return suspectsFall || status().down();
  }

  WearerStatus status() {
    return meter.status();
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

  /** When a turn last ended well, in {@link RunningTime}. */
  long advancedNanos() {
    return advancedNanos;
  }

  boolean idle() {
    return !scheduled.get() && inbox.oldest() == null;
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
      pipeline.stop(System.currentTimeMillis() - meter.quietNanos() / 1_000_000);
      keepMemory(true);
    } catch (RuntimeException e) {
      LOG.error("Detection for {} failed as it stopped", id, e);
    } finally {
      pipeline.close();
      reloader.latest().session().close();
      closed = true;
    }
  }

  /** Takes no more samples, and closes in its own turn when it has decided on those that it has. */
  void retire() {
    inbox.retire();
    schedule();
  }

  private void schedule() {
    if (scheduled.compareAndSet(false, true)) {
      threads.execute(this::turn);
    }
  }

  private void turn() {
    if (inbox.retired() && inbox.caughtUp()) {
      // It stays scheduled, so there is no further turn.
      close();
      return;
    }
    try {
      Packet packet = inbox.oldest();
      if (packet != null) {
        work(packet);
      }
      if (tickDue.getAndSet(false)) {
        onTick();
      }
      seconds = pipeline.nowT();
      suspectsFall = !pipeline.calm();
      advancedNanos = RunningTime.nanos();
    } catch (RuntimeException e) {
      LOG.error("Detection for {} failed, and goes on with the next sample", id, e);
    } finally {
      scheduled.set(false);
      if (inbox.oldest() != null || tickDue.get() || inbox.retired()) {
        schedule();
      }
    }
  }

  private void work(Packet packet) {
    List<Sample> samples = packet.samples();
    double newestT = samples.get(samples.size() - 1).t();
    meter.beginWork(packet, nextInPacket == 0);
    long droppedBefore = pipeline.droppedSamples();
    causeNanos = packet.arrivedNanos();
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
        inbox.removeOldest();
      }
    }
    meter.endWork();
  }

  private void tellDropped(long count) {
    if (count > 0) {
      taps.forEach(tap -> tap.dropped(count));
    }
  }

  private void onTick() {
    causeNanos = System.nanoTime();
    behindSeconds = 0;
    if (reloader.changeOver()) {
      // The limit for a low battery may be another now.
      toldBatteryPercent = WearerInbox.NO_BATTERY;
      inputs.repeat(pipeline::input);
    }
    for (Consumer<Pipeline> item = news.poll(); item != null; item = news.poll()) {
      item.accept(pipeline);
    }
    LocalDateTime now = minute;
    if (now != null && !now.equals(toldMinute)) {
      toldMinute = now;
      alertTypes.clear();
      pipeline.clock(now);
    }
    int percent = inbox.batteryPercent();
    if (percent != toldBatteryPercent) {
      toldBatteryPercent = percent;
      pipeline.battery(percent);
    }
    pipeline.inputFault(inbox.fault(causeNanos));
    double quietSeconds = meter.quietNanos() / 1e9;
    if (quietSeconds >= arrivals.patienceSeconds()) {
      pipeline.quietFor(quietSeconds);
    }
    inputs.drain(pipeline::input);
    if (gotUp.getAndSet(false)) {
      pipeline.gotUp();
    }
    // What a rule notes after an alert is what keeps a restart from repeating it.
    keepMemory(alerted);
    alerted = false;
    meter.refreshStatus();
  }

  private void keepMemory(boolean anyChange) {
    WearerMemory now = pipeline.memory(System.currentTimeMillis());
    if (now.supersedes(kept) || (anyChange && !now.rules().equals(kept.rules()))) {
      kept = now;
      memories.keep(id.resident(), device, now);
    }
  }

  private void decided(Decision decision) {
    if (decision.type().equals(AlertTypes.PRE_IMPACT) && arrivals.tooSlowToWarn()) {
      return;
    }
    long start = System.nanoTime();
    if (decision.type().equals(AlertTypes.FALL)) {
      // First, so that it is in the fall's own commit, and no kill can part the two.
      keepMemory(false);
      gotUp.set(false);
    } else if (decision.type().equals(AlertTypes.RECOVERED)) {
      // Two sensors that see it at once must not each wait for the other.
      meter.refreshStatus();
    }
    Origin origin =
        new Origin(
            id.name(), "no".equals(pipeline.states().get("worn")), meter.heardBy(), behindSeconds);
    listener.accept(timer.stamp(decision, causeNanos, origin, arrivals.realTime()));
    meter.emitted(causeNanos, start);
    alerted |= alertTypes.add(decision.type());
    tickDue.set(true);
  }
}
