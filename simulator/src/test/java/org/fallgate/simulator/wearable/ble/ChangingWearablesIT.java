package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.wearable.ble.Ward.awaitData;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.util.List;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.simulator.wearable.ble.Ward.Bed;
import org.junit.jupiter.api.Test;

class ChangingWearablesIT {

  @Test
  void wearablesComeAndGoWhileTheOthersKeepTheirLinks() {
    Ward.together(Ward.backEnds(), ChangingWearablesIT::change);
  }

  private static void change(BleBackend backend) throws Exception {
    try (Ward ward = new Ward(backend, 2).startGateway()) {
      Bed staying = ward.beds.get(0);
      Bed leaving = ward.beds.get(1);
      awaitData(ward.beds);
      int connections = staying.connectCalls();

      ward.serveOnly(List.of(staying));
      until("the other is let go", () -> !leaving.wearable().isStreaming());
      ward.serveOnly(ward.beds);
      awaitData(ward.beds);
      assertThat(staying.connectCalls()).isEqualTo(connections);

      ward.serveOnly(List.of());
      until("all are let go", () -> !staying.wearable().isStreaming() && !ward.isDiscovering());
      ward.serveOnly(ward.beds);
      awaitData(ward.beds);
    }
  }
}
