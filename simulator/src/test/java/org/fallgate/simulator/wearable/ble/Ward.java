package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;

/** Wearables of every kind in turn, in steady motion on a private bus, and a gateway's BLE side. */
final class Ward implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(90);
  static final Sample POSE = Sample.of(0, 0.25, -0.5, 9, 100, -250, 1500);

  record Bed(BleDevice device, VirtualWearable wearable, Received received) {
    void dropLink() {
      wearable.inRange(false);
      wearable.inRange(true);
    }

    int connectCalls() {
      return wearable.inspect(VirtualDevice::connectCalls);
    }
  }

  interface Step<T> {
    void run(T subject) throws Exception;
  }

  final PrivateBus bus;
  final BluezStandIn bluez;
  final List<Bed> beds = new ArrayList<>();
  final BleBackend backend;
  private final ScheduledExecutorService motion = Executors.newSingleThreadScheduledExecutor();
  private final long startNanos = System.nanoTime();
  private BleSensors sensors;
  private int pushed;

  Ward(BleBackend backend, int size) throws IOException {
    this.backend = backend;
    bus = new PrivateBus();
    bluez = BluezStandIn.join(bus.address());
    for (int i = 0; i < size; i++) {
      BleDevice device = device(i);
      beds.add(new Bed(device, bluez.add(device), new Received()));
    }
    motion.scheduleWithFixedDelay(this::move, 0, 40, TimeUnit.MILLISECONDS);
  }

  /** TinyB is bundled for x86-64 only. */
  static List<BleBackend> backEnds() {
    Needs.program("dbus-daemon");
    return "amd64".equals(System.getProperty("os.arch"))
        ? List.of(BleBackend.values())
        : List.of(BleBackend.BLUEZ);
  }

  /** These tests mostly wait, so they wait side by side. */
  static <T> void together(List<T> subjects, Step<T> step) {
    List<CompletableFuture<Void>> runs = new ArrayList<>();
    for (T subject : subjects) {
      Runnable run = () -> assertDoesNotThrow(() -> step.run(subject));
      runs.add(CompletableFuture.runAsync(run, work -> new Thread(work).start()));
    }
    CompletableFuture<Void> all = CompletableFuture.allOf(runs.toArray(CompletableFuture[]::new));
    // A join would make JUnit's pool start yet more tests meanwhile.
    await().forever().pollInSameThread().until(all::isDone);
    all.join();
  }

  static Stream<ProcessHandle> tinybProcesses() {
    return ProcessHandle.current()
        .children()
        .filter(child -> child.info().commandLine().orElse("").contains("TinybHost"));
  }

  static BleDevice device(int index) {
    Codec codec = Codec.values()[index % Codec.values().length];
    return new BleDevice("02:00:00:00:01:%02X".formatted(index), codec.id());
  }

  static void until(String what, Callable<Boolean> condition) {
    patiently(what).until(condition);
  }

  private static ConditionFactory patiently(String what) {
    return await(what).atMost(PATIENCE).pollInSameThread().pollInterval(Duration.ofMillis(50));
  }

  /** The one among them that serves this ward. */
  ProcessHandle tinybProcess() {
    return tinybProcesses().filter(this::isOnOurBus).findAny().orElseThrow();
  }

  private boolean isOnOurBus(ProcessHandle child) {
    try {
      Path environment = Path.of("/proc/" + child.pid(), "environ");
      return Files.readString(environment, StandardCharsets.ISO_8859_1).contains(bus.address());
    } catch (IOException ended) {
      return false;
    }
  }

  Ward startGateway() {
    sensors = BleSensors.start(backend, bus.address(), sinks(beds));
    return this;
  }

  /** As when the config is saved with only these beds in it. */
  void serveOnly(List<Bed> served) {
    sensors.configure(sinks(served));
  }

  private static Map<BleDevice, SampleSink> sinks(List<Bed> beds) {
    Map<BleDevice, SampleSink> sinks = new LinkedHashMap<>();
    beds.forEach(bed -> sinks.put(bed.device, bed.received));
    return sinks;
  }

  void stopGateway() {
    if (sensors != null) {
      sensors.close();
    }
  }

  /** Waits until every one of these beds delivers samples that it had not when this was called. */
  static void awaitData(List<Bed> beds) {
    int[] before = beds.stream().mapToInt(bed -> bed.received.count()).toArray();
    for (int i = 0; i < before.length; i++) {
      Bed bed = beds.get(i);
      int enough = before[i] + 10;
      patiently("data from " + bed.device)
          .untilAsserted(
              () -> {
                boolean sending = bed.wearable.isStreaming();
                assertThat(bed.received.state).isEqualTo("streaming");
                assertThat(sending).as("the wearable is sending").isTrue();
                assertThat(bed.received.count()).isGreaterThanOrEqualTo(enough);
              });
    }
  }

  static void awaitState(List<Bed> beds, String part) {
    for (Bed bed : beds) {
      until(bed.device + " says " + part, () -> bed.received.state.contains(part));
    }
  }

  private void move() {
    int due = (int) ((System.nanoTime() - startNanos) / 5_000_000);
    List<Sample> batch = IntStream.range(pushed, due).mapToObj(i -> POSE.at(i / 200.0)).toList();
    pushed = due;
    beds.forEach(bed -> bed.wearable.push(batch));
  }

  boolean isDiscovering() {
    boolean[] answer = new boolean[1];
    bluez.onAdapter(adapter -> answer[0] = adapter.isDiscovering());
    return answer[0];
  }

  void stopMotion() throws InterruptedException {
    motion.shutdown();
    motion.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    motion.shutdown();
    stopGateway();
    bluez.close();
    bus.close();
  }
}
