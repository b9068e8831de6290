package org.fallgate.simulator.wearable.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.jspecify.annotations.Nullable;

/** Measures speed and size; docs/performance.md explains each figure. Owned by one thread. */
public final class Benchmark {
  /** What can be measured apart. */
  public enum Part {
    THROUGHPUT,
    HOME,
    SCALE,
    LATENCY,
    BLE,
    RELAY
  }

  private static final String BASELINE_MODEL = "convlstm";
  private static final String WARNING_MODEL = "warn";
  private static final int FEW_WEARERS = 20;
  private static final int TIMES_AS_MANY = 10;

  private final Workload workload;
  private final int ticksPerPacket;
  private final List<String> launcher;
  private final Consumer<String> progress;
  private final ObjectNode figures = Json.object();

  /**
   * @param datasets null for synthetic motion
   * @param packetMs the time between a live wearer's packets, a multiple of 10
   * @param launcher the command that runs {@code fallgate} in another process
   */
  public Benchmark(
      @Nullable Path datasets, int packetMs, List<String> launcher, Consumer<String> progress) {
    this.workload = datasets == null ? Workload.synthetic() : Workload.recorded(datasets);
    this.ticksPerPacket = packetMs * Motion.RATE_HZ / 1000;
    this.launcher = List.copyOf(launcher);
    this.progress = progress;
    figures.put("motion", workload.source());
    figures.put("packet_ms", packetMs);
    figures.put("architecture", System.getProperty("os.arch"));
    figures.put("cores", Runtime.getRuntime().availableProcessors());
    figures.put("java", System.getProperty("java.version"));
  }

  /**
   * The figures by name. One that could not be measured is null.
   *
   * @param seconds how long wearers stream, in each part that runs in real time
   * @param days how many days to simulate, perhaps none
   */
  public ObjectNode run(Set<Part> parts, double seconds, double days)
      throws IOException, InterruptedException {
    // These go first, while this JVM's compiler has no backlog to work off beside the gateway.
    if (parts.contains(Part.HOME)) {
      home(seconds);
    }
    if (parts.contains(Part.SCALE)) {
      progress.accept("a home, and ten times as many wearers");
      double few = cpuPercent(1, seconds / 2);
      put("cpu_for_ten_times_the_wearers", cpuPercent(TIMES_AS_MANY, seconds / 2) / few);
    }
    if (parts.contains(Part.LATENCY)) {
      latency(seconds);
    }
    if (parts.contains(Part.BLE)) {
      bluetooth(seconds);
    }
    if (parts.contains(Part.RELAY) && hasBus()) {
      relays(seconds);
    }
    if (parts.contains(Part.THROUGHPUT)) {
      throughput();
    }
    if (days > 0) {
      int whole = (int) Math.ceil(days);
      double daySeconds = Duration.ofDays(1).toSeconds() * days / whole;
      for (Soak.Day day : Soak.run(whole, daySeconds, progress)) {
        figures.withArray("daily_heap_mb").add(Math.round(day.heapMb() * 10) / 10.0);
        figures.withArray("daily_threads").add(day.threads());
        figures.withArray("daily_alerts_so_far").add(day.alerts());
      }
    }
    return figures;
  }

  private void throughput() {
    progress.accept("detection and its baseline, by CPU time");
    try (Detectors detectors = Detectors.open(Sources.installed())) {
      Throughput meter = new Throughput(detectors);
      LoopedRecording fall = workload.falls().get(0);
      Throughput.Cost baseline = meter.everyWindow(BASELINE_MODEL, fall);
      Throughput.Cost warning = meter.everyWindow(WARNING_MODEL, fall);
      Throughput.Cost ours = meter.pipeline(workload.mixed());
      figures.put("decision_rate_hz", Motion.RATE_HZ / Throughput.TICKS_PER_DECISION);
      put("wearers_per_core", ours.wearersPerCore());
      put("baseline_wearers_per_core", baseline.wearersPerCore());
      put("times_baseline", ours.wearersPerCore() / baseline.wearersPerCore());
      put("model_window_share", ours.modelShare());
      put("inference_ms", warning.nanos() / 1e6 / warning.inferences());
      put("baseline_inference_ms", baseline.nanos() / 1e6 / baseline.inferences());

      List<LoopedRecording> few = workload.mixed().subList(0, FEW_WEARERS);
      long fewNanos = 0;
      for (int i = 0; i < TIMES_AS_MANY; i++) {
        fewNanos += meter.crowd(few, 1).nanos();
      }
      long manyNanos = meter.crowd(few, TIMES_AS_MANY).nanos();
      put("flat_out_cpu_for_ten_times", (double) manyNanos * TIMES_AS_MANY / fewNanos);
    }
  }

