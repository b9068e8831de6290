package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.Needs;
import org.junit.jupiter.api.Test;

class DemoCommandIT {
  @Test
  void theSyntheticResidentIsWarnedOfAndFallsOnce() {
    Cli demo = Cli.run("demo", "--json", "--port", 0, "--seconds", 12);
    assertThat(demo.exit()).as(demo.err()).isZero();
    assertThat(demo.err()).contains("http://127.0.0.1:", "synthetic impact");
    List<JsonNode> alerts = SimulateCommandIT.lines(demo);
    assertThat(alerts).allMatch(alert -> alert.get("synthetic").asBoolean());
    assertThat(SimulateCommandIT.types(demo))
        .containsOnlyOnce("fall")
        .endsWith("pre_impact", "fall");
  }

  @Test
  void aRealFallIsConfirmedOverSimulatedBluetooth() {
    Needs.program("dbus-daemon");
    Path fall = Needs.dataset("sisfall").resolve("SisFall_dataset/SA01/F01_SA01_R01.txt");
    Cli demo =
        Cli.run("demo", "--transport", "ble", "--port", 0, "--recording", fall, "--seconds", 11);
    assertThat(demo.exit()).as(demo.err()).isZero();
    assertThat(demo.out())
        .contains("recorded impact at 7.12 s", "ms after")
        .doesNotContain("synthetic");
  }

  @Test
  void aTakenPortOrAMissingRecordingIsOneLine() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cli demo = Cli.run("demo", "--port", taken.getLocalPort());
      assertThat(demo.exit()).isEqualTo(2);
      assertThat(demo.err()).hasLineCount(1).contains("--port");
    }
    assertThat(Cli.run("demo", "--recording", "none.csv").err()).startsWith("none.csv: no such");
  }
}
