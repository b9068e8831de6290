package org.fallgate.gateway.detection.live;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Inspection;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.fallgate.rules.event.Day;
import org.fallgate.rules.event.Input;
import org.fallgate.rules.event.Walk;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Live detection for every sensor. Safe for any thread. */
public final class Detection implements Wearers, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Detection.class);
  private static final Duration TICK = Duration.ofMillis(250);
  private static final Duration STALL = Duration.ofSeconds(10);
  private static final Duration DRAIN = Duration.ofSeconds(3);
  private static final Duration USUAL_LONG_LIE = Duration.ofMinutes(1);

  private final SampleBudget budget = new SampleBudget();
  private final SampleBudget tapBudget = new SampleBudget();
  private final ResidentWalks walks = new ResidentWalks();
  private final DetectionMeters meters;
  private final Consumer<Alert> listener;
  private final Consumer<String> help;
  private final ScheduledThreadPoolExecutor threads;
  private final Latencies latencies;
  private final Clock clock;

  /** In the config's order. It is replaced, and never changed. */
  private volatile Map<SensorId, LiveWearer> wearers = Map.of();

  private volatile @Nullable RuleError refusedEdit;
  private volatile @Nullable RuleError failedRule;

  /**
   * Starts with no sensors.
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
    meters = new DetectionMeters(registry, this::sensors);
    this.listener = listener.andThen(meters::count);
    threads =
        new ScheduledThreadPoolExecutor(
            1, work -> Daemons.thread("detection", work), new ThreadPoolExecutor.DiscardPolicy());

    threads.scheduleWithFixedDelay(
        new Recurring("detection", this::tick), 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Starts those of these sensors that are new, or are another device now, each from what {@code
   * memories} holds of that device.
   */
  public synchronized void add(
      Detectors detectors,
      Map<SensorId, WearerSetup> sensors,
      Function<SensorId, String> deviceOf,
      WearerMemories memories) {
    LiveWearer.Shared shared =
        new LiveWearer.Shared(
            threads, listener, help, this::walked, latencies, budget, memories, this::ruleFailed);
    Map<SensorId, LiveWearer> next = new LinkedHashMap<>();
    sensors.forEach(
        (id, setup) -> {
          LiveWearer running = wearers.get(id);
          String device = deviceOf.apply(id);
          boolean same = running != null && running.device().equals(device);
          if (running != null && !same) {
            retire(List.of(running));
          }
          next.put(
              id,
              running != null && same
                  ? running
                  : new LiveWearer(id, device, setup, detectors, shared));
        });
    wearers.forEach(next::putIfAbsent);
    wearers = next;
    meters.show(next.keySet());
    int cores = Runtime.getRuntime().availableProcessors();
    threads.setCorePoolSize(Math.max(1, Math.min(wearers.size(), cores)));
  }

  /**
   * Stops all other sensors. It waits, for a few seconds at most, until their queued samples have
   * been decided on and their memories kept.
   */
  public synchronized void keepOnly(Set<SensorId> sensors) {
    Map<SensorId, LiveWearer> next = new LinkedHashMap<>(wearers);
    next.keySet().retainAll(sensors);
    // They stay listed until then, so that a last fall gets its clip.
    retire(wearers.values().stream().filter(it -> !next.containsValue(it)).toList());
    wearers = next;
    meters.show(next.keySet());
  }

  private void retire(List<LiveWearer> leaving) {
    leaving.forEach(LiveWearer::retire);
    drain(() -> leaving.stream().allMatch(LiveWearer::closed));
  }

  /** A sensor may cease to be there at any moment. */
  private Optional<LiveWearer> ifAny(SensorId sensor) {
    return Optional.ofNullable(wearers.get(sensor));
  }

  private Stream<LiveWearer> of(String resident) {
    return wearers.values().stream().filter(it -> it.id().resident().equals(resident));
  }

  public boolean has(SensorId sensor) {
    return wearers.containsKey(sensor);
  }

  @Override
  public ResidentSensors sensors(String resident) {
    Map<String, WearerStatus> byName = new LinkedHashMap<>();
    of(resident).forEach(wearer -> byName.put(wearer.id().name(), wearer.status()));
    return new ResidentSensors(byName);
  }

  /** Keeps the sensor's samples from now until it is closed; empty if it is not there. */
  public Optional<SampleTap> tap(SensorId sensor) {
    return ifAny(sensor).map(wearer -> wearer.tap(tapBudget));
  }

  /**
   * Hands a value from a button or a room sensor to the rules of each of the resident's sensors.
   */
  public void input(String resident, Input input) {
    of(resident).forEach(wearer -> wearer.input(input));
  }

  /** A spare's rules hear of it too, or they would miss the morning's walks after a swap. */
  private void walked(SensorId sensor, Walk walk) {
    walks.add(sensor, walk, System.nanoTime());
    of(sensor.resident())
        .filter(it -> !it.id().equals(sensor) && !it.status().watching())
        .forEach(it -> it.tell(rules -> rules.walkedElsewhere(walk)));
  }

  @Override
  public Mobility takeWalks(String resident) {
    return walks.take(resident);
  }

  @Override
  public void day(String resident, Day day) {
    of(resident).forEach(it -> it.tell(rules -> rules.day(day)));
  }

  @Override
  public void paused(String resident, boolean paused) {
    of(resident).forEach(it -> it.paused(paused));
  }

  @Override
  public void gotUp(String resident) {
    of(resident).forEach(LiveWearer::gotUp);
  }

  /** A site's rules may have no such parameter. */
  @Override
  public Duration longLie(String resident) {
    return of(resident)
        .findFirst()
        .flatMap(wearer -> wearer.reloader().latest().parameter("long_lie_s"))
        .map(seconds -> Duration.ofMillis(Math.round(seconds * 1000)))
        .orElse(USUAL_LONG_LIE);
  }

  @Override
  public double seconds(SensorId sensor) {
    return ifAny(sensor).map(LiveWearer::seconds).orElse(Double.NaN);
  }

  public boolean suspectsFall(SensorId sensor) {
    return ifAny(sensor).filter(LiveWearer::suspectsFall).isPresent();
  }

  /** Raises the falls in motion that is older than the sensor's newest, on the calling thread. */
  public void overtaken(SensorId sensor, Packet motion) {
    ifAny(sensor)
        .ifPresent(it -> LateFalls.in(motion, sensor, it.reloader().inForce()).forEach(listener));
  }

  public SampleSink sink(SensorId sensor) {
    return wearer(sensor).inbox();
  }

  /** At most a quarter of a second old while detection is advancing. */
  public WearerStatus status(SensorId sensor) {
    return wearer(sensor).status();
  }

  /** About the last 30 s or more are held. Empty for a sensor that is not there. */
  @Override
  public List<Sample> motion(SensorId sensor, double fromT, double toT) {
    return ifAny(sensor).map(wearer -> wearer.clip(fromT, toT)).orElse(List.of());
  }

  /** The newest signals, the parameters in force, and the rules with their match counts. */
  public Inspection inspect(SensorId sensor) {
    return wearer(sensor).reloader().inspect();
  }

  /** The setup in force, which a reload may have changed. */
  public WearerSetup setup(SensorId sensor) {
    return wearer(sensor).reloader().inForce().setup();
  }

  /**
   * Gives these sensors new rules or parameters, or throws and changes nothing. The slow part is
   * done on the calling thread; each wearer then changes over as soon as no fall is under way.
   */
  public synchronized void reload(Detectors detectors, Map<SensorId, WearerSetup> sensors) {
    sensors.values().forEach(detectors::values);
    sensors.keySet().forEach(this::wearer);
    sensors.forEach((id, setup) -> wearer(id).reloader().prepare(detectors, setup));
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

  private void ruleFailed(SensorId sensor, String message) {
    failedRule = new RuleError(clock.instant(), sensor.resident(), message);
    LOG.error("{} (for {})", message, sensor);
  }

  private LiveWearer wearer(SensorId sensor) {
    LiveWearer wearer = wearers.get(sensor);
    if (wearer == null) {
      throw new IllegalArgumentException("no sensor " + sensor);
    }
    return wearer;
  }
}