  private void home(double seconds) throws IOException {
    List<LoopedRecording> tracks = workload.home();
    progress.accept("a restart, and a home of " + tracks.size() + " wearers");
    try (TemporaryConfig site = TemporaryConfig.of(tracks.size(), 2)) {
      // The first start makes the database and may compile the rules; a restart does neither.
      new GatewayProcess(launcher, site).close();
      try (GatewayProcess gateway = new GatewayProcess(launcher, site);
          LiveLoad load = new LiveLoad(gateway.port(), site, tracks, ticksPerPacket)) {
        double cpuPercent = cpuPercent(gateway, load, seconds);
        List<Double> latencies = load.latenciesMs();
        figures.put("home_wearers", tracks.size());
        put("ready_s", gateway.readySeconds());
        put("first_alert_ms", latencies.isEmpty() ? null : latencies.get(0));
        put("home_cpu_percent", cpuPercent);
        put("home_resident_mb", gateway.peakResidentMb());
      }
    }
  }

  private void latency(double seconds) throws IOException {
    List<LoopedRecording> tracks = workload.falls();
    progress.accept("latency, with " + tracks.size() + " wearers who all fall");
    try (TemporaryConfig site = TemporaryConfig.of(tracks.size());
        GatewayProcess gateway = new GatewayProcess(launcher, site);
        LiveLoad load = new LiveLoad(gateway.port(), site, tracks, ticksPerPacket)) {
      double cpuPercent = cpuPercent(gateway, load, seconds);
      List<Double> latencies = load.latenciesMs().stream().sorted().toList();
      figures.put("latency_wearers", tracks.size());
      figures.put("latency_alerts", latencies.size());
      put("latency_p50_ms", percentile(latencies, 50));
      put("latency_p99_ms", percentile(latencies, 99));
      put("latency_max_ms", percentile(latencies, 100));
      put("latency_cpu_percent", cpuPercent);
      put("latency_resident_mb", gateway.peakResidentMb());
    }
  }

  private void bluetooth(double seconds) throws IOException {
    List<LoopedRecording> tracks = workload.daily();
    progress.accept(tracks.size() + " wearers on each kind of Bluetooth sensor, and on WebSockets");
    if (!hasBus()) {
      BluetoothCost.CODECS.forEach(codec -> put(ratioKey(codec), null));
      return;
    }
    try (BluetoothCost cost = new BluetoothCost(launcher, tracks, ticksPerPacket)) {
      BluetoothCost.Result result = cost.measure(seconds);
      figures.put("ble_wearers", tracks.size());
      put("ble_websocket_cpu_percent", result.webSocket());
      result.byCodec().forEach((codec, cpu) -> put(ratioKey(codec), cpu / result.webSocket()));
    }
  }

  private boolean hasBus() {
    try {
      BluezStandIn.start().close();
      return true;
    } catch (IOException noBus) {
      progress.accept("no Bluetooth after all: " + noBus.getMessage());
      return false;
    }
  }

  private void relays(double seconds) throws IOException, InterruptedException {
    RelayCost cost = new RelayCost(launcher, workload, this::put);
    progress.accept("a relay against the hub's own radio");
    cost.againstOwnRadio(seconds);
    progress.accept("a ward behind relays");
    cost.crowd(seconds);
    progress.accept("hand-overs between radios");
    cost.handOvers((int) seconds);
  }

  private static String ratioKey(Codec codec) {
    return "ble_" + codec.id() + "_cpu_ratio";
  }

  /** Of a whole gateway, with the home's wearers so many times over. */
  private double cpuPercent(int copies, double seconds) throws IOException {
    List<LoopedRecording> tracks =
        Collections.nCopies(copies, workload.home()).stream().flatMap(List::stream).toList();
    try (TemporaryConfig site = TemporaryConfig.of(tracks.size());
        GatewayProcess gateway = new GatewayProcess(launcher, site);
        LiveLoad load = new LiveLoad(gateway.port(), site, tracks, ticksPerPacket)) {
      return cpuPercent(gateway, load, seconds);
    }
  }

  /** Plays the load, and gives the share of one core that its second half took. */
  private static double cpuPercent(GatewayProcess gateway, LiveLoad load, double seconds)
      throws IOException {
    load.playUntil(seconds / 2);
    Duration before = gateway.cpu();
    load.playUntil(seconds);
    Duration used = gateway.cpu().minus(before);
    load.checkTaken();
    return 100 * (used.toNanos() / 1e9) / (seconds / 2);
  }

  /** By nearest rank, so it is always a value that was measured. */
  static @Nullable Double percentile(List<Double> sorted, int percent) {
    return sorted.isEmpty() ? null : sorted.get((sorted.size() * percent + 99) / 100 - 1);
  }

  /** To three digits, which is more than one run repeats of another. */
  private void put(String name, @Nullable Double value) {
    figures.put(
        name,
        value == null
            ? null
            : Double.valueOf(BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue()));
  }
}
