package org.fallgate.gateway.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.alert.Alert;
import org.junit.jupiter.api.Test;

class StallMonitorTest {
  @Test
  void aStallIsRaisedOnceUntilItHasCleared() {
    List<String> stalls = new ArrayList<>(List.of(StallMonitor.DETECTION));
    List<Alert> raised = new ArrayList<>();
    StallMonitor watch = new StallMonitor(() -> stalls, raised::add);
    watch.check();
    watch.check();
    assertThat(raised).extracting(Alert::type).containsExactly("detection_stalled");
    stalls.clear();
    watch.check();
    stalls.add(StallMonitor.DETECTION);
    watch.check();
    assertThat(raised).hasSize(2);
  }
}
