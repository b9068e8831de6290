package org.fallgate.gateway.detection.live;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Inspection;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Live detection for every resident. Safe for any thread. */
public final class Detection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Detection.class);
  private static final Duration TICK = Duration.ofMillis(250);
  private static final Duration STALL = Duration.ofSeconds(10);
  private static final Duration DRAIN = Duration.ofSeconds(3);

  private final Map<String, LiveWearer> wearers = new ConcurrentHashMap<>();
  private final SampleBudget budget = new SampleBudget();
  private final SampleBudget tapBudget = new SampleBudget();
  private final DetectionMeters meters;
  private final Consumer<Alert> listener;
  private final Consumer<String> help;
  private final ScheduledThreadPoolExecutor threads;
  private final Latencies latencies;
  private final Clock clock;
  private volatile @Nullable RuleError refusedEdit;
  private volatile @Nullable RuleError failedRule;

  /**
   * Starts with no residents.
   *
   * @param listener is called on a detection thread, and must not block
   * @param help is given a resident whose wearable calls for help, at once on the sensor's thread
   * @param clock tells the rules the time of day
   */
  public Detection(
      Consumer<Alert> listener, Consumer<String> help, MeterRegistry registry, Clock clock) {
    this.help = help;
    this.clock = clock;
    latencies = new Latencies(registry);
    meters = new DetectionMeters(registry);
    this.listener = listener.andThen(meters::count);
    threads =
        new ScheduledThreadPoolExecutor(
            1, work -> Daemons.thread("detection", work), new ThreadPoolExecutor.DiscardPolicy());

    threads.scheduleWithFixedDelay(
        new Recurring("detection", this::tick), 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Starts those of these residents who are new, each from what {@code memories} holds of them. */
  public synchronized void add(
      Detectors detectors, Map<String, WearerSetup> residents, WearerMemories memories) {
    LiveWearer.Shared shared =
        new LiveWearer.Shared(threads, listener, help, latencies, budget, memories);
    residents.forEach(
        (id, setup) -> {
          if (!wearers.containsKey(id)) {
            LiveWearer wearer =
                new LiveWearer(id, setup, detectors, shared, problem -> ruleFailed(id, problem));
            wearers.put(id, wearer);
            meters.add(id, wearer);
          }
        });
    int cores = Runtime.getRuntime().availableProcessors();
    threads.setCorePoolSize(Math.max(1, Math.min(wearers.size(), cores)));
  }

  /**
   * Stops all other residents. It waits, for a few seconds at most, until their queued samples have
   * been decided on and their memories kept.
   */
  public synchronized void keepOnly(Set<String> residents) {
    List<String> leaving = wearers.keySet().stream().filter(id -> !residents.contains(id)).toList();
    leaving.forEach(id -> wearer(id).retire());
    // They stay listed until then, so that a last fall gets its clip.
    drain(() -> leaving.stream().allMatch(id -> wearer(id).closed()));
    for (String id : leaving) {
      wearers.remove(id);
      meters.remove(id);
    }
  }

  /** Empty for a resident who is not there, as one may cease to be at any moment. */
  public Optional<WearerStatus> statusIfAny(String resident) {
    return Optional.ofNullable(wearers.get(resident)).map(LiveWearer::status);
  }

  /** Keeps the resident's samples from now until it is closed; empty if they are not there. */
  public Optional<SampleTap> tap(String resident) {
    return Optional.ofNullable(wearers.get(resident)).map(wearer -> wearer.tap(tapBudget));
  }

  /** Whether a fall of this resident would be seen now: the sensor is worn, and its data usable. */
  boolean watches(String resident) {
    LiveWearer wearer = wearers.get(resident);
    return wearer != null
        && wearer.status().sending()
        && wearer.inbox().problem() == null
        && !"no".equals(wearer.status().states().get("worn"))
        && advancing();
  }

  /** Hands the resident's rules a value from a button or a room sensor, if they are there. */
  public void input(String resident, Input input) {
    Optional.ofNullable(wearers.get(resident)).ifPresent(wearer -> wearer.input(input));
  }

  /** The value of a rule parameter; empty if the resident or the parameter is not there. */
  Optional<Double> parameter(String resident, String name) {
    return Optional.ofNullable(wearers.get(resident))
        .flatMap(wearer -> wearer.reloader().latest().parameter(name));
  }

  /** The wearer's clock; NaN for a resident who is not there. */
  double seconds(String resident) {
    LiveWearer wearer = wearers.get(resident);
    return wearer == null ? Double.NaN : wearer.seconds();
  }

  public SampleSink sink(String resident) {
    return wearer(resident).inbox();
  }

  /** At most a quarter of a second old while detection is advancing. */
  public WearerStatus status(String resident) {
    return wearer(resident).status();
  }

  /**
   * What is still held, about the last 30 s or more, between two times on the wearer's clock. Empty
   * for a resident who is not there.
   */
  public List<Sample> clip(String resident, double fromT, double toT) {
    LiveWearer wearer = wearers.get(resident);
    return wearer == null ? List.of() : wearer.clip(fromT, toT);
  }

  /** The newest signals, the parameters in force, and the rules with their match counts. */
  public Inspection inspect(String resident) {
    return wearer(resident).reloader().inspect();
  }

  /** The setup in force, which a reload may have changed. */
  public WearerSetup setup(String resident) {
    return wearer(resident).reloader().inForce().setup();
  }

  /**
   * Gives these residents new rules or parameters, or throws and changes nothing. The slow part is
   * done on the calling thread; each wearer then changes over as soon as no fall is under way.
   */
  public synchronized void reload(Detectors detectors, Map<String, WearerSetup> residents) {
    residents.values().forEach(detectors::values);
    residents.keySet().forEach(this::wearer);
    residents.forEach((id, setup) -> wearer(id).reloader().prepare(detectors, setup));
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
    return wearers.values().stream().anyMatch(it -> it.reloader().inForce().session().hasProblem())
        ? failed
        : null;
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

  /** Works off what is queued, for a few seconds at most, and stops. It may still raise alerts. */
  @Override
  public synchronized void close() {
    drain(() -> wearers.values().stream().allMatch(LiveWearer::idle));
    threads.shutdownNow();
    try {
      if (threads.awaitTermination(DRAIN.toMillis(), TimeUnit.MILLISECONDS)) {
        wearers.values().stream().filter(it -> !it.closed()).forEach(LiveWearer::close);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void drain(BooleanSupplier done) {
    long deadline = System.nanoTime() + DRAIN.toNanos();
    while (!done.getAsBoolean() && !threads.isShutdown() && deadline - System.nanoTime() > 0) {
      LockSupport.parkNanos(1_000_000);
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
}
