package org.fallgate.gateway.detection;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.sensor.SampleSink;

/** Live detection for every resident. Safe for any thread. */
public final class Detection implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(250);
  private static final Duration STALL = Duration.ofSeconds(10);
  private static final Duration DRAIN = Duration.ofSeconds(3);

  private final Map<String, LiveWearer> wearers = new LinkedHashMap<>();
  private final ScheduledThreadPoolExecutor threads;
  private final Latencies latencies;

  /** The listener is called on a detection thread, and must not block. */
  public Detection(
      Detectors detectors,
      Map<String, WearerSetup> residents,
      Consumer<Alert> listener,
      MeterRegistry registry) {
    latencies = new Latencies(registry);
    int count = Math.max(1, Math.min(residents.size(), Runtime.getRuntime().availableProcessors()));
    threads =
        new ScheduledThreadPoolExecutor(
            count, Detection::thread, new ThreadPoolExecutor.DiscardPolicy());
    Consumer<Alert> counted =
        listener.andThen(
            alert ->
                registry
                    .counter("fallgate.alerts", "resident", alert.resident(), "type", alert.type())
                    .increment());
    try {
      residents.forEach(
          (id, setup) ->
              wearers.put(id, new LiveWearer(id, setup, detectors, threads, counted, latencies)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    count(registry, "fallgate.samples", WearerStatus::samples);
    count(registry, "fallgate.samples.dropped", WearerStatus::droppedSamples);
    count(registry, "fallgate.frames.bad", WearerStatus::badFrames);
    long tickMs = TICK.toMillis();
    threads.scheduleWithFixedDelay(
        () -> wearers.values().forEach(LiveWearer::tick), tickMs, tickMs, TimeUnit.MILLISECONDS);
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

  /** Time per stage, in the order that a packet passes them. */
  public Map<String, LatencySummary> latency() {
    return latencies.summaries();
  }

  /** False when some wearer's rules have not run for ten seconds, with or without samples. */
  public boolean advancing() {
    long now = System.nanoTime();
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

  private LiveWearer wearer(String resident) {
    LiveWearer wearer = wearers.get(resident);
    if (wearer == null) {
      throw new IllegalArgumentException("no resident " + resident);
    }
    return wearer;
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
