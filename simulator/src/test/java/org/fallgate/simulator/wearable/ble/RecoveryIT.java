package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.wearable.ble.Ward.awaitData;
import static org.fallgate.simulator.wearable.ble.Ward.awaitState;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.wearable.ble.Ward.Bed;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/**
 * Seven wearables on each back end live through each failure. The seconds from a cause clearing to
 * data from all seven are printed, not asserted: they depend on the machine.
 */
class RecoveryIT {
  /** A test that mostly waits, and so runs beside the others. */
  @Test
  @Execution(ExecutionMode.CONCURRENT)
  @Retention(RetentionPolicy.RUNTIME)
  @interface Failure {}

  private String test;

  @BeforeEach
  void name(TestInfo info) {
    test = info.getDisplayName();
  }

  @Failure
  void anAdapterThatIsRemovedAndReturnsUnderAnotherNameIsUsed() {
    recovers(
        ward -> {
          ward.bluez.onAdapter(VirtualAdapter::remove);
          awaitState(ward.beds, "no Bluetooth adapter");
          ward.bluez.onAdapter(adapter -> adapter.insert(1, false));
        });
  }

  @Failure
  void aBlockedAdapterIsSwitchedOnOnceItMayBe() {
    recovers(
        ward -> {
          ward.bluez.onAdapter(adapter -> adapter.block(true));
          awaitState(ward.beds, "rfkill unblock");
          ward.bluez.onAdapter(adapter -> adapter.block(false));
        });
  }

  @Failure
  void bluezMayRestart() {
    recovers(
        ward -> {
          ward.bluez.stopBluez();
          awaitState(ward.beds, "BlueZ is not answering");
          ward.bluez.startBluez();
        });
  }

  @Failure
  void aBluezThatCrashedIsStartedThroughTheBus() {
    recovers(
        ward -> {
          Path asked = Activation.offer(ward.bus, "org.bluez");
          ward.bluez.stopBluez();
          until("the bus is asked to start BlueZ", () -> Files.exists(asked));
          ward.bluez.startBluez();
        });
  }

  @Failure
  void aSensorThatBluezTriesOverClassicIsNamedWithItsRemedy() {
    recovers(ward -> strike(ward.beds, LinkFault.DUAL_MODE, "ControllerMode = le"));
  }

  @Failure
  void aDeadBusIsNoticedAndRejoined() {
    recovers(
        ward -> {
          ward.bus.stop();
          ward.bluez.stopBluez();
          awaitState(ward.beds, "D-Bus cannot be reached");
          ward.bus.restart();
          ward.bluez.startBluez();
        });
  }

  @Failure
  void aCrashOfTinybCostsOnlyAReconnection() {
    recovers(
        ward -> {
          if (ward.backend == BleBackend.TINYB) {
            ProcessHandle child = ward.tinybProcess();
            child.destroyForcibly();
            child.onExit().join();
          }
        });
  }

  @Failure
  void aBackEndThatHearsNobodyForLongIsReplaced() {
    recovers(
        ward -> {
          if (ward.backend == BleBackend.TINYB) {
            ProcessHandle child = ward.tinybProcess();
            ward.beds.forEach(bed -> bed.wearable().inRange(false));
            until("a fresh back end", () -> !child.isAlive());
            ward.beds.forEach(bed -> bed.wearable().inRange(true));
          }
        });
  }

  @Failure
  void linksThatAllDropAtOnceReturn() {
    recovers(ward -> ward.beds.forEach(Bed::dropLink));
  }

  @Failure
  void anEmptyCachedServiceListIsThrownAway() {
    recovers(ward -> strike(ward.beds, LinkFault.EMPTY_SERVICES, "check the codec"));
  }

  @Failure
  void abortedConnectionsAreTriedAgain() {
    recovers(ward -> strike(ward.beds, LinkFault.CONNECT_ABORTS, "le-connection-abort-by-local"));
  }

