package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Needs;
import org.junit.jupiter.api.Test;

class BenchCommandIT {

  /** The figures themselves depend on the machine, and are not judged here. */
  @Test
  void eachBluetoothCodecGetsItsRatioToWebSockets() {
    Needs.program("dbus-daemon");

    Cli bench = Cli.run("bench", "--only", "ble", "--seconds", 3, "--json");

    assertThat(bench.exit()).as(bench.err()).isZero();
    JsonNode figures = Json.read(bench.out(), JsonNode.class);
    assertThat(figures.get("ble_wearers").asInt()).isEqualTo(7);
    assertThat(List.of("movesense", "witmotion", "metamotion"))
        .map(codec -> figures.get("ble_" + codec + "_cpu_ratio").asDouble())
        .allMatch(ratio -> ratio > 0);
  }
}
