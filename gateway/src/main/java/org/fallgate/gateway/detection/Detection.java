package org.fallgate.gateway.detection;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.sensor.SampleBudget;
import org.fallgate.gateway.sensor.SampleSink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Live detection for every resident. Safe for any thread. */
public final class Detection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Detection.class);
  private static final Duration TICK = Duration.ofMillis(250);
  private static final Duration STALL = Duration.ofSeconds(10);
  private static final Duration DRAIN = Duration.ofSeconds(3);

  /** Counted from zero. Prometheus sees no increase in a counter that begins at one. */
  private static final List<String> FALL_TYPES =
      List.of(
          AlertTypes.PRE_IMPACT,
          AlertTypes.FALL,
          AlertTypes.NEAR_FALL,
          AlertTypes.LONG_LIE,
          AlertTypes.RECOVERED);

  private final Map<String, LiveWearer> wearers = new LinkedHashMap<>();
  private final ScheduledThreadPoolExecutor threads;
  private final Latencies latencies;
  private final Clock clock;
  private volatile @Nullable RuleError refusedEdit;
  private volatile @Nullable RuleError failedRule;

  /** The listener is called on a detection thread, and must not block. */
  public Detection(
      Detectors detectors,
      Map<String, WearerSetup> residents,
      Consumer<Alert> listener,
      MeterRegistry registry) {
    this(detectors, residents, listener, registry, Clock.systemDefaultZone());
  }

  /** The same, with the clock and zone from which rules learn the time of day. */
  public Detection(
      Detectors detectors,
      Map<String, WearerSetup> residents,
      Consumer<Alert> listener,
      MeterRegistry registry,
      Clock clock) {
    this(detectors, residents, listener, registry, clock, WearerMemories.NONE);
  }

  /** The same, and each wearer carries on from what {@code memories} holds. */
  public Detection(
      Detectors detectors,
      Map<String, WearerSetup> residents,
      Consumer<Alert> listener,
      MeterRegistry registry,
      Clock clock,
      WearerMemories memories) {
    this.clock = clock;
    latencies = new Latencies(registry);
    int count = Math.max(1, Math.min(residents.size(), Runtime.getRuntime().availableProcessors()));
    threads =
        new ScheduledThreadPoolExecutor(
            count, Detection::thread, new ThreadPoolExecutor.DiscardPolicy());
    Consumer<Alert> counted =
        listener.andThen(alert -> alerts(registry, alert.resident(), alert.type()).increment());
    LiveWearer.Shared shared =
        new LiveWearer.Shared(threads, counted, latencies, new SampleBudget(), memories);
    try {
      residents.forEach(
          (id, setup) ->
              wearers.put(
                  id,
                  new LiveWearer(
                      id, setup, detectors, shared, problem -> ruleFailed(id, problem))));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    residents.keySet().forEach(id -> FALL_TYPES.forEach(type -> alerts(registry, id, type)));
    count(registry, "fallgate.samples", WearerStatus::samples);
    count(registry, "fallgate.samples.dropped", WearerStatus::droppedSamples);
    count(registry, "fallgate.frames.bad", WearerStatus::badFrames);
    long tickMs = TICK.toMillis();
    threads.scheduleWithFixedDelay(
        new Recurring("detection", this::tick), 0, tickMs, TimeUnit.MILLISECONDS);
  }

  public SampleSink sink(String resident) {
    return wearer(resident);
  }

  /** At most a quarter of a second old while detection is advancing. */
  public WearerStatus status(String resident) {
    return wearer(resident).status();
  }

  /** What is still held, about the last 30 s or more, between two times on the wearer's clock. */
  public List<Sample> clip(String resident, double fromT, double toT) {
    return wearer(resident).clip(fromT, toT);
  }

  /** The newest signals, the parameters in force, and the rules with their match counts. */
  public Inspection inspect(String resident) {
    return wearer(resident).inspect();
  }

  /** The setup in force, which a reload may have changed. */
  public WearerSetup setup(String resident) {
    return wearer(resident).setup();
  }

  /**
   * Gives these residents new rules or parameters, or throws and changes nothing. The slow part is
   * done on the calling thread; each wearer then changes over as soon as no fall is under way.
   */
  public synchronized void reload(Detectors detectors, Map<String, WearerSetup> residents) {
    residents.values().forEach(detectors::values);
    residents.keySet().forEach(this::wearer);
    residents.forEach((id, setup) -> wearer(id).revise(detectors, setup));
    refusedEdit = null;
  }

  /** Notes why the rules on disk are not the ones running; null when they are again. */
  public void refused(@Nullable String message) {
    refusedEdit = message == null ? null : new RuleError(clock.instant(), null, message);
  }

  /** The refused edit if there is one; else the last failure of a rule that is still loaded. */
  public @Nullable RuleError ruleError() {
    RuleError refused = refusedEdit;
    RuleError failed = failedRule;
    if (refused != null || failed == null) {
      return refused;
    }
    return wearers.values().stream().anyMatch(LiveWearer::hasRuleProblem) ? failed : null;
  }

  /** Time per stage, in the order that a packet passes them. */
  public Map<String, LatencySummary> latency() {
    return latencies.summaries();
  }

  /** False when some wearer's rules have not run for ten seconds, with or without samples. */
  public boolean advancing() {
    long now = RunningTime.nanos();
    return wearers.values().stream()
        .allMatch(wearer -> now - wearer.advancedNanos() < STALL.toNanos());
  }

  /** Works off what is queued, for a few seconds at most, and stops. */
  @Override
  public void close() {
    long deadline = System.nanoTime() + DRAIN.toNanos();
    while (!wearers.values().stream().allMatch(LiveWearer::idle)
        && !threads.isShutdown()
        && deadline - System.nanoTime() > 0) {
      LockSupport.parkNanos(1_000_000);
    }
    threads.shutdownNow();
    try {
      if (threads.awaitTermination(DRAIN.toMillis(), TimeUnit.MILLISECONDS)) {
        wearers.values().forEach(LiveWearer::close);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void tick() {
    LocalDateTime minute = LocalDateTime.now(clock).truncatedTo(ChronoUnit.MINUTES);
    wearers.values().forEach(wearer -> wearer.tick(minute));
  }

  private void ruleFailed(String resident, String message) {
    failedRule = new RuleError(clock.instant(), resident, message);
    LOG.error("{} (for {})", message, resident);
  }

  private LiveWearer wearer(String resident) {
    LiveWearer wearer = wearers.get(resident);
    if (wearer == null) {
      throw new IllegalArgumentException("no resident " + resident);
    }
    return wearer;
  }

  private static Counter alerts(MeterRegistry registry, String resident, String type) {
    return registry.counter("fallgate.alerts", "resident", resident, "type", type);
  }

  private void count(MeterRegistry registry, String name, ToDoubleFunction<WearerStatus> value) {
    wearers.forEach(
        (id, wearer) ->
            FunctionCounter.builder(name, wearer, it -> value.applyAsDouble(it.status()))
                .tag("resident", id)
                .register(registry));
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "detection");
    thread.setDaemon(true);
    return thread;
  }
}
