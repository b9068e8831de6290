package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.simulator.wearable.ble.Ward.Bed;
import org.junit.jupiter.api.Test;

class ReconnectionLeakIT {
  private static final int WEARABLES = 7;
  private static final int ROUNDS = 15;

  /** Room for what the JVM itself opens or starts; a leak would add a hundred. */
  private static final int SLACK = 20;

  @Test
  void aHundredReconnectionsLeaveNoThreadsSocketsOrHandlers() throws Exception {
    List<Ward> wards = new ArrayList<>();
    try {
      for (BleBackend backend : Ward.backEnds()) {
        wards.add(new Ward(backend, WEARABLES).startGateway());
      }
      wards.forEach(ward -> Ward.awaitData(ward.beds));
      long threads = entries("task");
      long files = entries("fd");
      long objects = liveObjects();
      List<ProcessHandle> tinyb = Ward.tinybProcesses().toList();

      List<Bed> beds = wards.stream().flatMap(ward -> ward.beds.stream()).toList();
      Ward.together(beds, ReconnectionLeakIT::reconnectOften);

      assertThat(entries("task")).as("threads").isLessThanOrEqualTo(threads + SLACK);
      assertThat(entries("fd")).as("open files").isLessThanOrEqualTo(files + SLACK);
      assertThat(liveObjects()).as("objects").isPositive().isLessThanOrEqualTo(objects + SLACK);
      assertThat(Ward.tinybProcesses()).hasSameSizeAs(tinyb);
      // A handler left behind would feed each notification to the decoder twice.
      assertThat(beds).allSatisfy(bed -> assertThat(bed.received().badFrames).hasValue(0));
    } finally {
      wards.forEach(Ward::close);
    }
    until("the threads have ended", () -> bleThreads() == 0);
  }

  private static void reconnectOften(Bed bed) {
    for (int round = 0; round < ROUNDS; round++) {
      bed.dropLink();
      Ward.awaitData(List.of(bed));
    }
  }

  private static long bleThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("ble-"))
        .count();
  }

  /** Counts over this process and TinyB's. */
  private static long entries(String folder) throws IOException {
    long count = 0;
    for (ProcessHandle process :
        Stream.concat(Stream.of(ProcessHandle.current()), Ward.tinybProcesses()).toList()) {
      try (Stream<Path> entries = Files.list(Path.of("/proc/" + process.pid(), folder))) {
        count += entries.count();
      }
    }
    return count;
  }

  /** Reachable instances of the Bluetooth and codec classes, their listeners included. */
  private static long liveObjects() throws JMException {
    Object histogram =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {null},
                new String[] {String[].class.getName()});
    return histogram
        .toString()
        .lines()
        .filter(line -> line.matches(".* org.fallgate.gateway.sensor.(ble|codec).*"))
        .filter(line -> !line.contains("Pace$Point"))
        .mapToLong(line -> Long.parseLong(line.strip().split("\\s+")[1]))
        .sum();
  }
}
