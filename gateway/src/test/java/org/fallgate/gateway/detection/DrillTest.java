package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DrillTest {
  @Test
  void reachesTheWarningAndTheConfirmationThroughTheModels() {
    List<Alert> alerts = new ArrayList<>();

    try (Detectors detectors = Detectors.open(Sources.installed())) {
      Drill.run(detectors, WearerSetup.DEFAULT_PROFILE, alerts::add);
    }

    assertThat(alerts).extracting(Alert::type).containsExactly("pre_impact", "fall");
    assertThat(alerts).allMatch(alert -> alert.decision().model() != null);
  }
}
