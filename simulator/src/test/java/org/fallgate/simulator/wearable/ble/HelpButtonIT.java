package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A home-built wearable's button, over a real bus, into a whole gateway. */
class HelpButtonIT {
  private static final String SITE =
      """
      ble: {bus: "%s"}
      residents: [{id: room-1, sensor: {type: ble, address: "%s", codec: uart}}]
      """;

  @Test
  void aHelpLineOpensAnIncidentThoughNoSampleHasCome(@TempDir Path folder) throws Exception {
    Needs.program("dbus-daemon");
    BleDevice device = new BleDevice("02:00:00:00:01:0A", "uart");
    try (BluezStandIn bluez = BluezStandIn.start()) {
      VirtualWearable wearable = bluez.add(device);
      String yaml = Hub.HTTP + SITE.formatted(bluez.busAddress(), device.address());
      try (Gateway gateway = Gateway.start(ConfigFile.parse(yaml, folder))) {
        JsonNode incidents =
            Hub.eventually(
                () -> {
                  wearable.sendRaw("help\n".getBytes(StandardCharsets.US_ASCII));
                  return Hub.admin(gateway.port()).json("/api/v1/incidents");
                },
                all -> !all.isEmpty());

        assertThat(incidents).hasSize(1);
        assertThat(List.of("/0/type", "/0/timeline/0/by"))
            .map(path -> incidents.at(path).asText())
            .containsExactly("help", "wearable");
      }
    }
  }
}
