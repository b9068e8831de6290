package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.fallgate.simulator.wearable.ble.Ward.POSE;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BleScan.Found;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.wearable.ble.Ward.Bed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What both back ends must do alike. */
class BackEndContractIT {
  private static final String BACK_ENDS = "org.fallgate.simulator.wearable.ble.Ward#backEnds";

  @ParameterizedTest
  @MethodSource(BACK_ENDS)
  void everyKindOfWearableIsStartedReadAndReleased(BleBackend backend) throws Exception {
    try (Ward ward = new Ward(backend, 5)) {
      ward.beds.forEach(bed -> bed.wearable().battery(25));
      Ward.awaitData(ward.startGateway().beds);
      assertThat(tinybIsRunning()).isEqualTo(backend == BleBackend.TINYB);

      for (Bed bed : ward.beds) {
        until("battery of " + bed.device(), () -> bed.received().battery == 25);
        List<Sample> samples = bed.received().samples();
        assertThat(samples).extracting(Sample::t).isSorted().doesNotHaveDuplicates();
        assertThat(samples).allSatisfy(BackEndContractIT::assertIsThePose);
        assertThat(bed.received().badFrames).hasValue(0);
        assertThat(bed.wearable().inspect(VirtualDevice::usesSocket))
            .isEqualTo(backend == BleBackend.BLUEZ);
      }
      until("discovery has ended", () -> !ward.isDiscovering());

      ward.stopGateway();
      for (Bed bed : ward.beds) {
        until("release", () -> !bed.wearable().inspect(VirtualDevice::isConnected));
      }
      until("TinyB has ended", () -> !tinybIsRunning());
    }
  }

  @ParameterizedTest
  @MethodSource(BACK_ENDS)
  void aFloodArrivesWholeAndInOrderAndGarbageIsCounted(BleBackend backend) throws Exception {
    try (Ward ward = new Ward(backend, 3)) {
      Ward.awaitData(ward.startGateway().beds);
      ward.stopMotion();
      Bed metaMotion = ward.beds.get(2);

      metaMotion.wearable().sendRaw(new byte[] {9, 9, 9, 9, 9, 9, 9, 9});
      // A socket holds some 200 notifications, and BlueZ drops what does not fit.
      for (int end = 200; end <= 2000; end += 200) {
        metaMotion
            .wearable()
            .push(
                IntStream.range(end - 200, end)
                    .mapToObj(i -> Sample.of(1e6 + i / 100.0, 1 + i / 200.0, 0, 0, 0, 0, 0))
                    .toList());
        int whole = end - 4;
        until("the flood", () -> ramp(metaMotion).size() >= whole);
      }
      assertThat(ramp(metaMotion)).isSorted().doesNotHaveDuplicates();
      assertThat(metaMotion.received().badFrames).hasValue(1);
    }
  }

  @ParameterizedTest
  @MethodSource(BACK_ENDS)
  void aScanRecognisesEachKindStrongestFirst(BleBackend backend) throws Exception {
    try (Ward ward = new Ward(backend, 6)) {
      ward.beds.get(5).wearable().inRange(false);

      assertThat(BleScan.run(backend, ward.bus.address(), Duration.ofSeconds(2)))
          .extracting(Found::address, Found::codec, Found::rssiDbm)
          .containsExactly(
              tuple("02:00:00:00:01:00", "witmotion", -45),
              tuple("02:00:00:00:01:01", "movesense", -46),
              tuple("02:00:00:00:01:02", "metamotion", -47),
              tuple("02:00:00:00:01:03", "uart", -48),
              tuple("02:00:00:00:01:04", "hm10", -49));
      until("discovery has ended", () -> !ward.isDiscovering());
    }
  }

  @Test
  void whereBluezHandsOverNoSocketSignalsCarryTheSamples() throws Exception {
    Needs.program("dbus-daemon");
    try (Ward ward = new Ward(BleBackend.BLUEZ, 2)) {
      ward.beds.get(0).wearable().fault(LinkFault.INDICATES, true);

      Ward.awaitData(ward.startGateway().beds);

      assertThat(ward.beds)
          .extracting(bed -> bed.wearable().inspect(VirtualDevice::usesSocket))
          .containsExactly(false, true);
      assertThat(ward.beds.get(0).received().samples())
          .allSatisfy(BackEndContractIT::assertIsThePose);
    }
  }

  @Test
  void whereTinybHasNoLibraryTheOtherBackEndStandsIn() throws Exception {
    Needs.program("dbus-daemon");
    String processor = System.setProperty("os.arch", "aarch64");
    try (Ward ward = new Ward(BleBackend.TINYB, 1)) {
      Ward.awaitData(ward.startGateway().beds);
      until("TinyB has ended", () -> !tinybIsRunning());
    } finally {
      System.setProperty("os.arch", processor);
    }
  }

  private static List<Double> ramp(Bed bed) {
    return bed.received().samples().stream().map(Sample::ax).filter(ax -> ax > 0.9).toList();
  }

  private static void assertIsThePose(Sample s) {
    assertThat(new double[] {s.ax(), s.ay(), s.az()})
        .containsExactly(new double[] {POSE.ax(), POSE.ay(), POSE.az()}, within(0.001));
    assertThat(new double[] {s.gx(), s.gy(), s.gz()})
        .containsExactly(new double[] {POSE.gx(), POSE.gy(), POSE.gz()}, within(0.1));
  }

  private static boolean tinybIsRunning() {
    return Ward.tinybProcesses().findAny().isPresent();
  }
}
