package org.fallgate.simulator.evaluation.rehearsal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.detection.live.DetectionFixture;
import org.fallgate.gateway.reload.LiveRules;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.Compiling;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadUnderLoadIT {
  private static final List<String> RESIDENTS = List.of("room-1", "room-2");
  private static final String SCRIPT = "stand:2,walk:6,stumble:8,fall:15,get-up:4,walk:8,sit:8";
  private static final String YAML =
      """
      rules: {dir: site, parameters: {long_lie_s: 10, signal_lost_s: 3600, not_worn_min: %d}}
      residents: [{id: room-1, sensor: {type: network}}, {id: room-2, sensor: {type: network}}]
      """;
  private static final String SITE_RULE =
      "insert into Alert select 'odd' as type from Motion(magnitudeG > %d);";
  private static final int PACKET = 20;

  @TempDir Path folder;
  private final List<Alert> alerts = new CopyOnWriteArrayList<>();
  private volatile boolean streaming = true;

  private record Memory(long heapBytes, int classes) {
    static Memory now() {
      System.gc();
      return new Memory(
          ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
          ManagementFactory.getClassLoadingMXBean().getLoadedClassCount());
    }

    /** A replaced set of rules can outlive one collection, but only a leak raises the floor. */
    static Memory floor(List<Memory> readings) {
      return new Memory(
          readings.stream().mapToLong(Memory::heapBytes).min().orElseThrow(),
          readings.stream().mapToInt(Memory::classes).min().orElseThrow());
    }
  }

  @Test
  void fiftyReloadsSomeBrokenLoseNoSampleAndNoAlertAndMemoryLevelsOff() throws Exception {
    Files.createDirectory(folder.resolve("site"));
    Path file = Files.writeString(folder.resolve("fallgate.yaml"), YAML.formatted(30));
    try (LiveRules rules = LiveRules.open(ConfigFile.load(file), Compiling.HERE);
        Detection detection =
            DetectionFixture.start(rules.detectors(), rules.setups(), alerts::add)) {
      rules.follow(file);
      rules.serve(detection);
      CompletableFuture<Integer> sent = CompletableFuture.supplyAsync(() -> stream(detection));
      List<Memory> early = new ArrayList<>();
      List<Memory> late = new ArrayList<>();
      for (int edit = 1; edit <= 50; edit++) {
        boolean broken = edit(edit, file);
        rules.reload().get();
        assertThat(detection.ruleError() != null).as("edit " + edit + " refused").isEqualTo(broken);
        RESIDENTS.forEach(
            id ->
                eventually(
                    () -> detection.inspect(SensorId.parse(id)), seen -> !seen.reloadWaiting()));
        if (edit > 15 && edit <= 20) {
          early.add(Memory.now());
        } else if (edit > 45) {
          late.add(Memory.now());
        }
      }
      streaming = false;
      rules.stop();

      for (String id : RESIDENTS) {
        eventually(
            () -> detection.status(SensorId.parse(id)).samples(),
            count -> count == sent.join().longValue());
        assertThat(detection.status(SensorId.parse(id)).droppedSamples()).isZero();
        assertThat(liveAlerts(id))
            .anyMatch(alert -> alert.startsWith("long_lie"))
            .isEqualTo(
                undisturbed(
                    rules.detectors(), rules.setups().get(SensorId.parse(id)), id, sent.join()));
      }
      assertThat(alerts.stream().map(it -> it.decision().rulesVersion()).distinct().count())
          .isGreaterThan(1);
      // Eighteen sets of rules were loaded in between, each of over 1,000 classes and 3 MB.
      Memory before = Memory.floor(early);
      Memory after = Memory.floor(late);
      assertThat(after.classes() - before.classes()).as("more classes").isLessThan(1000);
      assertThat(after.heapBytes() - before.heapBytes()).as("more heap").isLessThan(15 << 20);
    } finally {
      streaming = false;
    }
  }

  /** Of each ten edits, six change the rules, one a parameter, and three are broken. */
  private boolean edit(int number, Path config) throws IOException {
    Path site = folder.resolve("site/site.epl");
    int kind = number % 10;
    Files.writeString(config, YAML.formatted(kind == 6 ? -1 : 30 + number));
    switch (kind) {
      case 3 -> Files.writeString(site, "select 'never closed from Motion;");
      case 8 -> Files.writeString(config, "rules: [");
      case 6, 7 -> Files.writeString(site, SITE_RULE.formatted(200));
      default ->
          Files.writeString(
              site, SITE_RULE.formatted(kind == 1 || kind == 4 || kind == 9 ? 100 : 200));
    }
    return kind == 3 || kind == 6 || kind == 8;
  }

  private static Scenario motion(String resident) {
    return Scenario.endless(Step.parse(SCRIPT), 100, RESIDENTS.indexOf(resident));
  }

  /** At about twenty times the real pace, so that reloads meet every part of a fall. */
  private int stream(Detection detection) {
    List<Scenario> motions = RESIDENTS.stream().map(ReloadUnderLoadIT::motion).toList();
    int sent = 0;
    for (; streaming; sent += PACKET) {
      for (int resident = 0; resident < RESIDENTS.size(); resident++) {
        List<Sample> samples = new ArrayList<>();
        while (samples.size() < PACKET) {
          samples.add(motions.get(resident).next());
        }
        String id = RESIDENTS.get(resident);
        // A backlog on a slow machine would be taken for a leak.
        while (sent - detection.status(SensorId.parse(id)).samples() > 3000 && streaming) {
          LockSupport.parkNanos(1_000_000);
        }
        detection.sink(SensorId.parse(id)).offer(Packet.decoded(samples, System.nanoTime()));
      }
      LockSupport.parkNanos(10_000_000);
    }
    return sent;
  }

  private List<String> liveAlerts(String resident) {
    return words(
        alerts.stream().filter(it -> it.resident().equals(resident)).map(Alert::decision).toList());
  }

  private static List<String> undisturbed(
      Detectors detectors, WearerSetup setup, String resident, int samples) {
    Scenario scenario = motion(resident);
    DryRun.Replayable same =
        sink -> {
          for (int i = 0; i < samples; i++) {
            sink.accept(scenario.next());
          }
        };
    return words(DryRun.play(detectors, setup, null, same).decisions());
  }

  /** A stall of this machine counts as silence and moves timers on, so a long lie has no time. */
  private static List<String> words(List<Decision> decisions) {
    return decisions.stream()
        .map(it -> it.type() + " " + (it.type().equals("long_lie") ? it.impactT() : it.t()))
        .toList();
  }
}
