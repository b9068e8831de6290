package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.wearable.ble.Ward.awaitData;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BluetoothState;
import org.fallgate.simulator.wearable.ble.Ward.Bed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Each case runs on both back ends. */
class SeveralAdaptersIT {

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void wearersAreSpreadOverTheAdaptersAndMoveOffOneThatIsPulledOut() {
    inWard(
        ward -> {
          int second = ward.bluez.addAdapter();
          ward.bluez.onAdapter(second, adapter -> adapter.power(true));
          assertThat(BleScan.run(ward.backend, ward.bus.address(), Duration.ofSeconds(2)))
              .hasSize(6);

          awaitData(ward.startGateway().beds);
          assertThat(List.of(links(ward, 0), links(ward, second))).allMatch(links -> links >= 2);

          ward.bluez.onAdapter(VirtualAdapter::remove);
          awaitData(ward.beds);
          assertThat(links(ward, second)).isEqualTo(6);
        });
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void wearersMoveToAnAdapterThatBluezWronglyShowsAsDiscovering() {
    inWard(
        ward -> {
          ward.bluez.onAdapter(adapter -> adapter.limitLinks(3));
          int second = ward.bluez.addAdapter();
          awaitData(ward.startGateway().beds);
          until("discovery has ended", () -> !ward.isDiscovering());
          ward.bluez.onAdapter(VirtualAdapter::rejectNextStop);
          Bed roamer = ward.beds.get(0);
          roamer.wearable().inRange(false);
          until("discovery has begun", ward::isDiscovering);
          roamer.wearable().inRange(true);
          awaitData(ward.beds);
          until("the stop is rejected", () -> !ward.isDiscovering());
          ward.bluez.onAdapter(adapter -> adapter.limitLinks(6));

          ward.bluez.onAdapter(second, VirtualAdapter::remove);

          awaitData(ward.beds);
          assertThat(links(ward, 0)).isEqualTo(6);
        });
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aFullAdapterIsNamedAndOneThatIsPluggedInTakesOnlyTheWearerLeftOver() {
    inWard(
        ward -> {
          ward.bluez.onAdapter(adapter -> adapter.limitLinks(5));
          List<Bed> served = ward.beds.subList(0, 5);
          ward.beds.get(5).wearable().inRange(false);
          ward.startGateway();
          awaitData(served);
          ward.beds.get(5).wearable().inRange(true);
          Ward.awaitState(ward.beds.subList(5, 6), "hci0 has 5 other links and may be full");
          List<Integer> calls = served.stream().map(Bed::connectCalls).toList();

          int second = ward.bluez.addAdapter();

          awaitData(ward.beds);
          assertThat(links(ward, second)).isEqualTo(1);
          assertThat(served).map(Bed::connectCalls).isEqualTo(calls);
          until("discovery has ended", () -> !ward.isDiscovering());
        });
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void anAdapterWithLittleRoomAndABlockedOneKeepNobodyFromTheThird() {
    inWard(
        ward -> {
          ward.bluez.onAdapter(adapter -> adapter.block(true));
          ward.bluez.onAdapter(ward.bluez.addAdapter(), adapter -> adapter.limitLinks(1));
          int third = ward.bluez.addAdapter();

          awaitData(ward.startGateway().beds);

          assertThat(links(ward, third)).isGreaterThanOrEqualTo(5);
          assertThat(BluetoothState.check(ward.bus.address())).isEqualTo(BluetoothState.READY);
        });
  }

  private static long links(Ward ward, int place) {
    long[] links = new long[1];
    ward.bluez.onAdapter(place, adapter -> links[0] = adapter.links());
    return links[0];
  }

  private static void inWard(Ward.Step<Ward> step) {
    Ward.together(
        Ward.backEnds(),
        backend -> {
          try (Ward ward = new Ward(backend, 6)) {
            step.run(ward);
          }
        });
  }
}