  @Failure
  void aLinkThatIsConnectedButSilentIsReplaced() {
    recovers(
        ward -> {
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.SLOW_DISCONNECT, true));
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.SILENT, true));
          awaitState(ward.beds, "sent no samples");
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.SILENT, false));
        });
  }

  @Failure
  void aDeviceThatKeepsHangingUpIsKeptOnceItStops() {
    recovers(
        ward -> {
          int before = ward.beds.get(0).connectCalls();
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.HANGS_UP, true));
          until("two hang-ups", () -> ward.beds.get(0).connectCalls() >= before + 2);
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.HANGS_UP, false));
        });
  }

  @Failure
  void objectsThatAppearAfterServicesAreResolvedAreWaitedFor() {
    recovers(
        ward -> {
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.LATE_OBJECTS, true));
          ward.beds.forEach(Bed::dropLink);
        });
  }

  @Failure
  void aConnectionThatBluezDoesNotAnnounceIsKept() {
    recovers(
        ward -> {
          ward.beds.forEach(bed -> bed.wearable().fault(LinkFault.UNANNOUNCED, true));
          ward.beds.forEach(Bed::dropLink);
        });
  }

  @Failure
  void aStuckDiscoveryIsCuredByRestartingTheAdapter() {
    recovers(
        ward -> {
          ward.bluez.onAdapter(VirtualAdapter::jamDiscovery);
          ward.beds.get(0).dropLink();
        });
  }

  @Failure
  void aScanThatAConnectionEndedIsStartedAgain() {
    recovers(
        ward -> {
          ward.bluez.onAdapter(adapter -> adapter.endScanOnConnect(true));
          ward.beds.get(0).wearable().inRange(false);
          ward.beds.get(1).dropLink();
          awaitData(ward.beds.subList(1, 2));
          ward.bluez.onAdapter(adapter -> adapter.endScanOnConnect(false));
          ward.beds.get(0).wearable().inRange(true);
        });
  }

  @Failure
  void anAbsentDeviceIsNotCalledAndAHungOneDelaysNoOther() {
    recovers(
        ward -> {
          Bed absent = ward.beds.get(0);
          Bed hung = ward.beds.get(1);
          int absentCalls = absent.connectCalls();
          int hungCalls = hung.connectCalls();
          absent.wearable().inRange(false);
          hung.wearable().fault(LinkFault.CONNECT_HANGS, true);
          hung.dropLink();
          until("a hanging connection", () -> hung.connectCalls() > hungCalls);

          List<Bed> others = ward.beds.subList(2, 7);
          others.forEach(Bed::dropLink);
          awaitData(others);

          assertThat(hung.wearable().isStreaming()).isFalse();
          assertThat(absent.received().state).isEqualTo("searching");
          assertThat(absent.connectCalls()).isEqualTo(absentCalls);
          absent.wearable().inRange(true);
          hung.wearable().fault(LinkFault.CONNECT_HANGS, false);
        });
  }

  private static void strike(List<Bed> beds, LinkFault fault, String symptom) {
    for (Bed bed : beds) {
      bed.wearable().fault(fault, true);
      bed.dropLink();
    }
    awaitState(beds, symptom);
    beds.forEach(bed -> bed.wearable().fault(fault, false));
  }

  /** Runs a failure, which returns as its cause clears, on each back end. */
  private void recovers(Ward.Step<Ward> failure) {
    Ward.together(
        Ward.backEnds(),
        backend -> {
          try (Ward ward = new Ward(backend, 7).startGateway()) {
            awaitData(ward.beds);
            until("discovery has ended", () -> !ward.isDiscovering());
            failure.run(ward);
            long clearedNanos = System.nanoTime();
            awaitData(ward.beds);
            double seconds = (System.nanoTime() - clearedNanos) / 1e9;
            System.out.printf("recovered in %4.1f s  %-5s %s%n", seconds, backend, test);
            for (Bed bed : ward.beds) {
              assertThat(bed.received().samples()).extracting(Sample::t).isSorted();
            }
            ward.bluez.onAdapter(adapter -> assertThat(adapter.wouldHaveCrashed()).isFalse());
          }
        });
  }
}
